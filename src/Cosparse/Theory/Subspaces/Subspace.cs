using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>
/// The null space of an operator or of some of its rows: W_Λ, or that of M. This is the one place that picks a way to
/// find it from the operator's abilities. An instance serves one thread.
/// </summary>
internal abstract class Subspace(Space signals)
{
    /// <summary>The dimension, which is the complex one in a space of complex signals.</summary>
    public Quantity Dimension => field ??= FindRealDimension().Map(real => real / signals.Planes);

    /// <summary>The rank of the rows, in the units of <see cref="Dimension"/>.</summary>
    public Quantity Rank => Dimension.Map(dimension => signals.Count - dimension);

    /// <summary>The number of real vectors in an orthonormal basis; null if none is at hand.</summary>
    public virtual int? BasisSize => null;

    /// <summary>The work of one projection.</summary>
    public abstract double ProjectionCost { get; }

    protected Space Signals => signals;

    /// <summary>The null space of a whole operator.</summary>
    public static Subspace Of(LinearOperator<double> source, Inquiry inquiry) =>
        Of(source, [.. Enumerable.Range(0, source.Range.Count)], inquiry);

    /// <summary>The null space of some distinct rows.</summary>
    public static Subspace Of(LinearOperator<double> source, int[] rows, Inquiry inquiry)
    {
        inquiry.Cancellation.ThrowIfCancellationRequested();
        if (GraphSubspace.TryOf(source, rows) is { } graph)
        {
            return graph;
        }

        bool isWhole = rows.Length == source.Range.Count;
        if (OrthogonalSubspace.Suits(source))
        {
            return new OrthogonalSubspace(source, rows);
        }

        if (isWhole && source.Gram is { IsExact: true } gram)
        {
            return new DiagonalSubspace(source, gram);
        }

        LinearOperator<double> chosen = isWhole ? source : source.Rows(rows);
        return Inquiry.CanFactor(source, chosen.Range.Length)
            ? new DenseSubspace(chosen)
            : new IterativeSubspace(chosen, MostRealDimension(source, rows.Length), inquiry);
    }

    /// <summary>The work of finding the dimension that these many rows leave.</summary>
    public static double CostOf(LinearOperator<double> source, int rows)
    {
        int length = rows * source.Range.Planes, columns = source.Domain.Length;
        return GraphSubspace.TryOf(source, []) is not null || OrthogonalSubspace.Suits(source)
            ? 4 * Inquiry.CostOf(source)
            : Inquiry.CanFactor(source, length)
                ? Inquiry.CostOf(length, columns) + ((source.IsDense ? 1 : columns) * Inquiry.CostOf(source))
                : double.PositiveInfinity;
    }

    /// <summary>Replaces x by its orthogonal projection. False if an iteration only came near it.</summary>
    public abstract bool TryProject(Span<double> x);

    /// <summary>A new copy of one of the <see cref="BasisSize"/> vectors.</summary>
    public virtual double[] BasisVector(int index) => throw new InvalidOperationException("There is no basis at hand.");

    /// <summary>A matrix with a row for each vector of the basis: its image under an operator.</summary>
    public Matrix<double> ImagesUnder(LinearOperator<double> source, CancellationToken cancellation)
    {
        var images = new Matrix<double>(BasisSize!.Value, source.Range.Length);
        for (int index = 0; index < images.Rows; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            source.Apply(BasisVector(index), images.Row(index));
        }

        return images;
    }

    /// <summary>Whether <see cref="ImagesUnder"/> can be found and factored.</summary>
    public bool CanMapBy(LinearOperator<double> source) =>
        BasisSize is int size
        && Inquiry.CanFactor(size, source.Range.Length)
        && size * Inquiry.CostOf(source) <= Inquiry.Work;

    protected abstract Quantity FindRealDimension();

    // Each row that is left out frees at most one dimension beyond those of the whole operator's null space.
    private static double MostRealDimension(LinearOperator<double> source, int rows) =>
        source.Gram is { IsExact: true } gram
            ? (new DiagonalSubspace(source, gram).Dimension.Value * source.Domain.Planes)
                + ((double)(source.Range.Count - rows) * source.Range.Planes)
            : source.Domain.Length;
}
