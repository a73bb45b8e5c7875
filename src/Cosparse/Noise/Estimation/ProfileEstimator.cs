namespace Cosparse.Noise;

/// <summary>
/// Estimates a <see cref="NoiseProfile"/>: the curve from bins of brightness, and then the spectrum from all.
/// </summary>
/// <param name="picture">The picture's blocks.</param>
/// <param name="range">Where its values begin and end.</param>
/// <param name="gauge">Tells noise from texture.</param>
internal sealed class ProfileEstimator(NoiseBlocks picture, ValueRange range, NoiseGauge gauge)
{
    // From this probability on, noise counts as white. Taking nearly white noise for white costs next to nothing.
    private const double LeastWhiteness = 0.4;

    // A variance that stays within the first factor changes no result. Fine texture in some bins can give white noise
    // up to the second.
    private const double LeastRange = 1.35, LeastWhiteRange = 2;

    // No bin is surer than this, since no instrument follows its curve exactly.
    private const double LeastDoubt = 0.06;

    // A bin within so many deviations of the ceiling has lost some of its noise.
    private const double CeilingReach = 2.5, ClippedDoubt = 0.5;

    /// <summary>The estimate from some of the usable blocks, at least <see cref="NoiseBlocks.LeastCount"/>.</summary>
    public ProfileEstimate Estimate(int[] blocks)
    {
        NoiseCurve even = NoiseCurve.Flat(1);
        GaugeReading[] bins = [.. picture.Bins(blocks).Select(bin => gauge.Read(new(picture, bin, even)))];
        double[] shape = ShapeOf(bins);
        CurveFit.Level[] levels = Array.ConvertAll(bins, bin => LevelOf(bin, shape));

        // A camera's tone curve and colour matrix bend the line of its photons.
        bool seemsWhite = bins.Average(bin => bin.Whiteness) >= LeastWhiteness;
        NoiseCurve curve = new CurveFit(levels, seemsWhite ? LeastWhiteRange : LeastRange)
            .Choose(range, mayBePhotons: picture.Planes.Length == 1 || seemsWhite, picture.IsSparse);
        GaugeReading all = Joined(gauge.Read(new(picture, blocks, curve)), bins, shape);
        bool isWhite = all.Whiteness >= LeastWhiteness;
        double brightness = picture.Brightness.Average();

        // The quietest of all blocks are the dark ones, while photon noise matters most in the bright.
        double factor =
            curve.At(brightness) * (curve.Gain > 0 ? Math.Exp(all.Mean(row => shape[row] - all.LogPower(row))) : 1);
        var white = NoiseSpectrum.White(Math.Exp(all.Mean(all.LogPower)));
        NoiseSpectrum[] spectra =
            [.. picture.Planes.Select((_, plane) => (isWhite ? white : all.SpectrumOf(plane)).Scaled(factor))];
        var profile = NoiseProfile.Of(spectra, curve, brightness);
        double toVariance = profile.Variance / curve.At(brightness);
        return new(profile, isWhite, all)
        {
            Levels = Array.ConvertAll(levels, level => (level.Brightness, toVariance * Math.Exp(level.Log))),
        };
    }

    /// <summary>The logarithm of the spectrum that all bins share, each at its own level.</summary>
    private static double[] ShapeOf(GaugeReading[] bins)
    {
        double[] shape = new double[bins[0].Shares.Length];
        for (int round = 0; round < 4; round++)
        {
            double[] levels = Array.ConvertAll(bins, bin => bin.Mean(row => bin.LogPower(row) - shape[row]));
            for (int row = 0; row < shape.Length; row++)
            {
                double weight = bins.Sum(bin => bin.Weight(row));
                shape[row] = bins.Select((bin, i) => bin.Weight(row) * (bin.LogPower(row) - levels[i])).Sum() / weight;
            }
        }

        return shape;
    }

    /// <summary>The reading of all blocks, drawn to that of the bins where they are the surer.</summary>
    private static GaugeReading Joined(GaugeReading all, GaugeReading[] bins, double[] shape)
    {
        double[] shares = [.. all.Shares], doubts = [.. all.Doubts];
        for (int row = 0; row < shares.Length; row++)
        {
            double own = all.Weight(row), theirs = bins.Average(bin => bin.Weight(row));
            double share = Math.Max(theirs - own, 0) / (theirs + own);
            shares[row] *= Math.Exp(share * (shape[row] - all.LogPower(row)));
            doubts[row] = double.Lerp(doubts[row], bins.Min(bin => bin.Doubts[row]), share);
        }

        return all with { Shares = shares, Doubts = doubts };
    }

    private CurveFit.Level LevelOf(GaugeReading bin, double[] shape)
    {
        double log = bin.Mean(row => bin.LogPower(row) - shape[row]);
        double doubt = double.Hypot(bin.Mean(row => bin.Doubts[row]), LeastDoubt);
        bool isClipped = bin.Blocks.Brightness + (CeilingReach * Math.Exp(log / 2)) > range.Ceiling;
        return new(bin.Blocks.Brightness, log, isClipped ? double.Hypot(doubt, ClippedDoubt) : doubt);
    }
}

/// <summary>A picture's noise, as its blocks show it.</summary>
/// <param name="Profile">The noise.</param>
/// <param name="IsWhite">Whether it is the same at all frequencies and in all planes.</param>
/// <param name="Reading">What the gauge made of all the blocks.</param>
internal sealed record ProfileEstimate(NoiseProfile Profile, bool IsWhite, GaugeReading Reading)
{
    /// <summary>The variance that was measured in each bin of brightness.</summary>
    public (double Brightness, double Variance)[] Levels { get; init; } = [];

    /// <summary>The factor by which the curve varies over the bins.</summary>
    public double Range =>
        Levels.Max(bin => Profile.Curve.At(bin.Brightness)) / Levels.Min(bin => Profile.Curve.At(bin.Brightness));

    /// <summary>The likely error of the logarithm of the power at middle frequencies.</summary>
    public double Doubt => (Reading.Doubts[2] + Reading.Doubts[3]) / 2;

    /// <summary>The noise's share of the quietest blocks' power there.</summary>
    public double Purity => Math.Sqrt(Reading.Shares[2] * Reading.Shares[3]);

    /// <summary>Its greatest share in any ring of any plane.</summary>
    public double BestPurity => Reading.Shares.Where((_, row) => row % NoiseSpectrum.Rings > 0).Max();
}
