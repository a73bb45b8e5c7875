using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// A problem in the form that solvers work on: its operators' <see cref="Setup"/>, and y without the missing
/// measurements, scaled to about 1 by a power of two so that nothing overflows and no digit changes. It serves one
/// thread. Solvers that run in turn on one workspace share what is found of y.
/// </summary>
internal sealed class Workspace<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Data with fewer digits than this show no cosupport.
    private const double CoarsestPrecision = 3e-4;

    private readonly IProgress<SolverProgress>? _progress;
    private readonly Problem<T> _problem;
    private readonly int _seed;
    private readonly List<object> _parts = [];
    private bool[] _lastFlags = [];
    private Subspace<T>? _lastSubspace;

    public Workspace(
        Problem<T> problem,
        int seed,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellation,
        bool mayMoveOrigin = false)
        : this(problem, scaledSetup: null, seed, progress, mayMoveOrigin, cancellation)
    {
    }

    // With a set-up, the problem is one that is posed on that set-up's own operators, whose units are 1.
    private Workspace(
        Problem<T> problem,
        OperatorSetup<T>? scaledSetup,
        int seed,
        IProgress<SolverProgress>? progress,
        bool mayMoveOrigin,
        CancellationToken cancellation)
    {
        (_problem, _seed, Random, _progress, Cancellation) = (problem, seed, new(seed), progress, cancellation);
        Setup = scaledSetup ?? problem.Setups.For(problem);
        (double unit, AnalysisUnit) = scaledSetup is null ? (Setup.MeasurementUnit, Setup.AnalysisUnit) : (1, 1);
        Rows = Setup.Rows.AtPrecision(problem.Precision);
        Warnings.AddRange(Setup.Warnings);

        NdArray<T> data = problem.PresentData();
        T[] y = Measurement.Range.VectorOf<T>(data);
        double whole = Normalize(y), rounding = problem.Precision * Vectors<T>.Norm(y);
        Offset = mayMoveOrigin && problem.Loss == Loss.Gaussian && problem.Precision <= Vectors<T>.Epsilon
            ? whole / unit * Origin.Move(Measurement, Rows.Unpadded, y)
            : 0;
        double contrast = Normalize(y);
        (Data, DataScale, Rounding) = (y, whole * contrast, rounding / contrast);
        (Scale, WeightScale) = (DataScale / unit, DataScale * unit / AnalysisUnit);
        (Noise, Loss) = (problem.Noise / DataScale, problem.Loss);
        HasImaginaryData = Vectors<T>.MaxAbs(data.Imaginary) > 0;
        Bounds = problem.Bounds is { } bounds
            ? new((bounds.Lower - Offset) / Scale, (bounds.Upper - Offset) / Scale)
            : null;
    }

    /// <summary>All that does not depend on the values of y. Other problems and threads may share it.</summary>
    public OperatorSetup<T> Setup { get; }

    /// <summary>M.</summary>
    public LinearOperator<T> Measurement => Setup.Measurement;

    /// <summary>Ω, in its padded form.</summary>
    public LinearOperator<T> Analysis => Rows.Operator;

    /// <summary>The rows of Ω, and what they say of a signal.</summary>
    public AnalysisRows<T> Rows { get; }

    /// <summary>The space of x.</summary>
    public Space Signal => Setup.Signal;

    /// <summary>y, scaled.</summary>
    public T[] Data { get; }

    /// <summary>The length of one rounding of all of y, scaled.</summary>
    public double Rounding { get; }

    /// <summary>What the scaled x is multiplied by to give the user's.</summary>
    public double Scale { get; }

    /// <summary>What is then added to the real part of x.</summary>
    public double Offset { get; }

    /// <summary>What the scaled y, a residual or a noise level is multiplied by to give the user's.</summary>
    public double DataScale { get; }

    /// <summary>The same for the weight of an ℓ1 penalty.</summary>
    public double WeightScale { get; }

    /// <summary>The same for Ω.</summary>
    public double AnalysisUnit { get; }

    /// <summary>The noise level, scaled, if the user gave it.</summary>
    public double? Noise { get; }

    public Loss Loss { get; }

    /// <summary>Whether any measurement has an imaginary part other than zero.</summary>
    public bool HasImaginaryData { get; }

    /// <summary>The bounds, scaled.</summary>
    public Bounds? Bounds { get; }

    /// <summary>Each user draws from a fork of this, so that none depends on what ran before it.</summary>
    public SeededRandom Random { get; }

    public CancellationToken Cancellation { get; set; }

    /// <summary>Reads the estimate of the iteration that ran last, for a caller that cuts it short.</summary>
    public Func<T[]>? Latest { get; set; }

    /// <summary>Whether progress shows the estimate and its residual.</summary>
    public bool ReportsEstimate { get; init; }

    /// <summary>The user's guess at x, in the user's units.</summary>
    public NdArray? Start => _problem.Start;

    public List<Notice> Warnings { get; } = [];

    /// <summary>How systems in M and Ω are solved for this problem.</summary>
    public NormalEquations<T> Equations => field ??= Setup.EquationsFor(_seed, Cancellation);

    /// <summary>The closest fit that any x gives.</summary>
    public BestFit<T> BestFit => field ??= new(this);

    /// <summary>d − m in rows of Ω: a cosupport needs this many to fix x, and with no more it fits any data.</summary>
    public int FewestRows => (Signal.Length - Equations.Rank + Analysis.Range.Planes - 1) / Analysis.Range.Planes;

    /// <summary>The same problem, at the same scale, for an x that is only known to be real.</summary>
    public Workspace<T> WithoutBounds() =>
        new(_problem with { Bounds = null, IsReal = true }, _seed, _progress, Cancellation, Offset != 0);

    /// <summary>
    /// The problem of the signal that x lacks, whose data are what x leaves. Its user's units are this one's scaled
    /// units. Null if those data are mostly rounding.
    /// </summary>
    public Workspace<T>? Remainder(ReadOnlySpan<T> x)
    {
        var rest = new NdArray<T>(Measurement.Range.Shape, Measurement.Range.IsComplex);
        Measurement.Apply(x, rest.Values);
        Vectors<T>.Subtract(Data, rest.Values, rest.Values);
        double precision = Rounding / Vectors<T>.Norm(rest.Values);
        var problem = new Problem<T>(Measurement, Rows.Unpadded, rest)
        {
            IsReal = !Signal.IsComplex,
            Noise = 0,
            Precision = precision,
        };
        return precision < CoarsestPrecision ? new(problem, Setup, _seed, _progress, false, Cancellation) : null;
    }

    /// <summary>
    /// The workspace's one instance of a type, made on first use. Through it, a family of solvers keeps what it has
    /// found of y for the solvers that follow.
    /// </summary>
    public TPart Once<TPart>(Func<Workspace<T>, TPart> make)
        where TPart : class
    {
        if (_parts.Find(part => part is TPart) is not TPart kept)
        {
            _parts.Add(kept = make(this));
        }

        return kept;
    }

    /// <summary>x = M⁺·data. Returns false if that was only approached.</summary>
    public bool FitLeastNorm(ReadOnlySpan<T> data, Span<T> x) => Equations.FitLeastNorm(data, x, Cancellation);

    /// <summary>K⁻¹ of the <see cref="Equations"/>, for this workspace's thread.</summary>
    public LinearMap<T> Inverse(double lambda, double shift = 0) =>
        Equations.Inverse(lambda, shift, () => Cancellation);

    /// <summary>Whether a signal was found that both M and Ω send to zero.</summary>
    public bool SharesNullSpace() => Equations.SharesNullSpace(_seed, Cancellation);

    /// <summary>W_Λ, the signals that are zero on a cosupport.</summary>
    public Subspace<T> SubspaceOf(Cosupport<T> cosupport)
    {
        // An answer's cosupport is asked for several times in a row.
        bool[] flags = cosupport.ToFlags();
        if (_lastSubspace is null || !flags.AsSpan().SequenceEqual(_lastFlags))
        {
            _lastSubspace =
                Subspace<T>.Structured(Analysis, flags) ?? Equations.UnstructuredSubspaceOf(cosupport, Cancellation);
            _lastFlags = flags;
        }

        return _lastSubspace;
    }

    /// <summary>Reports progress, and throws if the run was cancelled.</summary>
    /// <remarks>An empty x stands for the <see cref="Latest"/>.</remarks>
    public void Report(string stage, int iterations, double fraction, ReadOnlySpan<T> x = default)
    {
        Cancellation.ThrowIfCancellationRequested();
        var report = new SolverProgress(stage, iterations, double.IsNaN(fraction) ? 0 : Math.Clamp(fraction, 0, 1));
        x = !ReportsEstimate ? [] : x.IsEmpty ? Latest?.Invoke() : x;
        _progress?.Report(
            x.IsEmpty ? report : report with { Estimate = InUsersUnits(x), Residual = DataScale * Misfit(x, Data) });
    }

    /// <summary>x with the scaling and the offset undone.</summary>
    public NdArray<T> InUsersUnits(ReadOnlySpan<T> x)
    {
        var estimate = new NdArray<T>(Signal.Shape, Signal.IsComplex);
        Vectors<T>.Scale(Scale, x, estimate.Values);
        Origin.Restore(Offset, estimate.Real);
        return estimate;
    }

    /// <summary>‖data − Mx‖.</summary>
    public double Misfit(ReadOnlySpan<T> x, ReadOnlySpan<T> data)
    {
        using var predicted = new Scratch<T>(data.Length);
        Measurement.Apply(x, predicted.Span);
        return Vectors<T>.Distance(predicted.Span, data);
    }

    /// <summary>Whether M shrinks x over three times as much as most signals, as it does amplified noise.</summary>
    public bool IsNearNullSpace(ReadOnlySpan<T> x) =>
        Equations.MeanGain * Vectors<T>.Norm(x) > 3 * Misfit(x, new T[Data.Length]);

    /// <summary>result = Mᵀ(data − Mx).</summary>
    public void Backproject(ReadOnlySpan<T> x, ReadOnlySpan<T> data, Span<T> result)
    {
        using var misfit = new Scratch<T>(data.Length);
        Measurement.Apply(x, misfit.Span);
        Vectors<T>.Subtract(data, misfit.Span, misfit.Span);
        Measurement.ApplyAdjoint(misfit.Span, result);
    }

    /// <summary>The multiple of Mᵀy that fits best.</summary>
    public T[] BackProjection()
    {
        T[] x = new T[Signal.Length], image = new T[Data.Length];
        Measurement.ApplyAdjoint(Data, x);
        Measurement.Apply(x, image);
        double squared = Vectors<T>.Dot(image, image);
        Vectors<T>.Scale(squared > 0 ? Vectors<T>.Dot(Data, image) / squared : 0, x, x);
        return x;
    }

    /// <summary>Moves x into the bounds, and returns how far it moved as a share of its length.</summary>
    public double Clamp(Span<T> x)
    {
        if (Bounds is null)
        {
            return 0;
        }

        T[] before = [.. x];
        Vectors<T>.Clamp(x, Bounds.Lower, Bounds.Upper);
        double moved = Vectors<T>.Distance(before, x);
        return moved == 0 ? 0 : moved / Vectors<T>.Norm(before);
    }

    // Divides y by a power of two near its largest entry, and returns that.
    private static double Normalize(T[] y)
    {
        double largest = Vectors<T>.MaxAbs(y);
        double unit =
            largest > 0 ? Math.ScaleB(1, Math.Max(Math.ILogB(largest), typeof(T) == typeof(float) ? -120 : -1000)) : 1;
        Vectors<T>.Scale(1 / unit, y, y);
        return unit;
    }
}
