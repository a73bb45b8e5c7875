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
internal sealed record FileResult(FileStatus Status, string Json) : IParcel<FileResult>
{
    /// <summary>The warnings of a file that is written, or the error of one that failed.</summary>
    public IReadOnlyList<string> Messages { get; init; } = [];

    public bool IsUnconverged { get; init; }

    /// <summary>Whether it failed for want of room, as the files after it would.</summary>
    public bool IsDiskFull { get; init; }

    public static FileResult Read(BinaryReader reader) => new((FileStatus)reader.ReadByte(), reader.ReadString())
    {
        Messages = reader.ReadTexts(),
        IsUnconverged = reader.ReadBoolean(),
        IsDiskFull = reader.ReadBoolean(),
    };

    public void Write(BinaryWriter writer)
    {
        writer.Write((byte)Status);
        writer.Write(Json);
        writer.WriteTexts(Messages);
        writer.Write(IsUnconverged);
        writer.Write(IsDiskFull);
    }
}
