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

    public NdArray Read(string name)
    {
        ZipArchiveEntry entry = Find(name);
        using Stream stream = entry.Open();
        using var summed = new Crc32Stream(stream);
        NdArray array = NpyCodec.Read(summed, Math.Min(entry.Length, FileLimits.Inflated(entry.CompressedLength)));
        return summed.Checksum == entry.Crc32
            ? array
            : throw new InvalidDataException($"The array '{name}' is damaged: its checksum is wrong.");
    }

    /// <summary>The string stored under a name; null if something else is.</summary>
    public string? ReadText(string name)
    {
        using Stream stream = Find(name).Open();
        return NpyCodec.ReadText(stream);
    }

    private ZipArchiveEntry Find(string name)
    {
        ZipArchiveEntry entry = _entries.GetValueOrDefault(name)
            ?? throw new InvalidDataException($"The archive lacks the array '{name}'.");
        FileLimits.RequireBytes(entry.CompressedLength, _length);
        return entry;
    }
}
