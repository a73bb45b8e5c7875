using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// How to solve systems in K = ΩᵀΩ + shift·I + MᵀM/λ, which is where every solver spends its time. λ = 0 stands for
/// the limit: the step stays in M's null space. This is the one place that picks a path from the operators' abilities.
/// </summary>
internal abstract class NormalEquations<T>(Workspace<T> work)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Signals up to these lengths are solved with matrices: always, if there is no fast path, and if Ω is a matrix.
    private const int TinyLength = 256;
    private const int SmallLength = 1100;
    private const int DenseLength = 4200;
    private const long MostEntries = 1 << 25;

    private bool[] _lastFlags = [];
    private Subspace<T>? _lastSubspace;
    private SubspaceLeastSquares<T>? _lastFit;
    private bool? _sharesNullSpace;

    /// <summary>The number of independent real equations in M; an upper bound where it cannot be found.</summary>
    public abstract int Rank { get; }

    /// <summary>The typical non-zero eigenvalue of MᵀM.</summary>
    public abstract double Gain { get; }

    /// <summary>The root mean square of ‖Mv‖ over unit vectors v.</summary>
    public double MeanGain => Math.Sqrt(Gain * Rank / Work.Signal.Length);

    /// <summary>The λ at which the two terms of K are alike in size. Every default for λ is a multiple of it.</summary>
    public double Balance => Gain > 0 && Work.Rows.SquaredNorm > 0 ? Gain / Work.Rows.SquaredNorm : 1;

    /// <summary>The least λ that <see cref="Inverse"/> serves: zero if M's null space can be projected on.</summary>
    public virtual double LeastLambda => 0;

    /// <summary>Whether the measurements alone are known to fix x.</summary>
    public bool IsDetermined => LeastLambda == 0 && Rank == Work.Signal.Length;

    /// <summary>Whether M sees all places of the signal alike, as Fourier samples do.</summary>
    public bool IsUniform { get; } = work.Measurement.Gram is { Frequencies: not null, IsExact: true };

    /// <summary>Whether the data are entries of x. Any jump can then be fitted, and none predicted.</summary>
    public bool SeesEntries { get; } = work.Measurement.Gram is { Frequencies: null, IsExact: true };

    /// <summary>M's null space, where it is at hand as a matrix.</summary>
    public virtual DenseFrame<T>? NullSpace => null;

    /// <summary>Whether the least-squares step is direct, and so exact and cheap after a small change.</summary>
    public bool IsDirect => NullSpace is not null;

    protected Workspace<T> Work => work;

    public static NormalEquations<T> Of(Workspace<T> work)
    {
        LinearOperator<T> measurement = work.Measurement, analysis = work.Analysis;
        int length = work.Signal.Length;
        DiagonalGram? data = measurement.Gram;
        bool isFast = data is { IsExact: true } && analysis.Gram is { } prior && prior.SharesBasisWith(data);
        bool fits = (long)length * Math.Max(measurement.Range.Length, analysis.Range.Length) <= MostEntries;
        int longest = isFast ? TinyLength : analysis.IsDense ? DenseLength : SmallLength;
        return fits && length <= longest ? new DenseEquations<T>(work)
            : data is { IsExact: true } ? new DiagonalEquations<T>(work, data)
            : new IterativeEquations<T>(work);
    }

    /// <summary>M with any diagonal Gram matrix that its products show, where that could give a faster path.</summary>
    public static LinearOperator<T> WithStructure(LinearOperator<T> measurement, Shape signal) =>
        (!measurement.IsDense || measurement.Domain.Length > SmallLength) && measurement.Gram is null
            ? ProbedGram<T>.Of(measurement, signal)
            : measurement;

    /// <summary>x = M⁺·data. Returns false if that was only approached.</summary>
    public abstract bool FitLeastNorm(ReadOnlySpan<T> data, Span<T> x);

    /// <summary>
    /// K⁻¹, where an upper bound may stand in for ΩᵀΩ. The map serves one thread, and may not work in place.
    /// </summary>
    public abstract LinearMap<T> Inverse(double lambda, double shift = 0);

    /// <summary>A cheap, linear stand-in for K⁻¹.</summary>
    public virtual LinearMap<T> Preconditioner(double lambda) => Inverse(lambda);

    /// <summary>A new least-squares step, which starts from the best fit.</summary>
    public virtual WeightedLeastSquares<T> NewLeastSquares() => new MatrixFreeLeastSquares<T>(Work);

    /// <summary>W_Λ, the signals that are zero on a cosupport.</summary>
    public Subspace<T> SubspaceOf(Cosupport<T> cosupport)
    {
        // An answer's cosupport is asked for several times in a row.
        bool[] flags = cosupport.ToFlags();
        if (_lastSubspace is null || !flags.AsSpan().SequenceEqual(_lastFlags))
        {
            _lastSubspace = Subspace<T>.Structured(Work.Analysis, flags) ?? UnstructuredSubspaceOf(cosupport);
            (_lastFlags, _lastFit) = (flags, null);
        }

        return _lastSubspace;
    }

    /// <summary>Least squares within W_Λ.</summary>
    public SubspaceLeastSquares<T> LeastSquaresOn(Cosupport<T> cosupport)
    {
        Subspace<T> subspace = SubspaceOf(cosupport);
        return _lastFit ??= SubspaceLeastSquares<T>.On(Work, cosupport, subspace);
    }

    /// <summary>Whether a signal was found that both M and Ω send to zero.</summary>
    public bool SharesNullSpace() => _sharesNullSpace ??= FindsSharedNullSpace();

    protected virtual bool FindsSharedNullSpace() => NullSpaceProbe.FindsShared(Work);

    protected virtual Subspace<T> UnstructuredSubspaceOf(Cosupport<T> cosupport) =>
        new IterativeSubspace<T>(
            Work.Analysis.Rows(cosupport.ToPlaces()), new(Steps: 150, Reduction: 1e-3), Work.Cancellation);
}
