namespace Cosparse.Solvers;

/// <summary>Checks a setting as it is given. Null, which leaves the choice to the solver, always passes.</summary>
internal static class Option
{
    public static double? AtLeastZero(double? value, string name) =>
        value is null or (>= 0 and <= double.MaxValue) ? value : throw Refusal(name, "zero or more", value);

    public static double? AboveZero(double? value, string name) =>
        value is null or (> 0 and <= double.MaxValue) ? value : throw Refusal(name, "above 0", value);

    public static double? Fraction(double? value, string name) =>
        value is null or (> 0 and <= 1) ? value : throw Refusal(name, "above 0 and at most 1", value);

    public static int? AtLeast(int least, int? value, string name) =>
        value is null || value >= least ? value : throw Refusal(name, $"at least {least}", value);

    private static InvalidInputException Refusal(string name, string rule, double? value) =>
        new(FormattableString.Invariant($"The {name} must be {rule}, not {value}."));
}
