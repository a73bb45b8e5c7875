using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>Compares each estimate of a run with the truth.</summary>
internal sealed class Tracer<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Workspace<T> _work;
    private readonly T[] _truth;
    private readonly Cosupport<T> _trueZeros;

    public Tracer(Workspace<T> work, NdArray truth)
    {
        (_work, _truth) = (work, work.Signal.VectorOf<T>(LinearOperator.Finite<T>(truth, "truth")));
        Vectors<T>.Scale(1 / work.Scale, _truth, _truth);
        _trueZeros = work.Rows.ZerosOf(_truth);
    }

    public List<TraceStep> Steps { get; } = [];

    public void Record(ReadOnlySpan<T> estimate)
    {
        Cosupport<T> zeros = _work.Rows.ZerosOf(estimate);
        int found = zeros.Count;
        zeros.IntersectWith(_trueZeros);
        int bad = _trueZeros.Count - zeros.Count, missed = found - zeros.Count;

        var error = new T[_truth.Length];
        Vectors<T>.Subtract(estimate, _truth, error);
        double share =
            Vectors<T>.Norm(_work.Rows.MagnitudesOf(error)) / Vectors<T>.Norm(_work.Rows.MagnitudesOf(_truth));
        Steps.Add(new(_work.Rows.Count - found - bad, bad, missed, share));
    }
}
