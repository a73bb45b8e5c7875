using System.IO.Compression;

namespace Cosparse.Numerics;

/// <summary>Reads NumPy's npz format: a zip archive with one npy file for each name.</summary>
internal sealed class NpzReader
{
    private const string Suffix = ".npy";

    private readonly Dictionary<string, ZipArchiveEntry> _entries = [];
    private readonly long _length;

    /// <summary>Opens the archive in a seekable stream, which remains the caller's to close.</summary>
    public NpzReader(Stream stream)
    {
        _length = stream.Length;
        try
        {
            foreach (ZipArchiveEntry entry in new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true).Entries)
            {
                if (entry.FullName.EndsWith(Suffix, StringComparison.Ordinal))
                {
                    _entries[entry.FullName[..^Suffix.Length]] = entry;
                }
            }
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException("The zip archive is truncated or damaged.", error);
        }
    }

    public IReadOnlyCollection<string> Names => _entries.Keys;

    public bool HoldsNumbers(string name)
    {
        using Stream stream = Find(name).Open();
        return NpyCodec.HoldsNumbers(NpyHeader.Read(stream));
    }

    /// <summary>The most bytes that reading an array can take.</summary>
    public long SizeOf(string name) => SizeOf(Find(name));

    public NdArray Read(string name) => Checked(name, stream => NpyCodec.Read(stream, SizeOf(name)));

    /// <summary>The string stored under a name; null if something else is.</summary>
    public string? ReadText(string name) => Checked(name, NpyCodec.ReadText);

    private static long SizeOf(ZipArchiveEntry entry) =>
        Math.Min(entry.Length, FileLimits.Inflated(entry.CompressedLength));

    private T Checked<T>(string name, Func<Stream, T> read)
    {
        ZipArchiveEntry entry = Find(name);
        using Stream stream = entry.Open();
        using var summed = new Crc32Stream(stream);
        T content = read(summed);
        return content is null || summed.Checksum == entry.Crc32
            ? content
            : throw new InvalidDataException($"The array '{name}' is damaged: its checksum is wrong.");
    }

    private ZipArchiveEntry Find(string name)
    {
        ZipArchiveEntry entry = _entries.GetValueOrDefault(name)
            ?? throw new InvalidDataException($"The archive lacks the array '{name}'.");
        FileLimits.RequireBytes(entry.CompressedLength, _length);
        return entry;
    }
}
