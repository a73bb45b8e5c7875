using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// A way to solve a <see cref="Problem{T}"/>, with its settings. One that is left null is chosen from the data,
/// and one out of range throws <see cref="InvalidInputException"/> as it is set.
/// </summary>
/// <remarks>A solver never changes, so threads may share one. Only this library derives from it.</remarks>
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
    /// <param name="problem">M, Ω, y, and what else is known.</param>
    /// <param name="progress">Hears of each few iterations.</param>
    /// <param name="cancellation">Ends the run. No estimate is returned then.</param>
    /// <returns>The estimate, also when the run did not converge; see <see cref="Recovery{T}.Converged"/>.</returns>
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
        Answer<T> answer = Run(work);
        cancellation.ThrowIfCancellationRequested();
        return answer.ToRecovery(work);
    }

    /// <summary>Solves several problems side by side, such as those from <see cref="Problem{T}.WithData"/>.</summary>
    /// <param name="problems">Any code of your own in them must be able to serve several threads at once.</param>
    /// <param name="progress">Hears of each problem that is done.</param>
    /// <param name="cancellation">Ends the run. No estimate is returned then.</param>
    /// <returns>What solving each on its own gives, in the same order.</returns>
    /// <exception cref="InvalidInputException">The settings do not suit one of the problems.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public IReadOnlyList<Recovery<T>> SolveEach<T>(
        IEnumerable<Problem<T>> problems,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(problems);
        Problem<T>[] all = [.. problems];
        return ConcurrentSolves.Run(all.Length, index => Solve(all[index], null, cancellation), progress);
    }

    internal abstract Answer<T> Run<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>;
}
