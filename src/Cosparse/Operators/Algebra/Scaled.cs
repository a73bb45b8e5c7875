using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>factor · A.</summary>
internal sealed class Scaled<T>(double factor, LinearOperator<T> source)
    : LinearOperator<T>(source.Domain, source.Range)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double _factor = double.IsFinite(factor)
        ? factor
        : throw new InvalidInputException("An operator's factor must be a finite number.");

    internal override string? UsersName => source.UsersName;

    internal override bool IsDiagonal => source.IsDiagonal;

    internal override double? KnownSquaredNorm => IsModerate ? _factor * _factor * source.KnownSquaredNorm : null;

    internal override bool HasOwnInverse => IsModerate && _factor != 0 && source.HasOwnInverse;

    internal override DiagonalGram? Gram => IsModerate ? source.Gram?.Times(_factor * _factor) : null;

    internal override bool IsDense => source.IsDense;

    internal override PaddedForm<T> Padded
    {
        get
        {
            PaddedForm<T> padded = source.Padded;
            return padded with { Operator = _factor * padded.Operator };
        }
    }

    // A larger factor undoes entries whose squares are out of range, so it must apply between the two products.
    private bool IsModerate => _factor == 0 || Math.Abs(Math.ILogB(_factor)) < (typeof(T) == typeof(float) ? 40 : 400);

    internal override LinearOperator<T> Times(double factor) => source.Times(_factor * factor);

    internal override LinearOperator<T> Squared() => IsModerate ? _factor * _factor * source.Squared() : base.Squared();

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        if (!IsModerate)
        {
            base.Normal(x, result);
            return;
        }

        source.Normal(x, result);
        Vectors<T>.Scale(_factor * _factor, result, result);
    }

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result)
    {
        if (!IsModerate)
        {
            base.WeightedNormal(weights, x, result);
            return;
        }

        source.WeightedNormal(weights, x, result);
        Vectors<T>.Scale(_factor * _factor, result, result);
    }

    internal override Preconditioner<T> DampedInverse(double damping)
    {
        if (!HasOwnInverse)
        {
            return base.DampedInverse(damping);
        }

        double undo = 1 / (_factor * _factor);
        Preconditioner<T> inverse = source.DampedInverse(damping * undo);
        return x =>
        {
            inverse(x);
            Vectors<T>.Scale(undo, x, x);
        };
    }

    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components) =>
        _factor != 0 && source.TryConnect(chosen, components);

    internal override NdArray<T>? SamplesOf(NdArray grid) => source.SamplesOf(grid);

    internal override LinearOperator<T> OnReal() => _factor * source.OnReal();

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        source.Apply(x, result);
        Vectors<T>.Scale(_factor, result, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        source.ApplyAdjoint(y, result);
        Vectors<T>.Scale(_factor, result, result);
    }

    private protected override LinearOperator<T> Restrict(int[] rows) => _factor * source.Rows(rows);
}
