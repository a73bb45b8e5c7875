using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>factor · A.</summary>
internal sealed class Scaled<T>(double factor, LinearOperator<T> source) : LinearOperator<T>(
    (source ?? throw new ArgumentNullException(nameof(source))).Domain, source.Range)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly double _factor = double.IsFinite(factor)
        ? factor
        : throw new InvalidInputException("An operator's factor must be a finite number.");

    internal override DiagonalGram? Gram => source.Gram?.Times(_factor * _factor);

    internal override bool IsDense => source.IsDense;

    internal override PaddedForm<T> Padded
    {
        get
        {
            PaddedForm<T> padded = source.Padded;
            return padded with { Operator = _factor * padded.Operator };
        }
    }

    internal override LinearOperator<T> Squared() => _factor * _factor * source.Squared();

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        source.Normal(x, result);
        Vectors<T>.Scale(_factor * _factor, result, result);
    }

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result)
    {
        source.WeightedNormal(weights, x, result);
        Vectors<T>.Scale(_factor * _factor, result, result);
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
