using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Estimates several kernels for a sample, and takes the one that explains it best.</summary>
/// <remarks>
/// A kernel's score is the logarithm of the blind objective, which sees whether edges come out clean, plus the misfit
/// of the power spectrum, which sees whether texture has the kernel's gaps. Both count from those of no blur.
/// </remarks>
internal sealed class KernelChoice
{
    private const double MisfitWeight = 1.25, UsualError = 3e-4;
    private const int UsualSquare = 256, MostSquare = 512;

    // A kernel whose axes are within this ratio may be defocus. A disc's radius is twice its deviation, and its gaps
    // move out of place within a few percent.
    private const double LeastRoundness = 0.55, LeastRadius = 1.5, FirstRadius = 1.6, RadiusStep = 1.04;
    private const int Radii = 11;

    // Each is best on some pictures: the usual search, one on more edges, one for a sparser kernel, and one on fewer.
    private static readonly BlindStage[] Searches =
    [
        BlindStage.Search,
        BlindStage.Search with { Weight = 0.056 },
        BlindStage.Search with { Weight = 0.096, Significance = 4, Ridge = 0.1 },
        BlindStage.Search with { Weight = 0.35, Significance = 2.8 },
    ];

    private readonly BlurSample _sample;
    private readonly float[] _square;
    private readonly int _side;

    public KernelChoice(BlurSample sample, CancellationToken cancellation)
    {
        BlurKernel[] found = new BlindDeconvolution(sample.Clean, cancellation).Estimate(Searches);
        int reach = found.Max(kernel => kernel.Reach), least = Math.Min(sample.Shape[0], sample.Shape[1]);
        _side = Math.Min(least / 16 * 16, 12 * reach > UsualSquare ? MostSquare : UsualSquare);
        (_sample, _square) = (sample, BusiestSquare(sample, _side));

        var scale = new BlindScale(sample.Clean, found.Max(kernel => kernel.Radius), cancellation);
        double plainCost = scale.Cost(BlurKernel.Point, BlindStage.Polish);
        double plainMisfit = MisfitOf(BlurKernel.Point);
        Consider(found);
        Consider(Defocus(Kernel));

        void Consider(BlurKernel[] kernels)
        {
            double[] misfits = Concurrently.Map(kernels, MisfitOf);
            for (int i = 0; i < kernels.Length; i++)
            {
                double cost = scale.Cost(kernels[i], BlindStage.Polish) / plainCost;
                double score = Math.Log(cost) + (MisfitWeight * (misfits[i] - plainMisfit));
                if (score < Score)
                {
                    (Kernel, Score, Cost, Misfit) = (kernels[i], score, cost, misfits[i]);
                }
            }
        }
    }

    public BlurKernel Kernel { get; private set; } = BlurKernel.Point;

    /// <summary>Below zero if it explains the sample better than no blur does.</summary>
    public double Score { get; private set; } = double.PositiveInfinity;

    /// <summary>The blind objective under it, over that under no blur.</summary>
    public double Cost { get; private set; }

    /// <summary>The mean squared error of the logarithm of the spectrum that it predicts.</summary>
    public double Misfit { get; private set; }

    /// <summary>The test of its spectrum, with the power of its error.</summary>
    public KernelFit Fit() => new(_square, _side, Kernel.Trimmed(), _sample.Noise);

    private static float[] BusiestSquare(BlurSample sample, int side)
    {
        const int Places = 3;
        (float[] best, double most, int width) = ([], -1, sample.Shape[1]);
        for (int place = 0; place < Places * Places; place++)
        {
            var window = new Window(
                (sample.Shape[0] - side) * (place / Places) / (Places - 1),
                (width - side) * (place % Places) / (Places - 1),
                new(side, side));
            float[] square = window.Cut(sample.Measured, width);
            double spoilt = Share(sample.Clean.Missing) + Share(sample.Clean.Saturated);
            double detail = Vectors<float>.Distance(square.AsSpan((4 * side) + 4), square.AsSpan(..^((4 * side) + 4)))
                / (1 + (100 * spoilt));
            (best, most) = detail > most ? (square, detail) : (best, most);

            double Share(float[]? marks) =>
                marks is null ? 0 : Vectors<float>.Sum(window.Cut(marks, width)) / square.Length;
        }

        return best;
    }

    /// <summary>If a kernel is round, the disc whose gaps suit the spectrum best, and a Gaussian.</summary>
    private BlurKernel[] Defocus(BlurKernel free)
    {
        (double longest, double shortest) = free.Spread;
        double deviation = Math.Sqrt(longest * shortest);
        if (shortest < LeastRoundness * longest || FirstRadius * deviation < LeastRadius)
        {
            return [];
        }

        var discs = new BlurKernel[Radii];
        for (int i = 0; i < Radii; i++)
        {
            double radius = FirstRadius * deviation * Math.Pow(RadiusStep, i);
            discs[i] = BlurKernel.Of((int)radius + 1, (u, v) => Math.Min(radius + 0.5 - double.Hypot(u, v), 1));
        }

        double[] misfits = Concurrently.Map(discs, MisfitOf);
        BlurKernel disc = discs[Array.IndexOf(misfits, misfits.Min())];
        return [disc.Centred(free.Radius), BlurKernel.Of(PointSpread.Gaussian(deviation)).Centred(free.Radius)];
    }

    /// <summary>The noise counts as white, since the veil over any other would hide what tells kernels apart.</summary>
    private double MisfitOf(BlurKernel kernel) =>
        new KernelFit(_square, _side, kernel.Trimmed(), NoiseSpectrum.White(_sample.Noise.Variance), [UsualError])
            .Misfit;
}
