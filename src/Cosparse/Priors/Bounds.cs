namespace Cosparse.Solvers;

/// <summary>The interval in which every entry of a real signal lies.</summary>
public sealed record Bounds
{
    /// <summary>Creates the interval. Either end may be infinite.</summary>
    /// <exception cref="InvalidInputException">No number lies between the ends.</exception>
    public Bounds(double lower, double upper)
    {
        if (!(lower <= upper) || double.IsPositiveInfinity(lower) || double.IsNegativeInfinity(upper))
        {
            throw new InvalidInputException(
                FormattableString.Invariant($"No number lies in the bounds {lower}:{upper}."));
        }

        (Lower, Upper) = (lower, upper);
    }

    /// <summary>The least value.</summary>
    public double Lower { get; }

    /// <summary>The greatest value.</summary>
    public double Upper { get; }
}
