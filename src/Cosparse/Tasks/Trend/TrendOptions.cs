namespace Cosparse.Tasks;

/// <summary>The settings of <see cref="Trend.Fit"/>.</summary>
public sealed record TrendOptions
{
    /// <summary>
    /// The degree k of the pieces: 0 for levels, which is the default, 1 for lines or 2 for parabolas.
    /// </summary>
    public int Order
    {
        get;
        init => field = value is >= 0 and <= 2
            ? value : throw new InvalidInputException("The order must be 0, 1 or 2.");
    }

    /// <summary>
    /// W, in the units of the values, to minimise ½‖y − x‖² + W‖Dx‖₁, where D takes differences of order k + 1. With
    /// uneven times they are divided differences, and the median step counts as 1.
    /// </summary>
    public double? Weight { get; init => field = Setting.AtLeastZero(value, "weight"); }
}
