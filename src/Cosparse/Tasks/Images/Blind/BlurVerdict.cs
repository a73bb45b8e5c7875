using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Decides whether a picture is sharp, and whether its kernel can be trusted.</summary>
/// <remarks>
/// The limits were chosen on simulated shake, defocus, mixed blurs and no blur, in Berkeley's and scikit-image's
/// pictures.
/// </remarks>
internal static class BlurVerdict
{
    private const int LeastSide = 48;

    // By its energy, a kernel above the first is a sharp photograph's own softness, one above the second may be, and
    // one above the third is no clear blur unless its score says so.
    private const double SharpEnergy = 0.2, SlightEnergy = 0.095, SmallEnergy = 0.055;

    // The score that any kernel needs, and that which a slight one needs.
    private const double NeededScore = -0.04, SlightScore = -0.14;

    // A score above the first is a doubt, and two doubts refuse a kernel whose score is above the second.
    private const double WeakScore = -0.12, FirmScore = -0.3, SureScore = -0.45;

    // The likeness of the kernels of two parts below which they differ, and below which they are not the same blur.
    private const double LeastLikeness = 0.972, NeededLikeness = 0.925;

    // A right kernel's misfit is about 1.65, and its cost about 1. Saturated lights raise both.
    private const double MostMisfit = 1.87, MostCost = 1.12, MostExcess = 4;

    // The kernel's error counts as noise of at least this level in the sample's units.
    private const double LeastError = 0.005;

    // Parts are compared at the scale at which the kernel reaches no further than this.
    private const double ComparedReach = 12;

    // The share of the sample's contrast that another part needs to be compared.
    private const double LeastContrast = 0.3;

    private const string Varies = "The blur seems to differ from one part of the picture to another.";
    private const string Sharper = "Part of the picture is sharper than the rest, so no one kernel suits it all.";

    private static BlurEstimate Sharp => new(
        BlurKernel.Point.Trimmed(),
        isSharp: true,
        new Notice("no-blur-found", "No blur was found, so the picture was left as it is."));

    /// <summary>The verdict on a picture that needs no estimate; otherwise null.</summary>
    public static BlurEstimate? Beforehand(Picture picture) =>
        picture.Statistics.Least == picture.Statistics.Greatest ? Sharp
        : Math.Min(picture.Frame[0], picture.Frame[1]) < LeastSide
            ? Refused($"A picture needs {LeastSide} pixels a side to show its blur.")
        : null;

    /// <summary>The same for the part that was chosen.</summary>
    public static BlurEstimate? Beforehand(BlurSample sample) =>
        sample.Unit == 0 ? Sharp
        : sample.Clean.Missing is { } missing && Vectors<float>.Sum(missing) > 0.75 * missing.Length
            ? Refused("Too many pixels are missing to show the blur.")
        : null;

    /// <param name="sample">The part that gave the kernel.</param>
    /// <param name="choice">The kernel.</param>
    /// <param name="witnesses">Other parts of a picture that is larger than the sample.</param>
    /// <param name="cancellation">Is heeded in every step.</param>
    public static BlurEstimate Of(
        BlurSample sample, KernelChoice choice, IEnumerable<BlurSample> witnesses, CancellationToken cancellation)
    {
        (BlurKernel kernel, double energy) = (choice.Kernel, choice.Kernel.Energy);
        if (energy > SharpEnergy || !(choice.Score < (energy > SlightEnergy ? SlightScore : NeededScore)))
        {
            return energy > SmallEnergy ? Sharp : Refused("No kernel explains the picture better than none does.");
        }

        if (kernel.Reach >= BlindDeconvolution.RadiusIn(sample.Shape))
        {
            return Refused("The blur seems too wide to be found in this picture.");
        }

        (double excess, double halves) = (SharperPart.Excess(sample, kernel), Halves(sample, kernel, cancellation));

        // A part that is all sky shows nothing.
        BlurSample[] others = [.. witnesses.Where(part => part.Unit > LeastContrast * sample.Unit)];
        BlurKernel[] refits = Refits(Array.ConvertAll(others, part => part.Clean), kernel, cancellation);
        double distant = 1;
        for (int i = 0; i < others.Length; i++)
        {
            excess = Math.Max(excess, SharperPart.Excess(others[i], kernel));
            distant = Math.Min(distant, refits[i].Likeness(refits[(i + 1) % others.Length]));
        }

        if (excess > MostExcess || halves < NeededLikeness)
        {
            return Refused(excess > MostExcess ? Sharper : Varies);
        }

        KernelFit fit = choice.Fit();
        List<string> doubts = DoubtsOf(sample, choice, fit, Math.Min(halves, distant));
        if (doubts.Count > 1 && choice.Score > FirmScore)
        {
            return Refused(doubts[0]);
        }

        Notice[] notices = doubts.Count == 0 ? [] : [Doubtful($"{doubts[0]} Look for ripples and double edges.")];
        return new(kernel.Trimmed(), isSharp: false, notices)
        {
            Error = sample.Unit * Math.Max(LeastError, KernelCheck.ErrorOf(fit)),
        };
    }

    private static List<string> DoubtsOf(BlurSample sample, KernelChoice choice, KernelFit fit, double likeness)
    {
        // The spectrum's tests assume a photograph under white noise. A sure score outweighs them.
        bool isTested = choice.Score > SureScore && sample.Clean.Saturated is null;
        List<string?> doubts =
        [
            likeness < LeastLikeness ? Varies : null,
            choice.Score > WeakScore ? "The picture shows its blur only faintly." : null,
            choice.Cost > MostCost ? "The picture has too few clear edges to fix its blur." : null,
            isTested && sample.Noise.IsWhite && choice.Misfit > MostMisfit
                ? "The kernel fits the picture's spectrum poorly."
                : null,
            isTested && KernelCheck.IsTooFlat(fit.Slope) ? "The kernel may be too wide." : null,
        ];
        return [.. doubts.OfType<string>()];
    }

    private static Notice Doubtful(string text) => new("kernel-doubtful", text);

    private static BlurEstimate Refused(string cause) =>
        new(BlurKernel.Point.Trimmed(), isSharp: false, Doubtful($"{cause} The picture was left as it is."));

    /// <summary>How alike the kernel comes out when it is fitted again to opposite halves.</summary>
    private static double Halves(BlurSample sample, BlurKernel kernel, CancellationToken cancellation)
    {
        (int height, int width) = (sample.Shape[0], sample.Shape[1]);
        (Shape tall, Shape wide) = (new(height, width / 2), new(height / 2, width));
        Window[] halves = [new(0, 0, tall), new(0, width / 2, tall), new(0, 0, wide), new(height / 2, 0, wide)];
        BlurKernel[] refits = Refits(Array.ConvertAll(halves, sample.Clean.Cut), kernel, cancellation);
        return Math.Min(refits[0].Likeness(refits[1]), refits[2].Likeness(refits[3]));
    }

    private static BlurKernel[] Refits(BlurredPlane[] parts, BlurKernel kernel, CancellationToken cancellation)
    {
        double factor = Math.Max(kernel.Reach / ComparedReach, 1);
        BlurKernel start = kernel.Zoomed(1 / factor, (int)(kernel.Reach / factor) + 4);
        return Concurrently.Map(parts, part =>
            new BlindScale(part.Reduced(factor), start.Radius, cancellation).Improve(start, BlindStage.Search));
    }
}
