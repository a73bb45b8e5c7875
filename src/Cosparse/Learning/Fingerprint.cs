using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Cosparse.Learning;

/// <summary>A short name for what a model was learned from, by which a checkpoint is matched to its run.</summary>
internal sealed class Fingerprint : IDisposable
{
    private readonly IncrementalHash _hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public static string Of(ReadOnlySpan<float> values)
    {
        using var fingerprint = new Fingerprint();
        fingerprint.Add(values);
        return fingerprint.ToString();
    }

    public void Add(ReadOnlySpan<float> values) => _hash.AppendData(MemoryMarshal.AsBytes(values));

    public override string ToString() => Convert.ToHexStringLower(_hash.GetCurrentHash(), 0, 16);

    public void Dispose() => _hash.Dispose();
}
