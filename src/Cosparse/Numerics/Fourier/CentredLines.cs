namespace Cosparse.Numerics;

/// <summary>
/// The unitary transform of complex lines of one length, with frequency zero and the origin at length / 2. An instance
/// serves one thread.
/// </summary>
internal sealed class CentredLines(int length)
{
    private readonly Fft<float> _fft = new(new(length));
    private readonly float[] _line = new float[2 * length];

    /// <summary>Where the middle part of an axis starts, if its centre is to stay at size / 2.</summary>
    public static int StartOfMiddle(int size, int kept) => (size / 2) - (kept / 2);

    /// <summary>Transforms a line in place.</summary>
    public void Forward(ComplexPlanes<float> line) => Transform(line, isInverse: false);

    /// <inheritdoc cref="Forward"/>
    public void Inverse(ComplexPlanes<float> line) => Transform(line, isInverse: true);

    private static void Rotate(ReadOnlySpan<float> source, int first, Span<float> target)
    {
        source[first..].CopyTo(target);
        source[..first].CopyTo(target[^first..]);
    }

    private void Transform(ComplexPlanes<float> line, bool isInverse)
    {
        var own = ComplexPlanes<float>.Of(_line);
        Rotate(line.Real, length / 2, own.Real);
        Rotate(line.Imaginary, length / 2, own.Imaginary);
        if (isInverse)
        {
            _fft.Inverse(_line, _line);
        }
        else
        {
            _fft.Forward(_line, _line);
        }

        Rotate(own.Real, length - (length / 2), line.Real);
        Rotate(own.Imaginary, length - (length / 2), line.Imaginary);
    }
}
