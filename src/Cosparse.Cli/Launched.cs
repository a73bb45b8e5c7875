namespace Cosparse.Cli;

/// <summary>Runs the tool as a whole process, which an MPI launcher may have started beside others.</summary>
internal static class Launched
{
    public static int Run(string[] arguments, Terminal terminal, CancellationToken interruption)
    {
        Ranks? ranks = null;
        try
        {
            var launch = Launch.Of(arguments);
            if (!launch.IsShared)
            {
                return Tool.Run(arguments, terminal, new(Note: launch.Note), interruption);
            }

            ranks = Ranks.Join(arguments, interruption);
            if (!ranks.HaveOneCommand)
            {
                ranks.Leave();
                string? note = ranks.IsRoot ? "Each rank worked alone, as their commands or folders differ." : null;
                return Tool.Run(arguments, terminal, new(Processors: ranks.Processors, Note: note), interruption);
            }

            return ranks.IsRoot ? Lead(arguments, terminal, ranks) : Serve(arguments, ranks);
        }
        catch (Exception error)
        {
            int code = Tool.Fail(error, terminal);
            ranks?.Abort(code);
            return code;
        }
        finally
        {
            ranks?.Dispose();
        }
    }

    private static int Lead(string[] arguments, Terminal terminal, Ranks ranks)
    {
        int code = Tool.Run(arguments, terminal, new(ranks, ranks.Processors), ranks.Cancellation);
        if (code != Exit.Success && ranks.Transport.Loss is not null)
        {
            ranks.Abort(code);
            return code;
        }

        ranks.Leave();
        return code;
    }

    /// <summary>A worker ends well in any case, or the launcher might kill rank 0 before that has told why.</summary>
    private static int Serve(string[] arguments, Ranks ranks)
    {
        try
        {
            var silence = new Terminal(TextWriter.Null, TextWriter.Null);
            Tool.Execute(arguments, silence, new(ranks, ranks.Processors), ranks.Cancellation);
        }
        catch (Exception error)
        {
            (int code, string message) = Exit.Explain(error);
            ranks.ReportFailure(code, message);
        }

        ranks.Leave();
        return Exit.Success;
    }
}
