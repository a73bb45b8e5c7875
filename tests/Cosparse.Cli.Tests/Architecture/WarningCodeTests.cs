using System.Reflection;
using System.Text.RegularExpressions;
using Cosparse.Experiments;
using Cosparse.IO;

namespace Cosparse.Cli.Tests;

/// <summary>Every warning's code is promised and explained, and only the tool speaks of its options.</summary>
public sealed partial class WarningCodeTests
{
    private const string Page = "docs/warnings.md";
    private const string Promises = "tests/Cosparse.Cli.Tests/Fixtures/surface.txt";

    private static readonly Assembly[] Libraries = [typeof(Notice).Assembly, typeof(ArrayFile).Assembly];

    private static readonly ILookup<string, Type> Made = CompiledStrings
        .PassedTo<Notice>([.. Libraries, typeof(Experiment).Assembly, typeof(Tool).Assembly])
        .ToLookup(each => each.Text, each => each.Holder);

    private static IEnumerable<string> Codes => Made.Select(each => each.Key);

    [Theory]
    [InlineData("mostly-noise", "a field")]
    [InlineData("not-unique", "one branch of a condition")]
    [InlineData("not-verified", "the other branch")]
    [InlineData("no-mssim", "an iterator, before a text with branches")]
    public void CodesAreFound(string code, string where) => Assert.True(Made.Contains(code), where);

    [Fact]
    public void ACodeIsLowerCaseWordsWithHyphens() =>
        Assert.All(Codes, code => Assert.Matches("^[a-z][a-z0-9]*(-[a-z0-9]+)*$", code));

    [Fact]
    public void TheManualExplainsEveryCode()
    {
        string[] listed = [.. Row().Matches(Checkout.Read(Page)).Select(row => row.Groups[1].Value)];
        AssertNone(
        [
            .. Codes.Except(listed).Select(code =>
                $"{MakerOf(code)} warns with a new code. Add to {Page}, in alphabetical order:\n" +
                $"| `{code}` | WHAT IT MEANS |"),
            .. listed.Except(Codes).Select(code => $"Nothing warns with {code}, but {Page} has a row for it."),
        ]);
        Assert.Equal(listed.Distinct().Order(StringComparer.Ordinal), listed);
    }

    [Fact]
    public void EveryCodeIsPromisedAndEveryPromiseKept()
    {
        string[] listed = [.. Surface.OfKinds("warning").Select(fact => fact.Split(' ')[2])];
        AssertNone(
        [
            .. Codes.Except(listed).Select(code =>
                $"{MakerOf(code)} warns with a new code. Add to {Promises}, under [cosparse]:\nwarning {code}"),
            .. listed.Except(Codes).Select(code => $"Nothing warns with {code}, but {Promises} promises it."),
        ]);
    }

    [Fact]
    public void TheLibrariesNameNoOptionOfTheTool() => AssertNone(
    [
        .. CompiledStrings.In(Libraries).Where(each => Flag().IsMatch(each.Text)).Select(each =>
            $"{each.Holder} names an option in \"{each.Text}\". Give the warning a code, or the error an Advice, " +
            "and name the option in the tool's Remedies."),
    ]);

    [Fact]
    public void TheToolPutsItsOwnAdviceInPlaceOfTheLibrarys()
    {
        string[] codes = [.. CompiledStrings.PassedTo<Advice>(Libraries).Select(each => each.Text)];

        Assert.NotEmpty(codes);
        Assert.All(codes, code =>
        {
            var error = new InvalidInputException("x.npy", new Advice(code, "Set it.", "a").ToInvalidData("A cause."));
            Assert.Equal("x.npy: A cause. Set it.", error.Message);
            Assert.Matches(@"^x\.npy: A cause\. (?!Set it).*--[a-z]", Exit.Explain(error).Message);
        });
    }

    private static string MakerOf(string code) => Made[code].First().FullName!.Split('+', '`')[0];

    private static void AssertNone(string[] faults) => Assert.True(faults is [], string.Join('\n', faults));

    [GeneratedRegex(@"^\| `([^`]+)` \|", RegexOptions.Multiline)]
    private static partial Regex Row();

    // At a literal's end, the name is filled in from elsewhere.
    [GeneratedRegex(@"(?<![\w!-])--([a-z]|$)")]
    private static partial Regex Flag();
}
