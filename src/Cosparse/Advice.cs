namespace Cosparse;

/// <summary>
/// The last part of an error's message, which says what to do. It travels with the error, so that a front end can put
/// its own in its place, in terms of its own options.
/// </summary>
/// <param name="Code">What is amiss.</param>
/// <param name="Text">What a caller of the library can do about it; empty if the cause says all.</param>
/// <param name="Choices">The values of a setting that would mend it.</param>
internal sealed record Advice(string Code, string Text = "", params string[] Choices)
{
    /// <summary>The advice of an error, or of one that it wraps to name a file.</summary>
    public static Advice? In(Exception? error) =>
        error is null ? null : error.Data[nameof(Advice)] as Advice ?? In(error.InnerException);

    public InvalidInputException ToInvalidInput(string cause) => Attached(new InvalidInputException(After(cause)));

    public InvalidDataException ToInvalidData(string cause) => Attached(new InvalidDataException(After(cause)));

    /// <summary>An error's message without this advice.</summary>
    public string CauseIn(string message) =>
        message.EndsWith(Text, StringComparison.Ordinal) ? message[..^Text.Length].TrimEnd() : message;

    private string After(string cause) => Text == "" ? cause : $"{cause} {Text}";

    private T Attached<T>(T error)
        where T : Exception
    {
        error.Data[nameof(Advice)] = this;
        return error;
    }
}
