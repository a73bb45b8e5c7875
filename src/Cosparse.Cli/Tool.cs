using System.CommandLine;
using System.CommandLine.Help;

namespace Cosparse.Cli;

/// <summary>The command line as a whole: its commands, and how one is found and run.</summary>
internal static class Tool
{
    /// <summary>Runs a command line in a process that works alone.</summary>
    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation) =>
        Run(arguments, terminal, new(), cancellation);

    public static int Run(string[] arguments, Terminal terminal, RankContext context, CancellationToken cancellation)
    {
        try
        {
            int code = Execute(arguments, terminal, context, cancellation);
            terminal.RequireDelivered();
            return code;
        }
        catch (Exception error)
        {
            return Fail(error, terminal);
        }
    }

    /// <summary>Runs a command line, and throws what goes wrong.</summary>
    public static int Execute(
        string[] arguments, Terminal terminal, RankContext context, CancellationToken cancellation)
    {
        if (arguments is [Completion.Question, ['_', .. string word], .. string[] before])
        {
            terminal.Print(Completion.Offers(Root(), word, before));
            return Exit.Success;
        }

        ParseResult parsed = Parse(arguments);
        if (parsed.Action is not HelpAction)
        {
            Usage.Check(parsed);
        }

        return parsed.Action is null && parsed.CommandResult.Command is ToolCommand command
            ? command.Execute(parsed, terminal, context, cancellation)
            : Describe(parsed, terminal);
    }

    /// <summary>Tells the user of an error, and returns its exit code.</summary>
    public static int Fail(Exception error, Terminal terminal)
    {
        (int code, string message) = Exit.Explain(error);
        terminal.Tell($"cosparse: {message}");
        return code;
    }

    public static ParseResult Parse(string[] arguments)
    {
        // With these on, a file named @x and a value such as -h:1 would be taken for something else.
        var literal = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        string[] words = arguments switch
        {
            [] or ["help"] => ["--help"],
            ["help", string name] when Root().Subcommands.Any(command => command.Name == name) => [name, "--help"],
            ["help", string name] => [name],
            _ => arguments,
        };
        return Root().Parse(words, literal);
    }

    /// <summary>All commands. A RootCommand would take its name from the assembly.</summary>
    public static Command Root() =>
        new("cosparse", "Recovers signals from incomplete or noisy measurements.")
        {
            new HelpOption(),
            new VersionOption(),
            new DemoCommand(),
            new RecoverCommand(),
            new DenoiseCommand(),
            new InpaintCommand(),
            new UpscaleCommand(),
            new DeblurCommand(),
            new MriCommand(),
            new CtCommand(),
            new TrendCommand(),
            new LearnCommand(),
            new InspectCommand(),
            new CompareCommand(),
            new ConvertCommand(),
            new PhaseCommand(),
            new ReproduceCommand(),
            new CompletionCommand(),
        };

    /// <summary>Prints the help or the version.</summary>
    private static int Describe(ParseResult parsed, Terminal terminal)
    {
        int code = parsed.Invoke(new() { Output = terminal.Output, ProcessTerminationTimeout = null });
        if (parsed.Action is HelpAction)
        {
            IEnumerable<string> examples = parsed.CommandResult.Command is ToolCommand command
                ? command.Examples
                : parsed.CommandResult.Command.Subcommands.Cast<ToolCommand>().Select(each => each.Examples[0]);
            terminal.Print(["Examples:", .. examples.Select(example => $"  cosparse {example}")]);
        }

        return code;
    }
}
