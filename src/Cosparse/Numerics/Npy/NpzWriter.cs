using System.IO.Compression;

namespace Cosparse.Numerics;

/// <summary>Writes NumPy's npz format, uncompressed as <c>numpy.savez</c> does. Disposing ends the archive.</summary>
internal sealed class NpzWriter(Stream stream) : IDisposable
{
    /// <summary>The earliest date that zip can hold stands in for the time of writing, so that bytes repeat.</summary>
    private static readonly DateTimeOffset NoDate = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly ZipArchive _archive = new(stream, ZipArchiveMode.Create, leaveOpen: true);

    public void Add(string name, NdArray array)
    {
        using Stream entry = Create(name);
        NpyCodec.Write(entry, array);
    }

    public void Add(string name, string text)
    {
        using Stream entry = Create(name);
        NpyCodec.WriteText(entry, text);
    }

    public void Dispose() => _archive.Dispose();

    private Stream Create(string name)
    {
        ZipArchiveEntry entry = _archive.CreateEntry(name + ".npy", CompressionLevel.NoCompression);
        entry.LastWriteTime = NoDate;
        return entry.Open();
    }
}
