using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// How to solve systems in K = ΩᵀΩ + shift·I + MᵀM/λ, which is where every solver spends its time. λ = 0 stands for
/// the limit: the step stays in M's null space. This is the one place that picks a path from the operators' abilities.
/// </summary>
/// <remarks>Nothing here depends on y, and an instance serves several threads at once.</remarks>
internal abstract class NormalEquations<T>(LinearOperator<T> measurement, AnalysisRows<T> rows, Space signal)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Signals up to these lengths are solved with matrices: always, if there is no fast path, and if Ω is a matrix.
    private const int TinyLength = 256;
    private const int SmallLength = 1100;
    private const int DenseLength = 4200;
    private const long MostEntries = 1 << 25;

    private readonly Lock _gate = new();
    private bool _sharesNullSpace;
    private int? _nullSpaceSeed;

    /// <summary>M.</summary>
    public LinearOperator<T> Measurement { get; } = measurement;

    /// <summary>The rows of Ω.</summary>
    public AnalysisRows<T> Rows => rows;

    /// <summary>The space of x.</summary>
    public Space Signal => signal;

    /// <summary>The seed of the random probes that these equations rest on, if they rest on any.</summary>
    public virtual int? Seed => null;

    /// <summary>The number of independent real equations in M; an upper bound where it cannot be found.</summary>
    public abstract int Rank { get; }

    /// <summary>The typical non-zero eigenvalue of MᵀM.</summary>
    public abstract double Gain { get; }

    /// <summary>The root mean square of ‖Mv‖ over unit vectors v.</summary>
    public double MeanGain => Math.Sqrt(Gain * Rank / Signal.Length);

    /// <summary>The λ at which the two terms of K are alike in size. Every default for λ is a multiple of it.</summary>
    public double Balance => Gain > 0 && Rows.SquaredNorm > 0 ? Gain / Rows.SquaredNorm : 1;

    /// <summary>The least λ that <see cref="Inverse"/> serves: zero if M's null space can be projected on.</summary>
    public virtual double LeastLambda => 0;

    /// <summary>Whether the measurements alone are known to fix x.</summary>
    public bool IsDetermined => LeastLambda == 0 && Rank == Signal.Length;

    /// <summary>Whether M sees all places of the signal alike, as Fourier samples do.</summary>
    public bool IsUniform { get; } = measurement.Gram is { Frequencies: not null, IsExact: true };

    /// <summary>Whether the data are entries of x. Any jump can then be fitted, and none predicted.</summary>
    public bool SeesEntries { get; } = measurement.Gram is { Frequencies: null, IsExact: true };

    /// <summary>M's null space, where it is at hand as a matrix.</summary>
    public virtual DenseBasis<T>? NullSpace => null;

    /// <summary>Whether the least-squares step is direct, and so exact and cheap after a small change.</summary>
    public bool IsDirect => NullSpace is not null;

    public static NormalEquations<T> Of(
        LinearOperator<T> measurement, AnalysisRows<T> rows, Space signal, int seed, CancellationToken cancellation)
    {
        LinearOperator<T> analysis = rows.Operator;
        int length = signal.Length;
        DiagonalGram? data = measurement.Gram;
        bool isFast = data is { IsExact: true } && analysis.Gram is { } prior && prior.SharesBasisWith(data);
        bool fits = (long)length * Math.Max(measurement.Range.Length, analysis.Range.Length) <= MostEntries;
        int longest = isFast ? TinyLength : analysis.IsDense ? DenseLength : SmallLength;
        return fits && length <= longest ? new DenseEquations<T>(measurement, rows, signal)
            : data is { IsExact: true } ? new DiagonalEquations<T>(measurement, rows, signal, data)
            : new IterativeEquations<T>(measurement, rows, signal, seed, cancellation);
    }

    /// <summary>M with any diagonal Gram matrix that its products show, where that could give a faster path.</summary>
    public static LinearOperator<T> WithStructure(LinearOperator<T> measurement, Shape signal) =>
        (!measurement.IsDense || measurement.Domain.Length > SmallLength) && measurement.Gram is null
            ? ProbedGram<T>.Of(measurement, signal)
            : measurement;

    /// <summary>x = M⁺·data. Returns false if that was only approached.</summary>
    public abstract bool FitLeastNorm(ReadOnlySpan<T> data, Span<T> x, CancellationToken cancellation);

    /// <summary>
    /// A cheap, linear stand-in for K⁻¹, where an upper bound may take the place of ΩᵀΩ. The map serves one thread,
    /// and may not work in place.
    /// </summary>
    public abstract LinearMap<T> Preconditioner(double lambda, double shift = 0);

    /// <summary>K⁻¹, on the same terms. It is the preconditioner where that is exact.</summary>
    /// <param name="lambda">λ.</param>
    /// <param name="shift">The multiple of I in K.</param>
    /// <param name="cancellation">Gives the token in force at each use, since the map may outlive a time limit.</param>
    public virtual LinearMap<T> Inverse(double lambda, double shift, Func<CancellationToken> cancellation) =>
        Preconditioner(lambda, shift);

    /// <summary>Whether a signal was found that both M and Ω send to zero.</summary>
    public bool SharesNullSpace(int seed, CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (_nullSpaceSeed != seed)
            {
                _sharesNullSpace = FindsSharedNullSpace(new SeededRandom(seed).Fork(1), cancellation);
                _nullSpaceSeed = seed;
            }

            return _sharesNullSpace;
        }
    }

    /// <summary>W_Λ, where the structure of Ω does not give it.</summary>
    public virtual Subspace<T> UnstructuredSubspaceOf(Cosupport<T> cosupport, CancellationToken cancellation) =>
        new IterativeSubspace<T>(
            rows.Operator.Rows(cosupport.ToPlaces()), new(Steps: 150, Reduction: 1e-3), cancellation);

    protected virtual bool FindsSharedNullSpace(SeededRandom random, CancellationToken cancellation) =>
        NullSpaceProbe.FindsShared(this, random, cancellation);
}
