using System.Numerics;

namespace Cosparse;

/// <summary>Checks a setting as it is given. Null, which leaves the choice to the solver, always passes.</summary>
internal static class Setting
{
    public static double? AtLeastZero(double? value, string name) =>
        value is null or (>= 0 and <= double.MaxValue) ? value : throw Refusal(name, "zero or more", value);

    public static double? AboveZero(double? value, string name) =>
        value is null or (> 0 and <= double.MaxValue) ? value : throw Refusal(name, "above 0", value);

    public static double? Fraction(double? value, string name) =>
        value is null or (> 0 and <= 1) ? value : throw Refusal(name, "above 0 and at most 1", value);

    public static int? AtLeast(int least, int? value, string name) =>
        value is null || value >= least ? value : throw Refusal(name, $"at least {least}", value);

    public static T Within<T>(T least, T most, T value, string name)
        where T : INumber<T> =>
        value >= least && value <= most
            ? value
            : throw new InvalidInputException(
                FormattableString.Invariant($"The {name} must be from {least:G7} to {most:G7}, not {value}."));

    public static T Defined<T>(T value, string name)
        where T : struct, Enum =>
        Enum.IsDefined(value) ? value : throw new InvalidInputException($"There is no {name} numbered {value}.");

    private static InvalidInputException Refusal(string name, string rule, double? value) =>
        new(FormattableString.Invariant($"The {name} must be {rule}, not {value}."));
}
