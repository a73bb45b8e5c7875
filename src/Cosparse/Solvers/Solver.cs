using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// A way to solve a <see cref="Problem{T}"/>, with its settings. Every setting has a default that suits the data.
/// </summary>
public abstract record Solver
{
    private protected Solver()
    {
    }

    /// <summary>Selects the random probes that some choices rest on. The same seed gives the same result.</summary>
    public int Seed { get; init; }

    internal virtual bool ServesAnyLoss => false;

    /// <summary>Whether the solver may be given x less a constant.</summary>
    internal virtual bool MayMoveOrigin => true;

    /// <summary>Solves a problem, which is left unchanged.</summary>
    /// <exception cref="InvalidInputException">The settings do not suit the problem.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public Recovery<T> Solve<T>(
        Problem<T> problem, IProgress<SolverProgress>? progress = null, CancellationToken cancellation = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (problem.Loss != Loss.Gaussian && !ServesAnyLoss)
        {
            throw new InvalidInputException(
                $"This solver serves the Gaussian loss alone, not {problem.Loss}. Use grampa or auto instead.");
        }

        var work = new Workspace<T>(problem, Seed, progress, cancellation, MayMoveOrigin);
        return Run(work).ToRecovery(work);
    }

    internal abstract Answer<T> Run<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>;
}
