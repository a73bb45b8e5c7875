using System.CommandLine;

namespace Cosparse.Cli;

/// <summary>The options that answer the library's warnings and errors, found by their codes.</summary>
internal static class Remedies
{
    /// <summary>The warnings as a user of this command reads them.</summary>
    public static Notice[] AddTo(IEnumerable<Notice> warnings, Command command) =>
    [
        .. warnings.Select(warning => For(warning.Code, command) is string remedy
            ? warning with { Text = $"{warning.Text} {remedy}" }
            : warning),
    ];

    /// <summary>An error's message, with the tool's advice in place of the library's.</summary>
    public static string MessageOf(Exception error) => Advice.In(error) is { } advice && For(advice) is string remedy
        ? $"{advice.CauseIn(error.Message)} {remedy}"
        : error.Message;

    private static string? For(string code, Command command) => code switch
    {
        "axes-assumed" => "If it does, say so with --axes.",
        "data-assumed" => $"If it is the header, {ToSetTable(command)} --header yes.",
        "decimal-comma-assumed" => "--decimal point says otherwise.",
        "decimal-point-assumed" => "--decimal comma says otherwise.",
        "drift" => "Try --order 1.",
        "few-pixels" => "--start names one.",
        "header-assumed" => $"If it is data, {ToSetTable(command)} --header no.",
        "hot-pixels" => "If they are stars or belong to the scene, give --hot-pixels keep.",
        "kernel-background" or "kernel-contradicts-data" or "kernel-turned" or "kernel-wrapped" =>
            "--trust-psf uses it as it is.",
        "missing-marker-suspected" => "If it does here, give that value with --missing.",
        "no-noise-found" => "If so, give its level with --noise.",
        "noise-uncertain" => "If you know it, give --sigma, and --correlation for grain that is coarser than a pixel.",
        "not-converged" when command.Name == "learn" => "Raise --iterations.",
        "page-axis-assumed" => "For those, give --page-axis 2.",
        "rows-without-time" => "--time none keeps them.",
        "two-columns-assumed" => "If it is one number, give --decimal comma.",
        _ => null,
    };

    private static string? For(Advice advice) => advice.Code switch
    {
        "axes-not-needed" => "Leave out --axes.",
        "axis-words" =>
            $"--axes needs one of {string.Join(", ", advice.Choices)} for each axis, with commas between them.",
        "coil-axis" or "view-axis" => GiveOne("--axes", advice.Choices),
        "column" => $"Choose one with --column from {string.Join(", ", advice.Choices)}.",
        "date-order" => GiveOne("--dates", advice.Choices),
        "decimal-mark" => "Give --decimal comma or --decimal point.",
        "decimal-points-needed" =>
            "Save it with decimal points, or run cosparse convert with --decimal comma or --decimal point.",
        "encoding" => "If these look garbled, give --encoding.",
        "foreign-checkpoint" => "To start afresh, delete it or name another --output.",
        "missing-text" => "If it stands for a missing value, give it as --missing.",
        "no-calibration" => "Give the maps (--maps), or sample the centre fully.",
        "no-trajectory" => "Give one with --trajectory.",
        "no-white-field" => "--dark needs --white too.",
        "not-a-table" => "--column and --time need a table of text, such as CSV.",
        "other-order" => $"For the other order, give --axes {advice.Choices[0]}.",
        "parts-axis" => "In --axes, parts names one axis of size 2 in an array of real numbers.",
        "readout-axis" => "Name that axis with --axes.",
        "scan-axes" => "--axes needs k twice, coils at most once, and readout once if the scan is 3-D. " +
            "Radial and spiral scans need --trajectory, and have no readout.",
        "scan-order" => "If it has another order, give it with --axes.",
        "separator" => "Put quotes around a value that holds the separator, or give --separator.",
        _ => null,
    };

    private static string GiveOne(string option, string[] values) =>
        $"Give {string.Join(" or ", values.Select(value => $"{option} {value}"))}.";

    private static string ToSetTable(Command command) =>
        command.Options.Any(option => option.Name == "--header") ? "give" : "convert the table with";
}
