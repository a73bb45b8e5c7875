using Cosparse.Numerics;
using Cosparse.Solvers;
using static System.FormattableString;

namespace Cosparse.Tasks;

/// <summary>The warnings of a restoration.</summary>
internal static class Caveats
{
    public static readonly Notice SmoothedNoise = new(
        "no-noise-found", "Little or no noise was found. JPEG or resizing may have smoothed it.");

    public static readonly Notice CustomaryNoData = new(
        "missing-marker-suspected", "Many pixels hold -9999 or -99999, which often marks missing data.");

    public static readonly Notice RestoredAgain = new(
        "diverged",
        "The picture blew up, since the data hold more noise than was assumed, or " +
        "do not suit the kernel or operator. It was restored again, with the misfit taken as noise.");

    public static readonly Notice LeftAtStart = new(
        "diverged",
        "The picture blew up, so the result is only the first guess. " +
        "Check the noise level, the weight, and the kernel or operator.");

    public static readonly Notice AssumedWhite = new(
        "noise-uncertain",
        "Too few blocks of the picture are whole to tell the kind of noise, so it was taken for white.");

    public static Notice UncertainNoise(double level, double most) => new(
        "noise-uncertain",
        Invariant($"The noise cannot be told from texture. Its level was taken as {level:g3}, and may be {most:g3}."));

    public static Notice BackedOff(double first, double last) => new(
        "noise-amplified",
        Invariant($"At a noise level of {first:g3}, deblurring amplified the noise into ripples. ") +
        Invariant($"It backed off to {last:g3}."));

    public static IEnumerable<Notice> Of(PlaneResult[] results) => results
        .Where(each => !each.Converged)
        .OrderBy(each => each.Warning is null)
        .Select(each => each.Warning
            ?? new("not-converged", $"The picture was still changing after {each.Iterations} iterations."))
        .Take(1)
        .Concat(results.SelectMany(each => each.Notices).DistinctBy(notice => notice.Code));

    /// <summary>What is amiss with a picture and its mask, or contradicts what the user said of them.</summary>
    public static IEnumerable<Notice> Of(PictureTask task, Picture picture, double noise, RestoreOptions options)
    {
        Bounds? bounds = options.Bounds;
        ImageStatistics statistics = picture.Statistics;
        if (statistics.HasInfinity)
        {
            yield return new("missing-data", "Infinite pixels were taken as missing.");
        }

        if (picture.Filler is double filler)
        {
            yield return new("missing-marker", Invariant($"Pixels of {filler:g3} were taken as missing."));
        }

        if (NoData.IsCustomary(statistics.Floor))
        {
            yield return CustomaryNoData;
        }

        if (task == PictureTask.Inpaint && picture.Holes is null)
        {
            yield return new("empty-mask", "No pixel is missing: the mask is zero everywhere.");
        }
        else if (task == PictureTask.Inpaint && picture.Hidden is null && LooksInverted(picture))
        {
            yield return new(
                "mask-inverted",
                "The mask may be inverted. Not zero means missing, so the pixels to fill must be white in it.");
        }

        if (options.Loss == Loss.Clipped && double.IsInfinity(statistics.Floor)
            && double.IsInfinity(statistics.Ceiling))
        {
            yield return new("nothing-clipped", "No pixel was taken as clipped: none pile up at either extreme.");
        }

        if (noise > statistics.Greatest - statistics.Least && statistics.Greatest > statistics.Least)
        {
            yield return new(
                "noise-too-high",
                Invariant(
                    $"The noise level, {noise:g4}, is more than the picture's whole range, {statistics.Unit:g4}."));
        }

        if (bounds is not null
            && Math.Max(bounds.Lower - statistics.Least, statistics.Greatest - bounds.Upper) > 6 * noise)
        {
            yield return new(
                "bounds-contradict-data",
                "The bounds contradict the picture, " +
                Invariant($"which spans {statistics.Least:g4} to {statistics.Greatest:g4}."));
        }
    }

    /// <summary>
    /// Whether the mask hides all of the scene and keeps one flat colour, as of the damage; or hides most of it in one
    /// piece. Scattered losses, however many, are ordinary.
    /// </summary>
    private static bool LooksInverted(Picture picture) => picture.Statistics.Least == picture.Statistics.Greatest
        ? new ImageStatistics(picture, masked: null) is var all && all.Least < all.Greatest
        : 2 * picture.Statistics.Known < picture.Frame.Count
            && Holes.WideShare(picture.Frame, picture.Statistics.Missing!) > 0.5;
}
