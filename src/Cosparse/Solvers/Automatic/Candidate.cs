using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>An answer that fits the data but is not exact, with measures of how near it came.</summary>
internal sealed class Candidate<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Coefficients below this share of the largest are taken for a near miss's zeros.</summary>
    public const double NearZero = 0.02;

    private readonly Workspace<T> _work;

    public Candidate(Workspace<T> work, Answer<T> answer)
    {
        (_work, Answer) = (work, answer);
        T[] magnitudes = work.Rows.MagnitudesOf(answer.Estimate);
        double count = Math.Pow(Vectors<T>.SumAbs(magnitudes) / Vectors<T>.Norm(magnitudes), 2);
        Crowding = count * work.Analysis.Range.Planes / work.Equations.Rank;
    }

    public Answer<T> Answer { get; }

    /// <summary>The effective number of non-zeros, ‖Ωx‖₁²/‖Ωx‖₂², for each equation. It needs no threshold.</summary>
    public double Crowding { get; }

    /// <summary>The dimension that its near zeros leave, for each equation.</summary>
    public double Freedom => field > 0 ? field : field =
        Exactness.Dimension(_work, _work.Rows.ZerosOf(Answer.Estimate, NearZero)) / (double)_work.Equations.Rank;

    /// <summary>Whether it is all but exact, as the signal behind data with a trace of noise is.</summary>
    public bool IsNearMiss => Freedom <= 0.1;

    /// <summary>Whether it is the same near miss as another.</summary>
    public bool Repeats(Candidate<T> other) => IsNearMiss && other.IsNearMiss && DistanceTo(other) < NearZero;

    /// <summary>The distance to another, as a share of how much this one varies about its mean.</summary>
    public double DistanceTo(Candidate<T> other)
    {
        T[] x = Answer.Estimate;
        double variation = Vectors<T>.Dot(x, x) - (Math.Pow(Vectors<T>.Sum(x), 2) / x.Length);
        return Vectors<T>.Distance(x, other.Answer.Estimate) / Math.Sqrt(variation);
    }
}
