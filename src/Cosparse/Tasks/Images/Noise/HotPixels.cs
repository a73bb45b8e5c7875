using Cosparse.Noise;

namespace Cosparse.Tasks;

/// <summary>Finds a picture's noise and its dead and hot pixels, each of which hides the other.</summary>
internal static class HotPixels
{
    // A sharp photograph has a few glints of one pixel. Spikes within its range count only if they are more.
    private const int MostGlints = 12;
    private const double MostGlintShare = 1e-4;

    /// <summary>The picture with those pixels missing, and the noise of the rest.</summary>
    public static (Picture Picture, FoundNoise Noise) LeaveOut(Picture picture, RestoreCall call)
    {
        (List<(List<int> Pixels, Impulses.Spike Usual)> stuck, List<Impulses.Spike> spikes) = Suspects(picture);
        double dense = Impulses.DenseShare * picture.Frame.Count;
        int[] suspected =
            [.. stuck.SelectMany(each => each.Pixels), .. spikes.Count > dense ? spikes.Select(spike => spike.At) : []];
        Picture rest = Without(picture, suspected);
        FoundNoise noise = NoiseSearch.In(rest);
        if (stuck.Count + spikes.Count == 0)
        {
            return (rest, noise);
        }

        // In a picture with no noise, lone pixels were drawn. Demosaicing and compression leave none that are not
        // noise.
        double scale = picture.Statistics.Unit / rest.Statistics.Unit;
        double shift = (picture.Statistics.Least - rest.Statistics.Least) / rest.Statistics.Unit;
        spikes = noise.Profile.Variance > 0 || call.Options.FindsHotPixels == true ? spikes.FindAll(IsFault) : [];
        bool areMany = spikes.Count > Math.Max(MostGlints, MostGlintShare * picture.Frame.Count)
            && (noise.Profile.Planes[0].IsWhite || spikes.Count > dense);
        int[] faults =
        [
            .. stuck.Where(each => IsFault(each.Usual)).SelectMany(each => each.Pixels),
            .. spikes.Where(spike => areMany || spike.IsOutOfRange || call.Options.FindsHotPixels == true)
                .Select(spike => spike.At),
        ];
        if (spikes.Count <= dense && faults.SequenceEqual(suspected))
        {
            return (rest, noise);
        }

        rest = Without(picture, faults);
        rest = spikes.Count > dense ? WildPixels.LeaveOut(rest, camera: null, call).Picture : rest;
        return (rest, NoiseSearch.In(rest));

        bool IsFault(Impulses.Spike spike) =>
            spike.IsFault(v => (noise.Profile.Curve.At(shift + (scale * v)) / (scale * scale)) + double.Epsilon);
    }

    private static (List<(List<int>, Impulses.Spike)> Stuck, List<Impulses.Spike> Spikes) Suspects(Picture picture)
    {
        (List<(List<int> Pixels, Impulses.Spike)> stuck, List<Impulses.Spike> spikes) = ([], []);
        float[] channel = new float[picture.Frame.Count];
        var impulses = new Impulses(channel, picture.Frame);
        for (int colour = 0; colour < picture.Planes; colour++)
        {
            picture.ReadBrightness(colour, channel);
            int first = stuck.Count;
            for (int level = 0; level <= 1; level++)
            {
                if (double.IsFinite(level == 0 ? picture.Statistics.Floor : picture.Statistics.Ceiling)
                    && impulses.Stuck(level, 1 - level) is (List<int> pixels, { } usual))
                {
                    stuck.Add((pixels, usual));
                }
            }

            foreach (int at in stuck.Skip(first).SelectMany(each => each.Pixels))
            {
                channel[at] = float.NaN;
            }

            spikes.AddRange(impulses.Spikes());
        }

        return (stuck, spikes);
    }

    private static Picture Without(Picture picture, int[] pixels)
    {
        if (pixels.Length == 0)
        {
            return picture;
        }

        bool[] missing = picture.Statistics.Missing is { } known ? [.. known] : new bool[picture.Frame.Count];
        Array.ForEach(pixels, at => missing[at] = true);
        return missing.Contains(false) ? picture.WithMissing(missing) : picture;
    }
}
