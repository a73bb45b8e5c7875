using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>A task's problem after calibration, in the units of the data, for you to solve in any way.</summary>
public sealed class PosedTask
{
    private readonly Func<float[], NdArray<float>> _finish;

    internal PosedTask(Problem<float> problem, Solver solver, Func<float[], NdArray<float>> finish) =>
        (Problem, Solver, _finish) = (problem, solver, finish);

    /// <summary>
    /// The measurement, the data, the noise level, the bounds and the priors. Its x may differ from the picture: it
    /// goes on past the frame under a blur, and has its phase taken out in MRI.
    /// </summary>
    public Problem<float> Problem { get; }

    /// <summary>
    /// A solver that serves it. The task's own default has a schedule tuned to that task, and is quicker.
    /// </summary>
    public Solver Solver { get; }

    /// <summary>The picture that the task would make of an estimate of x.</summary>
    /// <exception cref="InvalidInputException">The estimate is no signal of the problem.</exception>
    public NdArray<float> ToPicture(NdArray estimate) =>
        _finish(Problem.OnSignalSpace().Signal.VectorOf<float>(estimate));
}
