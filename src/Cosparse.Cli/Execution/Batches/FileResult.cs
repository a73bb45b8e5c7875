namespace Cosparse.Cli;

internal enum FileStatus
{
    Written,
    Skipped,
    Failed,
}

/// <summary>What became of one file of a batch.</summary>
/// <param name="Status">How it ended.</param>
/// <param name="Json">Its entry in the report.</param>
internal sealed record FileResult(FileStatus Status, string Json)
{
    public static Serializer<FileResult> Serializer { get; } = new((writer, result) => result.Write(writer), Read);

    /// <summary>The warnings of a file that is written.</summary>
    public IReadOnlyList<Notice> Warnings { get; init; } = [];

    /// <summary>The error of a file that failed.</summary>
    public string Error { get; init; } = "";

    public bool IsUnconverged { get; init; }

    /// <summary>Whether it failed for want of room, as the files after it would.</summary>
    public bool IsDiskFull { get; init; }

    private static FileResult Read(BinaryReader reader) => new((FileStatus)reader.ReadByte(), reader.ReadString())
    {
        Warnings = reader.ReadNotices(),
        Error = reader.ReadString(),
        IsUnconverged = reader.ReadBoolean(),
        IsDiskFull = reader.ReadBoolean(),
    };

    private void Write(BinaryWriter writer)
    {
        writer.Write((byte)Status);
        writer.Write(Json);
        writer.WriteNotices(Warnings);
        writer.Write(Error);
        writer.Write(IsUnconverged);
        writer.Write(IsDiskFull);
    }
}
