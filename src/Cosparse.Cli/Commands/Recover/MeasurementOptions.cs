using System.CommandLine;
using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli;

/// <summary>The options that give M.</summary>
internal sealed class MeasurementOptions
{
    private readonly ValueOption _matrix = new("--matrix", "F", "M as a matrix: dense or sparse, real or complex.");

    private readonly ValueOption _mask = new(
        "--fourier-mask",
        "F",
        "Y is a centred, orthonormal spectrum, sampled where F is not zero. By default M is the identity.");

    private readonly ValueOption _shape = new("--shape", "HxW", "The shape of x under --matrix, in row-major order.");

    public Option[] All => [_matrix, _mask, _shape];

    public IEnumerable<string> Sources(ParseResult parsed) =>
        (_matrix.Text(parsed) ?? _mask.Text(parsed)) is string source ? [source] : [];

    /// <summary>The shape that <c>--shape</c> gives, if any.</summary>
    public Shape? GivenShape(ParseResult parsed) => _shape.Sizes(parsed);

    /// <summary>M for measurements of this shape; null if none is given.</summary>
    public LinearOperator<T>? Read<T>(ParseResult parsed, Shape data, Action<Notice>? warn = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Shape? shape = GivenShape(parsed);
        return (_matrix.Text(parsed), _mask.Text(parsed)) switch
        {
            (string, string) => throw new InvalidInputException("Give either --matrix or --fourier-mask, not both."),
            (string source, null) => Input.Read(source).As(matrix => LinearOperator.Matrix<T>(matrix, shape)),
            _ when shape is not null =>
                throw new InvalidInputException("--shape needs --matrix. Otherwise x has the shape of the data."),
            (null, string source) => Input.Read(source).As(mask => Sampling<T>(WithoutChannels(mask, data), warn)),
            _ => null,
        };
    }

    private static LinearOperator<T> Sampling<T>(NdArray mask, Action<Notice>? warn)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] samples = Gather<T>.EntriesOf(mask);
        int centre = mask.Shape.Sizes.ToArray().Aggregate(0, (index, size) => (index * size) + (size / 2));
        if (samples[0] == 0 && Array.BinarySearch(samples, centre) < 0)
        {
            warn?.Invoke(new(
                "kspace-off-center",
                "The mask samples its first corner but not its centre, where frequency zero belongs. " +
                "If it is in the FFT's own order, apply fftshift to it and to the data."));
        }

        return FourierSampling.Of<T>(mask);
    }

    /// <summary>Paint programs save masks in colour. One in the shape of the data is a thin volume.</summary>
    private static NdArray WithoutChannels(NdArray mask, Shape data) =>
        Pictures.HasChannels(mask.Shape) && Intensity.WhiteOf(mask) is not null && mask.Shape != data
            ? Pictures.ToMask(mask)
            : mask;
}
