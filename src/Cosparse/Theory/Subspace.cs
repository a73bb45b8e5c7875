using Cosparse.Numerics;
using Cosparse.Operators;
namespace Cosparse.Theory;


/// <summary>
/// The null space of an operator or of some of its rows, W_Λ or that of M, with what is proved of its dimension and
/// what working with it costs. An instance serves one thread.
/// </summary>
internal sealed class Subspace
{
    private const int LeastSteps = 30;
    private const int MostSteps = 5000;
    private const int MostProbes = 16;
    private const double Reduction = 1e-13;

    private readonly Subspace<double> _signals;
    private readonly LinearOperator<double> _source;
    private readonly int _rows;
    private readonly Inquiry _inquiry;

    private Subspace(Subspace<double> signals, LinearOperator<double> source, int rows, Inquiry inquiry) =>
        (_signals, _source, _rows, _inquiry) = (signals, source, rows, inquiry);

    /// <summary>The dimension, which is the complex one in a space of complex signals.</summary>
    public Quantity Dimension => field ??=
        (_signals.Dimension is { } known ? Quantity.Exactly(known) : Probe()).Map(real => real / _source.Domain.Planes);

    /// <summary>The rank of the rows, in the units of <see cref="Dimension"/>.</summary>
    public Quantity Rank => Dimension.Map(dimension => _source.Domain.Count - dimension);

    /// <summary>The number of real vectors in an orthonormal basis; null if none is at hand.</summary>
    public int? BasisSize => _signals.HasBasis ? _signals.Dimension : null;

    /// <summary>The work of one projection. For an iteration it is that of the last one.</summary>
    public double ProjectionCost => 2 * Inquiry.CostOf(_source) * _signals switch
    {
        IterativeSubspace<double> iteration => Math.Max(LeastSteps, iteration.Steps),
        _ => 1,
    };

    /// <summary>The null space of a whole operator.</summary>
    public static Subspace Of(LinearOperator<double> source, Inquiry inquiry) =>
        Of(source, [.. Enumerable.Range(0, source.Range.Count)], inquiry);

    /// <summary>The null space of some distinct rows.</summary>
    public static Subspace Of(LinearOperator<double> source, int[] rows, Inquiry inquiry)
    {
        inquiry.Cancellation.ThrowIfCancellationRequested();
        bool isWhole = rows.Length == source.Range.Count;
        Subspace<double> signals = Subspace<double>.Structured(source, rows)
            ?? (isWhole && source.Gram is { IsExact: true } gram
                ? new DiagonalSubspace<double>(source.Domain, gram, Inquiry.RankTolerance)
                : Unstructured(isWhole ? source : source.Rows(rows)));
        return new(signals, source, rows.Length, inquiry);

        Subspace<double> Unstructured(LinearOperator<double> chosen) =>
            Inquiry.CanFactor(source, chosen.Range.Length)
                && Inquiry.CanFactor(source.Domain.Length, source.Domain.Length)
                ? new DenseSubspace<double>(chosen.ToMatrix(), Inquiry.RankTolerance)
                : new IterativeSubspace<double>(
                    chosen,
                    new(Inquiry.Affordable(2 * Inquiry.CostOf(chosen), LeastSteps, MostSteps), Reduction),
                    inquiry.Cancellation);
    }

    /// <summary>The null space of a whole operator by factoring, which always gives a basis.</summary>
    public static Subspace Factored(LinearOperator<double> source, Inquiry inquiry) =>
        new(new DenseSubspace<double>(source.ToMatrix(), Inquiry.RankTolerance), source, source.Range.Count, inquiry);

    /// <summary>The work of finding the dimension that these many rows leave.</summary>
    public static double CostOf(LinearOperator<double> source, int rows)
    {
        int length = rows * source.Range.Planes, columns = source.Domain.Length;
        return Subspace<double>.Structured(source, default(ReadOnlySpan<int>)) is not null ? 4 * Inquiry.CostOf(source)
            : Inquiry.CanFactor(source, length)
                ? Inquiry.CostOf(length, columns) + ((source.IsDense ? 1 : columns) * Inquiry.CostOf(source))
            : double.PositiveInfinity;
    }

    /// <summary>Replaces x by its orthogonal projection. False if an iteration only came near it.</summary>
    public bool TryProject(Span<double> x) => _signals.Project(x);

    /// <summary>A matrix with a row for each vector of the basis: its image under an operator.</summary>
    public Matrix<double> ImagesUnder(LinearOperator<double> source, CancellationToken cancellation)
    {
        var images = new Matrix<double>(BasisSize!.Value, source.Range.Length);
        double[] vector = new double[_source.Domain.Length];
        for (int index = 0; index < images.Rows; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            _signals.GetBasisVector(index, vector);
            source.Apply(vector, images.Row(index));
        }

        return images;
    }

    /// <summary>Whether <see cref="ImagesUnder"/> can be found and factored.</summary>
    public bool CanMapBy(LinearOperator<double> source) =>
        BasisSize is int size
        && Inquiry.CanFactor(size, source.Range.Length)
        && size * Inquiry.CostOf(source) <= Inquiry.Work;

    // The dimension is the projection's trace, which is the mean squared length of a projected Gaussian signal.
    private Quantity Probe()
    {
        int length = _source.Domain.Length, probes = 0;
        double sum = 0;
        for (double work = 0; probes < MostProbes && work < Inquiry.Work; probes++, work += ProjectionCost)
        {
            double[] probe = _inquiry.Gaussian(length);
            _ = TryProject(probe);
            sum += Vectors<double>.Dot(probe, probe);
        }

        int most = Subspace<double>.MostDimension(_source, _source.Range.Count - _rows, Inquiry.RankTolerance)
            ?? length;
        return Quantity.Estimated(Math.Round(sum / probes), Math.Max(0, length - (_rows * _source.Range.Planes)), most);
    }
}
