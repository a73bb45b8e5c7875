using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Cli;

/// <summary>
/// The kinds of parts that a command line names. A solver is tried against these before any data are read.
/// </summary>
/// <param name="Loss">The loss.</param>
/// <param name="Model">A prior that is no analysis operator.</param>
/// <param name="HasAnalysis">Whether there is an ℓ1 prior, as there is wherever there is no model.</param>
internal sealed record PartKinds(Loss Loss = Loss.Gaussian, ModelChoice? Model = null, bool HasAnalysis = true)
{
    // Wide enough for any model's patches.
    private const int Side = 64;

    public bool HasGain { get; init; }

    public bool HasEntryBounds { get; init; }

    /// <summary>Whether every solver serves them, so that none need be asked.</summary>
    public bool ArePlain => Loss is Loss.Gaussian or Loss.Robust && Model is null && !HasEntryBounds;

    /// <summary>A problem with these kinds of parts, which is never solved.</summary>
    public Problem<float> StandIn()
    {
        var data = new NdArray<float>(new(Side, Side));
        data.Values[..Side].Fill(1);
        LinearOperator<float> identity = LinearOperator.Identity<float>(data.Shape);
        return new(2 * identity, data, PartOptions.PriorsOf(HasAnalysis ? identity : null, Model, data.Shape))
        {
            Loss = HasGain ? Loss.Gaussian : Loss,
            DataTerm = HasGain ? DataTerm.PoissonGaussian<float>() : null,
            LowerBounds = HasEntryBounds ? data : null,
        };
    }
}
