namespace Cosparse.IO;

/// <summary>The files that some data came from, which a refusal of those data names.</summary>
/// <param name="File">The main one; null for arrays in memory.</param>
/// <param name="Others">Those that go with it, such as a mask's or a trajectory's.</param>
internal sealed record Origin(string? File, params string?[] Others)
{
    public Origin With(params string?[] others) => new(File, [.. Others, .. others]);

    /// <summary>Runs a step, and puts the files' names before what it refuses.</summary>
    /// <param name="step">The step.</param>
    /// <param name="part">The part of the main file that it works on, such as "page 3".</param>
    public T Naming<T>(Func<T> step, string? part = null)
    {
        try
        {
            return step();
        }
        catch (InvalidInputException error) when ((File ?? part) is not null)
        {
            string?[] names = [File, part, .. Others];
            throw new InvalidInputException(string.Join(", ", names.OfType<string>().Distinct()), error);
        }
    }

    public InvalidInputException Refusal(string cause) => new(File is null ? cause : $"{File}: {cause}");
}
