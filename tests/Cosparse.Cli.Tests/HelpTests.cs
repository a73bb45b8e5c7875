using System.CommandLine;
using System.CommandLine.Parsing;

namespace Cosparse.Cli.Tests;

/// <summary>How the tool explains itself: help, version, suggestions and completion.</summary>
public sealed class HelpTests : ToolTest
{
    public static TheoryData<string> Commands => [.. Tool.Root().Subcommands.Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public void EveryHelpEndsWithExamplesThatParse(string name)
    {
        string[] examples = Run($"{name} --help").Output.Split("Examples:")[1]
            .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        Assert.NotEmpty(examples);
        Assert.Contains(examples[0], Run("").Output);
        Assert.All(examples, example =>
        {
            string[] words = [.. CommandLineParser.SplitCommandLine(example).TakeWhile(word => word[0] != '>')];
            ParseResult parsed = Tool.Parse(words[1..]);
            Usage.Check(parsed);
            Assert.Equal(("cosparse", name), (words[0], parsed.CommandResult.Command.Name));
        });
    }

    [Fact]
    public void NoCommandHasAnOptionTwice() => Assert.All(Tool.Root().Subcommands, command =>
        Assert.Distinct(command.Options.SelectMany(option => option.Aliases.Append(option.Name))));

    [Theory]
    [InlineData("help", "--help")]
    [InlineData("help mri", "mri --help")]
    [InlineData("help denois", "denois")]
    public void HelpIsAlsoACommand(string line, string same) => Assert.Equal(Run(same), Run(line));

    [Fact]
    public async Task TheVersionIsThePackages()
    {
        using var tool = new ToolProcess(Folder, [.. ToolProcess.Command, "--version"]);
        Assert.Equal(Release.Version, (await tool.End()).Output.Trim());
    }

    [Theory]
    [InlineData("denosie a.png", "no command 'denosie'. Did you mean 'denoise'?")]
    [InlineData("Phase", "Did you mean 'phase'?")]
    [InlineData("--verison", "Did you mean '--version'?")]
    [InlineData("denoise a.png --sigam 3 -o b.png", "no option '--sigam'. Did you mean '--sigma'?")]
    [InlineData("denoise a.png -sigma 3 -o b.png", "Did you mean '--sigma'?")]
    [InlineData("denoise a.png --thread=3 -o b.png", "Did you mean '--threads'?")]
    [InlineData("denoise a.png --out b.png", "Did you mean '--output'?")]
    [InlineData("phase --solver gpa -o ./a.csv", "Did you mean 'gap'?")]
    [InlineData("reproduce nam-fantom", "Did you mean 'nam-phantom'?")]
    [InlineData("zebra", "no command 'zebra'. See")]
    public void AMistypedNameGetsASuggestion(string line, string message)
    {
        Ending ending = Run(line);
        Assert.Equal(2, ending.Code);
        Assert.Contains(message, ending.Error);
    }

    [Theory]
    [InlineData("_den", "denoise")]
    [InlineData("_--v", "--version")]
    [InlineData("_--sig denoise a.png", "--sigma")]
    [InlineData("_icde recover --solver", "icde-l1 icde-l2")]
    [InlineData("_ learn --kind", "goal cascade camera")]
    [InlineData("_ recover --loss", "gaussian robust poisson clipped sign magnitude")]
    [InlineData("_ denoise --model", "")]
    [InlineData("_g denoise --model", "goal")]
    [InlineData("_nam-pha reproduce --full", "nam-phase nam-phantom")]
    [InlineData("_ reproduce -o", "")]
    [InlineData("_ denoise", "")]
    [InlineData("_-- zebra", "")]
    public void CompletionOffersWhatMayFollowAndLeavesFilesToTheShell(string question, string offers) =>
        Assert.Equal(offers, Run($"__complete {question}").Output.ReplaceLineEndings(" ").Trim());

    [Fact]
    public async Task BashCompletesWithTheScript()
    {
        ToolProcess.RequireOutsidePrograms();
        File.WriteAllText(Folder["script"], Run("completion bash").Output);
        const string Session = """
            cosparse() { dotnet "$0" "$@"; }
            . ./script
            COMP_WORDS=(cosparse denoise 'a b.png' --sk) COMP_CWORD=3
            $(complete -p cosparse | sed 's/.*-F \([^ ]*\).*/\1/') cosparse --sk 'a b.png'
            echo "${COMPREPLY[@]}"
            """;
        using var bash = new ToolProcess(Folder, ["bash", "-c", Session, ToolProcess.Command[1]]);
        Assert.Equal("--skip-existing\n", (await bash.End()).Output);
    }
}
