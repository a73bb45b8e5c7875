using System.CommandLine;
using System.CommandLine.Help;

namespace Cosparse.Cli;

/// <summary>The command line as a whole: its commands, and the exit code for each way that a run can end.</summary>
internal static class Tool
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static string Release => typeof(Tool).Assembly.GetName().Version!.ToString(3);

    /// <summary>Runs a command line in a process that works alone.</summary>
    public static int Run(string[] arguments, Terminal terminal, CancellationToken cancellation) =>
        Run(arguments, terminal, new(), cancellation);

    public static int Run(string[] arguments, Terminal terminal, Company company, CancellationToken cancellation)
    {
        try
        {
            int code = Execute(arguments, terminal, company, cancellation);
            terminal.RequireDelivered();
            return code;
        }
        catch (Exception error)
        {
            return Fail(error, terminal);
        }
    }

    /// <summary>Runs a command line, and throws what goes wrong.</summary>
    public static int Execute(string[] arguments, Terminal terminal, Company company, CancellationToken cancellation)
    {
        if (arguments is [Completion.Question, ['_', .. string word], .. string[] before])
        {
            terminal.Print(Completion.Offers(Root(), word, before));
            return Success;
        }

        ParseResult parsed = Parse(arguments);
        if (parsed.Action is not HelpAction)
        {
            Usage.Check(parsed);
        }

        return parsed.Action is null && parsed.CommandResult.Command is ToolCommand command
            ? command.Execute(parsed, terminal, company, cancellation)
            : Describe(parsed, terminal);
    }

    /// <summary>Tells the user of an error, and returns its exit code.</summary>
    public static int Fail(Exception error, Terminal terminal)
    {
        (int code, string message) = Explain(error);
        terminal.Tell($"cosparse: {message}");
        return code;
    }

    /// <summary>The exit code for an error, and what to tell the user of it.</summary>
    public static (int Code, string Message) Explain(Exception error) => error switch
    {
        OperationCanceledException => (Interrupted, "Interrupted."),
        InvalidInputException or InvalidDataException or IOException => (BadInput, Remedies.MessageOf(error)),
        RankException failure => (failure.Code, failure.Message),
        OutOfMemoryException => (Failure, "There is not enough memory for this problem."),
        _ => (Failure, $"Internal error: {error.GetBaseException().Message}"),
    };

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
