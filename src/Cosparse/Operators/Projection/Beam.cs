using Cosparse.Numerics;
using static System.FormattableString;

namespace Cosparse.Operators;

/// <summary>
/// The rays of a scan. The ray that meets the detector t bins from the centre holds the points p with p·ν = t, where
/// ν = e − κ·t·n. Here e lies along the detector, n along the central ray, and κ is the <see cref="Spread"/>.
/// </summary>
internal sealed class Beam
{
    /// <summary>The most bins of a view, and the longest side of a picture that the user may ask for.</summary>
    public const int MostBins = 8192;

    public const int MostViews = 100_000;

    // A picture's corners are 0.71 of its side from the axis, and the source must stay clear of them.
    private const double LeastDistancePerSide = 0.75;

    private readonly double[] _cosines;
    private readonly double[] _sines;

    public Beam(double[] angles, int bins, double? center, double? distance)
    {
        CheckSize(angles.Length, bins);
        if (!Array.TrueForAll(angles, double.IsFinite))
        {
            throw new InvalidInputException("An angle is NaN or infinite.");
        }

        (Angles, Bins, Center, Distance) = (angles, bins, center ?? (bins / 2), distance);
        if (!(Center >= 0 && Center <= bins - 1))
        {
            throw new InvalidInputException(
                Invariant($"The centre must lie on the detector, from bin 0 to {bins - 1}, not at {Center}."));
        }

        (_cosines, _sines) = (new double[Views], new double[Views]);
        for (int view = 0; view < Views; view++)
        {
            (_sines[view], _cosines[view]) = double.SinCosPi(angles[view] / 180);
        }
    }

    /// <summary>In degrees.</summary>
    public double[] Angles { get; }

    public int Views => Angles.Length;

    public int Bins { get; }

    public double Center { get; }

    /// <summary>From the source to the axis, in pixels; null for a parallel beam.</summary>
    public double? Distance { get; }

    /// <summary>κ: one over the distance, and so zero for a parallel beam.</summary>
    public double Spread => 1 / Distance ?? 0;

    public Shape Shape => new(Views, Bins);

    /// <summary>The longest side of a picture that fits inside the source's orbit.</summary>
    public double Room => Distance / LeastDistancePerSide ?? double.PositiveInfinity;

    public static void CheckSize(int views, int bins)
    {
        if (views is < 1 or > MostViews || bins is < 1 or > MostBins)
        {
            throw new InvalidInputException(
                $"A scan may have 1 to {MostViews} views of 1 to {MostBins} bins, not {views} of {bins}.");
        }
    }

    /// <summary>Angles in equal steps from the start up to, but not including, the stop.</summary>
    public static double[] EvenAngles(double start, double stop, int count)
    {
        double[] angles = new double[count];
        for (int view = 0; view < count; view++)
        {
            angles[view] = start + ((stop - start) * view / count);
        }

        return angles;
    }

    /// <summary>The components of e across the columns and down the rows. Those of n are (Down, −Across).</summary>
    public (double Across, double Down) Detector(int view) => (_cosines[view], -_sines[view]);

    /// <summary>ν, across the columns and down the rows.</summary>
    public (double Across, double Down) Normal(int view, int bin)
    {
        double slant = Spread * (bin - Center);
        return (_cosines[view] + (slant * _sines[view]), (slant * _cosines[view]) - _sines[view]);
    }

    /// <summary>The angle of the view that has the same ray in reverse, for a ray so many bins off centre.</summary>
    public double Opposite(double angle, double offset) =>
        angle + 180 - (2 * double.RadiansToDegrees(Math.Atan(Spread * offset)));

    public Beam WithCenter(double center) => new(Angles, Bins, center, Distance);

    public Beam Only(int[] views)
    {
        double[] angles = new double[views.Length];
        for (int i = 0; i < views.Length; i++)
        {
            angles[i] = Angles[views[i]];
        }

        return new(angles, Bins, Center, Distance);
    }

    public void CheckRoomFor(int size)
    {
        if (!(size <= Room) || double.IsInfinity(Distance ?? 0))
        {
            throw new InvalidInputException(
                Invariant($"A fan's distance is counted in bin widths. For a width of {size} it must be at least ") +
                Invariant($"{LeastDistancePerSide * size}, not {Distance}."));
        }
    }
}
