using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Runs an estimator over whole vectors, in place, in blocks that stay in the cache.</summary>
internal readonly ref struct EstimatorJob(
    IScalarEstimator estimator, int count, Span<double> values, Span<double> variances) : IJob
{
    private const int BlockLength = 1024;

    private readonly Span<double> _values = values;
    private readonly Span<double> _variances = variances;

    /// <summary>Both vectors lie in the space. The two planes of a complex number share one variance.</summary>
    public static void Run(IScalarEstimator estimator, Space space, Span<double> values, Span<double> variances) =>
        Share(new EstimatorJob(estimator, space.Count, values, variances), space);

    /// <summary>Runs a job on each block of a space.</summary>
    public static void Share<TJob>(TJob job, Space space)
        where TJob : IJob, allows ref struct =>
        Workers.Run(job, (space.Count + BlockLength - 1) / BlockLength, Elementwise.IsWorthThreads(space.Length));

    /// <summary>The entries of a block, in each plane.</summary>
    public static (int Start, int Length) RangeOf(int block, int count) =>
        (block * BlockLength, Math.Min(BlockLength, count - (block * BlockLength)));

    /// <summary>Gives both planes of a complex vector their mean.</summary>
    public static void ShareBetweenPlanes(Space space, Span<double> values)
    {
        if (space.IsComplex)
        {
            Vectors<double>.Combine(0.5, values[..space.Count], 0.5, values[space.Count..], values[..space.Count]);
            values[..space.Count].CopyTo(values[space.Count..]);
        }
    }

    public void Run(int block)
    {
        (int start, int length) = RangeOf(block, count);
        Span<double> variance = _variances.Slice(start, length);
        bool isComplex = _values.Length > count;
        estimator.Estimate(
            new(start, _values.Slice(start, length), isComplex ? _values.Slice(count + start, length) : [], variance));
        if (isComplex)
        {
            variance.CopyTo(_variances[(count + start)..]);
        }
    }
}
