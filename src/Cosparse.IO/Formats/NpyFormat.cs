using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>NumPy's file of one array.</summary>
internal sealed class NpyFormat : IArrayFormat
{
    public string Extension => ".npy";

    public bool Recognizes(ReadOnlySpan<byte> start) => start.StartsWith(NpyHeader.Signature);

    public IReadOnlyList<StoredArray> List(Stream stream) => [new(null, () => NpyCodec.Read(stream, stream.Length))];

    public void Write(Stream stream, NdArray array) => NpyCodec.Write(stream, array);
}
