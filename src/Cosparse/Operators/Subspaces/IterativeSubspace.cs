using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>The null space of rows that are known only by their products.</summary>
internal sealed class IterativeSubspace<T>(LinearOperator<T> rows, Accuracy accuracy, CancellationToken cancellation)
    : Subspace<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override int? Dimension => null;

    /// <summary>The steps that the last projection took.</summary>
    public int Steps { get; private set; }

    public override bool Project(Span<T> x)
    {
        T[] coefficients = new T[rows.Range.Length], outside = new T[x.Length];
        rows.Apply(x, coefficients);
        Steps = 0;
        Lsqr.Outcome outcome = Lsqr.Solve<T>(Step, rows.ApplyAdjoint, coefficients, outside, accuracy, cancellation);
        Vectors<T>.Subtract(x, outside, x);
        return outcome != Lsqr.Outcome.Unfinished;
    }

    private void Step(ReadOnlySpan<T> x, Span<T> result)
    {
        Steps++;
        rows.Apply(x, result);
    }
}
