using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// A trained cascade as a denoiser. Each iteration shows it another mirror image, so that its errors do not add up.
/// </summary>
internal sealed record CascadePrior(CascadeModel Model, Shape Plane) : Prior<float>(new Space(Plane))
{
    private int _turn;

    public override string Name => CascadeModel.KindName;

    internal override bool IsDenoiser => true;

    /// <summary>Its working memory. Runs that take turns may share one.</summary>
    public CascadeDenoiser? Memory { get; init; }

    /// <summary>Denoises one picture, as the mean of the first few mirror images.</summary>
    /// <param name="noisy">The picture.</param>
    /// <param name="level">Its noise.</param>
    /// <param name="turns">From 1 to <see cref="CascadeDenoiser.Turns"/>.</param>
    /// <param name="progress">Hears the turn, and the share of all the work that is done.</param>
    /// <param name="cancellation">Is heeded between steps.</param>
    public float[] Denoise(
        float[] noisy, double level, int turns, Action<int, double> progress, CancellationToken cancellation)
    {
        float[] mean = new float[noisy.Length], next = turns > 1 ? new float[mean.Length] : [];
        CascadeDenoiser denoiser = Memory ?? new(Model, Plane[0], Plane[1]);
        for (int turn = 0; turn < turns; turn++)
        {
            denoiser.Denoise(
                noisy, level, turn == 0 ? mean : next, turn, done =>
                    progress(turn, (turn + done) / turns), cancellation);
            if (turn > 0)
            {
                Vectors<float>.Combine(turn / (turn + 1.0), mean, 1 / (turn + 1.0), next, mean);
            }
        }

        return mean;
    }

    protected internal override void Proximal(ReadOnlySpan<float> point, double strength, Span<float> result)
    {
        for (int start = 0, pixels = Plane.Count; start < point.Length; start += pixels)
        {
            Memory!.Denoise(
                point.Slice(start, pixels),
                Math.Sqrt(strength),
                result.Slice(start, pixels),
                _turn,
                progress: null,
                Scales!.Cancellation);
        }
    }

    internal override Prior<float> Start(Scales scales, ReadOnlySpan<float> x) =>
        this with { Scales = scales, Memory = Memory ?? new(Model, Plane[0], Plane[1]) };

    internal override bool Observe(int iteration, ReadOnlySpan<float> x)
    {
        _turn = iteration + 1;
        return false;
    }

    internal override Prior<float> Over(Space whole) => this with { Domain = whole };
}
