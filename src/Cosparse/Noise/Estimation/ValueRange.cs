namespace Cosparse.Noise;

/// <summary>Where a picture's values begin and end.</summary>
/// <param name="Black">The brightness of the value zero.</param>
/// <param name="Floor">Where dark values were clipped; −∞ if there is no sign of that.</param>
/// <param name="Ceiling">Where bright values were; ∞ if there is no sign of that.</param>
/// <param name="Step">From the least value to the next.</param>
internal sealed record ValueRange(double Black, double Floor, double Ceiling, double Step = 0)
{
    private (double Variance, Clipping? Clipping) _last;

    /// <summary>The share of a constant variance that clipping leaves where the mean is this.</summary>
    public double VarianceShare(double variance, double mean)
    {
        if (variance != _last.Variance)
        {
            _last = (
                variance,
                variance < Math.Pow(Ceiling - Floor, 2) ? Clipping.Of(Floor, Ceiling, Math.Sqrt(variance)) : null);
        }

        return _last.Clipping?.VarianceShare(mean) ?? 1;
    }
}
