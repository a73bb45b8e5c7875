using static System.FormattableString;

namespace Cosparse.Theory;

/// <summary>
/// A number of the theory, with how well it is known. <see cref="Lower"/> and <see cref="Upper"/> are always proved,
/// up to rounding, so a conclusion should rest on them.
/// </summary>
public sealed record Quantity
{
    /// <summary>The share within which a condition counts as tied with its limit, and so as not met.</summary>
    internal const double Margin = 1e-6;

    // Bounds that agree to this share have met.
    private const double Agreement = 1e-10;

    private Quantity(double value, double lower, double upper, Certainty certainty)
    {
        bool haveMet = lower >= upper - (double.IsFinite(upper) ? Agreement * Math.Abs(upper) : 0);
        (Value, Lower, Upper, Certainty) = haveMet
            ? (upper, upper, upper, Certainty.Exact)
            : (Math.Clamp(value, lower, upper), lower, upper, certainty);
    }

    /// <summary>The figure to quote.</summary>
    public double Value { get; }

    /// <summary>The true value is at least this.</summary>
    public double Lower { get; }

    /// <summary>The true value is at most this, which may be infinite.</summary>
    public double Upper { get; }

    /// <summary>Whether <see cref="Value"/> is exact, a bound or an estimate.</summary>
    public Certainty Certainty { get; }

    internal bool IsExact => Certainty == Certainty.Exact;

    internal static Quantity Unknown { get; } = Between(0, double.PositiveInfinity);

    /// <summary>
    /// Whether the true value is proved to lie below a limit, such as the 1 of a recovery condition; null if the bounds
    /// leave it open. A value within a millionth of the limit is not below it, since rounding could decide that.
    /// </summary>
    public bool? IsBelow(double limit)
    {
        double level = limit - (Margin * Math.Abs(limit));
        return Upper < level ? true : Lower >= level ? false : null;
    }

    /// <summary>The quantity in words, such as <c>14</c> or <c>about 12 (proved: 3 to 40)</c>.</summary>
    public override string ToString() => Certainty switch
    {
        Certainty.Exact => Words(Value),
        Certainty.Bound => Interval(),
        _ when Value == Lower && double.IsInfinity(Upper) => $"at least {Words(Value)} (an estimate)",
        _ => $"about {Words(Value)} (proved: {Interval()})",
    };

    internal static Quantity Exactly(double value) => new(value, value, value, Certainty.Exact);

    internal static Quantity Between(double lower, double upper) => new(upper, lower, upper, Certainty.Bound);

    internal static Quantity Estimated(double value, double lower, double upper) =>
        new(value, lower, upper, Certainty.Estimate);

    /// <summary>The best that a search for a maximum found, which is the maximum if the search was complete.</summary>
    internal static Quantity Found(double best, bool isComplete, double upper = double.PositiveInfinity) =>
        isComplete ? Exactly(best) : Estimated(best, best, upper);

    /// <summary>The quantity under a function that is monotonic, in either direction.</summary>
    internal Quantity Map(Func<double, double> function)
    {
        double first = function(Lower), second = function(Upper);
        return new(function(Value), Math.Min(first, second), Math.Max(first, second), Certainty);
    }

    /// <summary>The quantity, given that it is also proved to lie within these bounds.</summary>
    internal Quantity Within(double lower, double upper) =>
        new(Value, Math.Max(Lower, lower), Math.Min(Upper, upper), Certainty);

    private static string Words(double number) =>
        double.IsInfinity(number) ? "infinite"
        : Math.Abs(number) is >= 1000 and < 1e12 ? Invariant($"{number:0.#}")
        : Invariant($"{number:G4}");

    private string Interval() =>
        double.IsFinite(Upper - Lower) ? $"{Words(Lower)} to {Words(Upper)}"
        : double.IsFinite(Upper) ? $"at most {Words(Upper)}"
        : Lower > 0 ? $"at least {Words(Lower)}"
        : "unknown";
}
