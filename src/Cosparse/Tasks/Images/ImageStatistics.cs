using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>What one pass over a picture's colours finds: its missing pixels, range and working units.</summary>
internal sealed class ImageStatistics
{
    private const int CentreSamples = 255;

    // Unclipped noise leaves a sample or two at each extreme, and clipping a pile of them.
    private const double LeastPileShare = 2e-4;
    private const int LeastPile = 4;

    private const double LeastTouchingShare = 0.2;

    private int _atLeast, _atGreatest, _touching;
    private double _aboveLeast = double.PositiveInfinity;

    /// <param name="picture">The picture, with its values and sizes set.</param>
    /// <param name="masked">The pixels that a mask marks, which this takes over; null if there is no mask.</param>
    /// <exception cref="InvalidInputException">No pixel is known.</exception>
    public ImageStatistics(Picture picture, bool[]? masked)
    {
        Missing = masked;
        using var pixels = new Scratch<double>(picture.Frame[1] * picture.Channels);
        for (int row = 0; row < picture.Frame[0]; row++)
        {
            picture.ReadRow(row, pixels.Span);
            Scan(picture, row, pixels.Span);
        }

        if (Known == 0)
        {
            throw new InvalidInputException(
                $"No pixel is known: {(masked is null ? "all are NaN" : "non-zero in the mask means missing")}.");
        }

        Missing = Known < picture.Frame.Count ? Missing : null;
        Unit = Greatest - Least > 1e-300 ? Greatest - Least : 1;
        Offsets = Centres(picture);
    }

    /// <summary>The pixels that are masked, or not finite in some colour; null if there is none.</summary>
    public bool[]? Missing { get; private set; }

    /// <summary>The number of pixels that are not missing.</summary>
    public int Known { get; private set; }

    public bool HasInfinity { get; set; }

    public bool IsGrey { get; private set; } = true;

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Greatest { get; private set; } = double.NegativeInfinity;

    /// <summary>The level at which dark values were clipped; −∞ if there is no sign of that.</summary>
    public double Floor => IsPile(_atLeast) ? Least : double.NegativeInfinity;

    /// <summary>The level at which bright values were clipped; ∞ if there is no sign of that.</summary>
    public double Ceiling => IsPile(_atGreatest) ? Greatest : double.PositiveInfinity;

    /// <summary>
    /// The <see cref="Ceiling"/> if it has plateaus, which equal peaks and stuck pixels do not; or else ∞.
    /// </summary>
    public double Saturation => _touching >= LeastTouchingShare * _atGreatest ? Ceiling : double.PositiveInfinity;

    /// <summary>One working unit, in the picture's units.</summary>
    public double Unit { get; }

    /// <summary>The value of each colour that is zero in working units.</summary>
    public double[] Offsets { get; }

    /// <summary>From the least value to the next: the gain of counts, or 1 for most integers.</summary>
    public double Step => double.IsFinite(_aboveLeast) ? _aboveLeast - Least : Unit;

    /// <summary>What zero in working units is in brightness, which runs from 0 at the least value to 1.</summary>
    public double ZeroBrightness => Offsets.Average(offset => (offset - Least) / Unit);

    /// <summary>Where the values begin and end, in brightness.</summary>
    public ValueRange Range => new(-Least / Unit, (Floor - Least) / Unit, (Ceiling - Least) / Unit, Step / Unit);

    /// <summary>The same range and units, with other pixels missing.</summary>
    public ImageStatistics With(bool[]? missing, int pixels)
    {
        var copy = (ImageStatistics)MemberwiseClone();
        copy.Known = pixels - missing.AsSpan().Count(true);
        copy.Missing = copy.Known < pixels ? missing : null;
        return copy;
    }

    /// <summary>The picture's clipping under this much noise, in its own units; null if there is none.</summary>
    public Clipping? ClippingOf(double noise) => noise < Greatest - Least ? Clipping.Of(Floor, Ceiling, noise) : null;

    private bool IsPile(int count) => count >= Math.Max(LeastPile, LeastPileShare * Known);

    private void Scan(Picture picture, int row, ReadOnlySpan<double> pixels)
    {
        int width = picture.Frame[1], channels = picture.Channels, colours = picture.Colours;
        for (int column = 0, at = row * width; column < width; column++, at++)
        {
            if (Missing is not null && Missing[at])
            {
                continue;
            }

            ReadOnlySpan<double> pixel = pixels.Slice(column * channels, colours);
            if (!(double.IsFinite(pixel[0]) && double.IsFinite(pixel[colours / 2]) && double.IsFinite(pixel[^1])))
            {
                (Missing ??= new bool[picture.Frame.Count])[at] = true;
                HasInfinity |= pixel.ContainsAny(double.PositiveInfinity, double.NegativeInfinity);
                continue;
            }

            Known++;
            foreach (double value in pixel)
            {
                IsGrey &= value == pixel[0];
                _aboveLeast = value < Least ? Least : value > Least && value < _aboveLeast ? value : _aboveLeast;
                if (value <= Least)
                {
                    (Least, _atLeast) = (value, value < Least ? 1 : _atLeast + 1);
                }

                if (value >= Greatest)
                {
                    bool touches = column > 0 && pixels.Slice((column - 1) * channels, colours).Contains(value);
                    (Greatest, _atGreatest, _touching) =
                        value > Greatest ? (value, 1, 0) : (value, _atGreatest + 1, _touching + (touches ? 1 : 0));
                }
            }
        }
    }

    /// <summary>Medians of a sample: a mean would follow one wild pixel, and cost all others their digits.</summary>
    private double[] Centres(Picture picture)
    {
        int count = Math.Min(CentreSamples, Known), pixels = picture.Frame.Count;
        double[] centres = new double[picture.Colours], sample = new double[count];
        for (int colour = 0; colour < centres.Length; colour++)
        {
            for (int i = 0; i < count; i++)
            {
                int at = (int)((long)pixels * i / count);
                if (Missing is not null)
                {
                    at = Array.IndexOf(Missing, false, at) is >= 0 and int next ? next : Array.IndexOf(Missing, false);
                }

                Samples.Read(picture.Values, (at * picture.Channels) + colour, sample.AsSpan(i, 1));
            }

            centres[colour] = Quantiles.HighMedian(sample);
        }

        return centres;
    }
}
