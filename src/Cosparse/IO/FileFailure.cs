namespace Cosparse.IO;

/// <summary>Rewords the system's errors, which name absolute and temporary paths, around the caller's path.</summary>
internal static class FileFailure
{
    public static IOException Describe(string path, string participle, Exception error) =>
        new($"{path}: The file cannot be {participle}: {CauseOf(error)}.", error);

    public static string CauseOf(Exception error) => error switch
    {
        UnauthorizedAccessException => "permission is denied",
        DirectoryNotFoundException => "its folder does not exist",
        PathTooLongException => "its name is too long",
        _ => error.Message.Split(" : '")[0].TrimEnd('.'),
    };
}
