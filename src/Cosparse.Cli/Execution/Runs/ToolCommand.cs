using System.CommandLine;
using System.Diagnostics;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>What every command shares: the common options, and how a result is delivered.</summary>
internal abstract class ToolCommand : Command
{
    private readonly Option<bool> _json = new("--json") { Description = "Print one JSON object on standard output." };
    private readonly Option<bool> _quiet = new("--quiet") { Description = "Show no progress and no summary." };
    private readonly ValueOption _plot = new("--plot", "FILE", "Draw the result in a .png or .svg file.");
    private readonly ValueOption _threads = new("--threads", "N", "The most threads to use. Default: all processors.");
    private readonly ValueOption _seed = new("--seed", "N", "The seed of any random choice. Default: 0.");

    protected ToolCommand(string name, string description)
        : base(name, description)
    {
    }

    /// <summary>Command lines for the help, without the tool's name. The main help shows the first.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>The fixed words that its argument takes, if it is no file.</summary>
    public virtual IEnumerable<string> ArgumentWords => [];

    /// <summary>Runs the command, delivers its outcome, and returns the exit code.</summary>
    public int Execute(ParseResult parsed, Terminal terminal, RankContext context, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        Ranks? ranks = context.Ranks;
        bool sharesWork = (ranks is not null || context.Note is not null) && SharesWork(parsed);
        if (!sharesWork)
        {
            ranks?.RetireWorker();
        }

        Parallelism.MaxThreads = _threads.Integer(parsed, least: 1)
            ?? (ranks is { AreSpent: true } ? null : context.Processors) ?? Environment.ProcessorCount;
        bool isQuiet = parsed.GetValue(_quiet), isJson = parsed.GetValue(_json);
        var outputs = new Outputs { Inputs = new(parsed), AreAnothers = ranks is { IsRoot: false } };
        if (_plot.Text(parsed) is string path)
        {
            outputs.ReservePlot(path);
        }

        Outcome outcome;
        using (ProgressBar? bar = terminal.IsInteractive && !isQuiet ? new(terminal.Error) : null)
        {
            int seed = _seed.Integer(parsed, least: 0) ?? 0;
            outcome = ReadingNotes.Around(() =>
                Run(new Invocation(parsed, outputs, seed, bar, cancellation) { IsJson = isJson, Ranks = ranks }));
        }

        ranks?.RetireWorker();
        outcome = outcome with { Warnings = [.. Contradictions.In(parsed), .. outcome.Warnings] };
        if (outcome.ExitCode == Exit.Success)
        {
            if (outputs.Plot is string plot)
            {
                outputs.Add(plot, outcome.Draw());
            }

            outcome = outputs.Commit(outcome, cancellation);
        }

        if (ranks is not null)
        {
            outcome.Report.Add("ranks", ranks.Threads?.Count ?? 1);
        }

        double seconds = Math.Round(Stopwatch.GetElapsedTime(start).TotalSeconds, 4);
        Notice[] warnings = Remedies.AddTo(outcome.Warnings, this);
        outcome.Report.Complete(seconds, warnings);
        terminal.Print(isJson ? [outcome.Report.ToString()] : outcome.Answer());
        string[] drawn = outputs.Plot is null || outcome.ExitCode != Exit.Success ? [] : [$"Drew {outputs.Plot}."];
        string[] notes = ranks is not null ? [ranks.Summary] : sharesWork && context.Note is string note ? [note] : [];
        Tell(terminal, "", isQuiet ? [] : [.. outcome.Summary(), .. drawn, .. notes]);
        Tell(terminal, "cosparse: warning: ", Notice.TextsOf(warnings));
        Tell(terminal, "cosparse: ", outcome.Errors);
        return outcome.ExitCode;
    }

    /// <summary>Whether every rank runs the command, which hands them <see cref="Jobs"/>; or only rank 0.</summary>
    protected virtual bool SharesWork(ParseResult parsed) => false;

    /// <summary>Adds the command's own options, and after them the common ones.</summary>
    protected void AddOptions(params Option[] own)
    {
        foreach (Option option in (Option[])[.. own, _json, _plot, _threads, _seed, _quiet])
        {
            Add(option);
        }
    }

    protected abstract Outcome Run(Invocation invocation);

    private static void Tell(Terminal terminal, string prefix, IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            terminal.Tell(prefix + line);
        }
    }
}
