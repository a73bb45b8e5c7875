using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using static Cosparse.Cli.Tests.Checkout;

namespace Cosparse.Cli.Tests;

/// <summary>Holds README.md and docs/ to the tool and to each other. <c>.ci/try-examples</c> runs their code.</summary>
public sealed partial class ManualTests
{
    // Options of dotnet, mpirun and srun that the pages name.
    private static readonly string[] ForeignOptions = ["--bind-to", "--source", "--mpi", "--filter"];

    public static TheoryData<string> Pages => [.. PageNames];

    private static string[] PageNames => ["README.md", .. FilesOf("docs", "*.md")];

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryLinkLeadsToAFileAndAHeading(string page) =>
        Assert.All(LinksOf(page), link =>
        {
            Assert.True(Path.Exists(Path.Combine(Root, link.File)), $"{page} links to {link.File}, which is missing.");
            Assert.True(
                link.Anchor == "" || AnchorsOf(link.File).Contains(link.Anchor),
                $"{page} links to {link.File}#{link.Anchor}, which is no heading.");
        });

    [Fact]
    public void TheReadmeListsEveryPage() =>
        Assert.Empty(FilesOf("docs", "*.md").Except(LinksOf("README.md").Select(link => link.File)));

    [Fact]
    public void EveryPictureIsShown() =>
        Assert.Empty(FilesOf("docs/images", "*").Except(PageNames.SelectMany(LinksOf).Select(link => link.File)));

    [Fact]
    public void TheReadmesFiguresAreThoseOfThePagesThatItCites()
    {
        string[] rows = [.. Read("README.md").Split('\n').Where(line => line.StartsWith('|') && line.Contains(" dB"))];

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            string source = Read(Link().Match(row).Groups["file"].Value);
            Assert.All(Decibels().Matches(row), figure => Assert.Contains(figure.Value, source));
        });
    }

    [Fact]
    public void EveryCommandLineParses()
    {
        (string Page, string Line)[] found = [.. PageNames.SelectMany(page =>
            CommandLine().Matches(Read(page)).Select(match => (page, match.Groups["line"].Value)))];

        Assert.All(Tool.Root().Subcommands, command =>
            Assert.Contains(found, each => each.Line.StartsWith(command.Name, StringComparison.Ordinal)));
        Assert.All(found, each =>
        {
            string[] words = [.. CommandLineParser.SplitCommandLine(Aside().Replace(each.Line, ""))];

            // A command's name alone is a mention of it, and need not be complete.
            Usage.Check(Tool.Parse(words is [string name] && name[0] != '-' ? [name, "--help"] : words));
        });
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void EveryOptionThatAPageNamesExists(string page) =>
        Assert.Empty(OptionMention().Matches(Read(page)).Select(match => match.Value)
            .Except(OptionsOf(Tool.Root()).SelectMany(option => option.Aliases.Append(option.Name)))
            .Except(ForeignOptions));

    [Fact]
    public void EveryOptionIsOnSomePage() =>
        Assert.Empty(OptionsOf(Tool.Root()).Select(option => option.Name)
            .Except(PageNames.SelectMany(page => OptionName().Matches(Read(page))).Select(match => match.Value)));

    private static IEnumerable<Option> OptionsOf(Command command) =>
        command.Options.Concat(command.Subcommands.SelectMany(OptionsOf));

    private static IEnumerable<string> FilesOf(string folder, string pattern) =>
        Directory.GetFiles(Path.Combine(Root, folder), pattern).Select(NameOf).Order();

    private static IEnumerable<(string File, string Anchor)> LinksOf(string page) =>
        from link in Link().Matches(Fenced().Replace(Read(page), ""))
        let file = link.Groups["file"].Value
        select (file == "" ? page : NameOf(Path.Combine(Root, page, "..", file)), link.Groups["anchor"].Value);

    /// <summary>The anchors that GitHub gives to a page's headings.</summary>
    private static IEnumerable<string> AnchorsOf(string page) =>
        Fenced().Replace(Read(page), "").Split('\n').Where(line => line.StartsWith('#')).Select(heading =>
            string.Concat(heading.TrimStart('#').Trim().ToLowerInvariant().Replace(' ', '-')
                .Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_')));

    [GeneratedRegex("^```.*?^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();

    [GeneratedRegex(@"\]\((?<file>[^):#]*)(#(?<anchor>[^)]*))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"\d+\.\d\d")]
    private static partial Regex Decibels();

    /// <summary>The tool's arguments: in backticks, or on a line of code, also after a prompt or launcher.</summary>
    [GeneratedRegex(
        @"(`|^ *(\$ |(mpirun|srun) .* )?)cosparse (?!\w+ checkpoint \d)(?<line>[^`\n]+)", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    /// <summary>An optional part of a synopsis, a comment or a redirection.</summary>
    [GeneratedRegex(@"\[[^\]]*\]| [#>|].*")]
    private static partial Regex Aside();

    [GeneratedRegex("(?<=`)--[a-z][a-z0-9-]*")]
    private static partial Regex OptionMention();

    [GeneratedRegex("--[a-z][a-z0-9-]*")]
    private static partial Regex OptionName();
}
