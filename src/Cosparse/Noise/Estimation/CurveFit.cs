namespace Cosparse.Noise;

/// <summary>
/// Fits a <see cref="NoiseCurve"/> to the noise in bins of brightness. It takes the simplest that explains them: a
/// constant, the line of photon noise, or a smooth curve.
/// </summary>
/// <param name="levels">The bins, from dark to bright.</param>
/// <param name="leastRange">A curve that stays within this factor is taken for a constant.</param>
internal sealed class CurveFit(CurveFit.Level[] levels, double leastRange)
{
    // What each form must gain in misfit over a constant.
    private const double LineCost = 4, CurveCost = 9;

    // The usual change of a smooth curve's logarithm from one bin to the next.
    private const double UsualStep = 0.3;

    // Counts with no read noise or offset are so common that they get this head start.
    private const double PureCountsBonus = 1.5;

    // In the logarithm, between a gain and the step of the values that it would make.
    private const double MostStepGap = 0.2;

    private const int Rounds = 8, Lines = 60;

    /// <param name="range">Where the picture's values begin and end.</param>
    /// <param name="mayBePhotons">Whether to try a line.</param>
    /// <param name="isSparse">Whether single photons were seen.</param>
    public NoiseCurve Choose(ValueRange range, bool mayBePhotons, bool isSparse)
    {
        double variance = Fit(_ => 1).Scale;
        (double Scale, double Misfit) flat = default;
        for (int round = 0; round < 3; round++, variance = flat.Scale)
        {
            flat = Fit(brightness => Math.Max(range.VarianceShare(variance, brightness), 1e-3));
        }

        (NoiseCurve? line, double ofLine) = mayBePhotons || isSparse
            ? BestLine(range.Black)
            : (null, double.PositiveInfinity);

        // An even field shows no slope. Its counts are known by their zeros, or by values that step by the gain.
        (NoiseCurve? counts, double ofCounts) = LineFrom(levels[0].Brightness - (isSparse ? range.Floor : range.Black));
        bool areCounts = counts is not null && ofCounts < flat.Misfit + LineCost
            && (isSparse || Math.Abs(Math.Log(counts.Gain / range.Step)) < MostStepGap);
        if (areCounts)
        {
            return ofLine + LineCost < ofCounts ? line! : counts!;
        }

        (NoiseCurve curve, double ofCurve) = Smooth();
        return line is not null && Varies(line) && ofLine + LineCost < Math.Min(flat.Misfit, ofCurve + CurveCost) ? line
            : Varies(curve) && ofCurve + CurveCost < flat.Misfit ? curve.Tempered(1)
            : NoiseCurve.Flat(variance);
    }

    /// <summary>The factor that suits a shape best, and the misfit that is left.</summary>
    public (double Scale, double Misfit) Fit(Func<double, double> shape)
    {
        double[] gaps = Array.ConvertAll(levels, level => level.Log - Math.Log(shape(level.Brightness)));
        double shift = gaps.MinBy(candidate => Misfit(i => gaps[i] - candidate));
        for (int round = 0; round < Rounds; round++)
        {
            double[] weights = [.. gaps.Select((gap, i) => WeightOf(i, gap - shift))];
            shift = gaps.Zip(weights, (gap, weight) => gap * weight).Sum() / weights.Sum();
        }

        return (Math.Exp(shift), Misfit(i => gaps[i] - shift));
    }

    private bool Varies(NoiseCurve curve) =>
        levels.Max(level => curve.At(level.Brightness)) > leastRange * levels.Min(level => curve.At(level.Brightness));

    // Student's t with four degrees of freedom, so that one bin of pure texture cannot bend the curve.
    private double Misfit(Func<int, double> gap) =>
        levels.Select((level, i) => 2.5 * Math.Log(1 + (Math.Pow(gap(i) / level.Doubt, 2) / 4))).Sum();

    private double WeightOf(int bin, double gap) => 5 / ((4 * levels[bin].Doubt * levels[bin].Doubt) + (gap * gap));

    /// <summary>Tries lines that would reach zero at several depths below the darkest bin.</summary>
    private (NoiseCurve? Line, double Misfit) BestLine(double black)
    {
        double darkest = levels[0].Brightness, range = levels[^1].Brightness - darkest;
        (NoiseCurve? Line, double Misfit) best = (null, double.PositiveInfinity);
        for (int i = 0; i <= Lines && range > 0; i++)
        {
            (NoiseCurve? line, double misfit) =
                LineFrom(i == Lines ? darkest - black : range * Math.Pow(10, 0.7 - (4.2 * i / Lines)));
            misfit -= i == Lines ? PureCountsBonus : 0;
            best = misfit < best.Misfit ? (line, misfit) : best;
        }

        return best;
    }

    private (NoiseCurve? Line, double Misfit) LineFrom(double depth)
    {
        double darkest = levels[0].Brightness;
        (double gain, double misfit) = depth is > 0 and < double.PositiveInfinity
            ? Fit(v => v - darkest + depth)
            : (0, double.PositiveInfinity);
        return (gain > 0 ? NoiseCurve.OfPhotons(gain, darkest, gain * depth) : null, misfit);
    }

    private (NoiseCurve Curve, double Misfit) Smooth()
    {
        const double Stiffness = 1 / (UsualStep * UsualStep);
        double[] logs = Array.ConvertAll(levels, level => level.Log);
        for (int round = 0; round < Rounds * levels.Length * levels.Length; round++)
        {
            int i = round % logs.Length;
            double weight = WeightOf(i, levels[i].Log - logs[i]);
            double sides = logs[Math.Max(i - 1, 0)] + logs[Math.Min(i + 1, logs.Length - 1)];
            logs[i] = ((weight * levels[i].Log) + (Stiffness * sides)) / (weight + (2 * Stiffness));
        }

        double roughness = logs.Skip(1).Zip(logs, (next, last) => Stiffness * (next - last) * (next - last) / 2).Sum();
        int[] distinct =
            [.. Enumerable.Range(0, logs.Length).Where(i => i == 0 || levels[i].Brightness > levels[i - 1].Brightness)];
        return (
            new(
                Array.ConvertAll(distinct, i => levels[i].Brightness),
                Array.ConvertAll(distinct, i => Math.Exp(logs[i]))),
            Misfit(i => levels[i].Log - logs[i]) + roughness);
    }

    /// <summary>A bin's brightness, the logarithm of its noise's variance, and the likely error of that.</summary>
    internal sealed record Level(double Brightness, double Log, double Doubt);
}
