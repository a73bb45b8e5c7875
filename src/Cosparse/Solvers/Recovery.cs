using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>A solver's estimate, with what a user needs to judge it.</summary>
/// <typeparam name="T">The type that the problem was solved in.</typeparam>
public sealed class Recovery<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Lazy<IReadOnlyList<int>> _cosupport;

    internal Recovery(NdArray<T> estimate, string solver, Lazy<IReadOnlyList<int>> cosupport) =>
        (Estimate, Solver, _cosupport) = (estimate, solver, cosupport);

    /// <summary>x, in the units of the data.</summary>
    public NdArray<T> Estimate { get; }

    /// <summary>
    /// The posterior variance of each entry of x, over both parts if it is complex, from a solver that gives one;
    /// otherwise null. It is an approximation, and tends to be too small.
    /// </summary>
    public NdArray<T>? Variance { get; internal init; }

    /// <summary>
    /// The short name of the method that gave the estimate, such as <c>gap</c> or <c>l1</c>. For an
    /// <see cref="AutomaticSolver"/> it is one of <see cref="Tried"/>.
    /// </summary>
    public string Solver { get; }

    /// <summary>Why it stopped.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>False if the solver gave up; its <see cref="Notices"/> then say why.</summary>
    public bool Converged => StopReason is StopReason.Exact or StopReason.Converged or StopReason.CosparsityReached;

    /// <summary>Whether the estimate was shown, without the truth, to be the signal behind the data.</summary>
    public bool IsVerified => StopReason == StopReason.Exact;

    /// <summary>Why it is verified or is not, in a sentence.</summary>
    public string Verdict { get; internal init; } = "";

    /// <summary>The short names of the solvers that ran, in order. A name is repeated for each run.</summary>
    public IReadOnlyList<string> Tried { get; internal init; } = [];

    /// <summary>The iterations of the solver's main loop.</summary>
    public int Iterations { get; internal init; }

    /// <summary>
    /// ‖y − Mx‖, in the units of the data, without any measurement that is missing, wild or of the weight zero. For
    /// signs or magnitudes, those of Mx take its place.
    /// </summary>
    public double Residual { get; internal set; }

    /// <summary>The rows of Ω that the solver found to be zero at x, in increasing order.</summary>
    public IReadOnlyList<int> Cosupport => _cosupport.Value;

    /// <summary>The rows of M whose measurements were left out as wild, under <see cref="Loss.Robust"/>.</summary>
    public IReadOnlyList<int> Outliers { get; internal set; } = [];

    /// <summary>
    /// True if M and the priors were found to share a null space. The answer is then not unique: adding any signal from
    /// that space gives another that is just as good.
    /// </summary>
    public bool IsAmbiguous { get; internal init; }

    /// <summary>
    /// The settings that were used, whether given or chosen, in the units of the data. The keys are names such as
    /// <c>weight</c>, <c>noise</c> and <c>cosparsity</c>, and each is there only if the method has that setting.
    /// </summary>
    public IReadOnlyDictionary<string, double> Parameters { get; internal set; } = new Dictionary<string, double>();

    /// <summary>Each iteration against the truth, from a solver that was given the truth; otherwise empty.</summary>
    public IReadOnlyList<TraceStep> Trace { get; internal init; } = [];

    /// <summary>What the user should know about this result.</summary>
    public IReadOnlyList<Notice> Notices { get; internal set; } = [];

    /// <summary>The sentences of the <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notice.TextsOf(Notices);

    /// <summary>The outcome in a line, such as <c>gap: Exact after 41 iterations, residual 3.1E-15</c>.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{Solver}: {StopReason} after {Iterations} iterations, residual {Residual:G2}");
}
