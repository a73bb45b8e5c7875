using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>A single-precision operator for code that keeps its state in double precision.</summary>
internal sealed class Widened(LinearOperator<float> source) : LinearOperator<double>(source.Domain, source.Range)
{
    internal override string? UsersName => source.UsersName;

    internal override double? KnownSquaredNorm => source.KnownSquaredNorm;

    internal override bool IsDense => source.IsDense;

    internal override DiagonalGram? Gram => source.Gram;

    /// <summary>The operator in double precision; itself if it already is.</summary>
    public static LinearOperator<double> Of<T>(LinearOperator<T> source)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        source as LinearOperator<double> ?? new Widened((LinearOperator<float>)(object)source);

    internal override LinearOperator<double> Squared() => new Widened(source.Squared());

    protected override void Forward(ReadOnlySpan<double> x, Span<double> result) =>
        Through(x, result, isAdjoint: false);

    protected override void Adjoint(ReadOnlySpan<double> y, Span<double> result) => Through(y, result, isAdjoint: true);

    private void Through(ReadOnlySpan<double> input, Span<double> result, bool isAdjoint)
    {
        using var from = new Scratch<float>(input.Length);
        using var to = new Scratch<float>(result.Length);
        Precision.Narrow(input, from.Span);
        if (isAdjoint)
        {
            source.ApplyAdjoint(from.Span, to.Span);
        }
        else
        {
            source.Apply(from.Span, to.Span);
        }

        Precision.Widen(to.Span, result);
    }
}
