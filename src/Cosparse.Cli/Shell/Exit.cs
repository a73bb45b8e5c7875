namespace Cosparse.Cli;

/// <summary>The exit code for each way that a run can end.</summary>
internal static class Exit
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    /// <summary>The exit code for an error, and what to tell the user of it.</summary>
    public static (int Code, string Message) Explain(Exception error) => error switch
    {
        OperationCanceledException => (Interrupted, "Interrupted."),
        InvalidInputException or InvalidDataException or IOException => (BadInput, Remedies.MessageOf(error)),
        ExitException failure => (failure.Code, failure.Message),
        OutOfMemoryException => (Failure, "There is not enough memory for this problem."),
        _ => (Failure, $"Internal error: {error.GetBaseException().Message}"),
    };
}

/// <summary>A failure that knows its exit code.</summary>
internal abstract class ExitException(int code, string message) : Exception(message)
{
    public int Code => code;
}
