using System.CommandLine;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>The options that make M a convolution.</summary>
internal sealed class BlurOptions
{
    // The word for each of the library's boundaries, with the default first.
    private static readonly string[] Words = ["open", "periodic", "mirror", "zero"];
    private static readonly Boundary[] Boundaries = [Boundary.Valid, Boundary.Periodic, Boundary.Mirror, Boundary.Zero];

    private readonly ValueOption _psf = new(
        "--psf",
        "K",
        "M is a convolution, and x has the shape of Y. K is a kernel's file, gaussian:STD, or a deviation for each " +
        "axis, as in gaussian:3,1,1.")
    {
        Words = ["gaussian"],
        IsOpen = true,
    };

    private readonly ValueOption _boundary = new(
        "--boundary",
        "B",
        "What lies past the ends of x under --psf: open (default; it is unknown), periodic, mirror or zero.")
    {
        Words = Words,
    };

    public Option[] All => [_psf, _boundary];

    public IEnumerable<string> Sources(ParseResult parsed) =>
        _psf.Text(parsed) is string text && !IsGaussian(text) ? [text] : [];

    /// <summary>The blur of data of this shape; null if none is given.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="data">The shape of one right-hand side, which may be a picture with channels.</param>
    /// <param name="mayHaveChannels">False if it is known not to be.</param>
    public Blurring? Read(ParseResult parsed, Shape data, bool mayHaveChannels)
    {
        if (_psf.Text(parsed) is not string text)
        {
            return _boundary.Text(parsed) is null ? null : throw new InvalidInputException("--boundary needs --psf.");
        }

        Boundary boundary = Boundaries[Array.IndexOf(Words, _boundary.Choice(parsed))];
        Shape plane = mayHaveChannels && Pictures.HasChannels(data) ? new(data.Sizes[..2]) : data;
        NdArray<double> kernel =
            IsGaussian(text) ? Gaussian(text, plane, data) : Input.Read(text).As(k => Kernel(text, k));

        // A kernel with three axes makes the data a thin volume, and a vector of either orientation suits a vector.
        Shape shape = kernel.Shape.Rank > plane.Rank && kernel.Shape.Squeezed().Rank > 1 ? data : plane;
        return Input.Concerning([text], () => new Blurring(shape, Aligned(kernel, shape), boundary));
    }

    private static bool IsGaussian(string text) => text.Split(':')[0] == "gaussian";

    // A picture's levels have no unit, so they are scaled to keep the brightness. Any other array is used as it is.
    private static NdArray<double> Kernel(string source, NdArray array)
    {
        if (!OutputDepth.IsForPictures(source) || array.IsComplex)
        {
            return LinearOperator.Finite<double>(array, "kernel");
        }

        NdArray<double> kernel = LinearOperator.Finite<double>(
            Pictures.HasChannels(array.Shape) && Intensity.WhiteOf(array) is not null
                ? Pictures.Brightness(array)
                : array.ConvertTo<double>(),
            "kernel");
        double sum = Vectors<double>.Sum(kernel.Values);
        Vectors<double>.Scale(
            sum > 0 ? 1 / sum : throw new InvalidInputException("A picture of a kernel must have a sum above zero."),
            kernel.Values,
            kernel.Values);
        return kernel;
    }

    /// <summary>The kernel with as many axes as x. Those that it lacks come first, as in NumPy.</summary>
    private static NdArray<double> Aligned(NdArray<double> kernel, Shape shape)
    {
        Shape own = kernel.Shape.Rank > shape.Rank ? kernel.Shape.Squeezed() : kernel.Shape;
        if (own.Rank > shape.Rank || Vectors<double>.MaxAbs(kernel.Values) == 0)
        {
            throw new InvalidInputException(own.Rank > shape.Rank
                ? $"The kernel, of {kernel.Shape}, has more axes than the data, of {shape}."
                : "The kernel is empty, or zero everywhere.");
        }

        return kernel.Reshape(own.Squeezed().Rank == 1 && shape.Squeezed().Rank == 1 && shape.Count > 1
            ? new([.. shape.Sizes.ToArray().Select(size => size > 1 ? own.Count : 1)])
            : new([.. Enumerable.Repeat(1, shape.Rank - own.Rank), .. own.Sizes]));
    }

    private NdArray<double> Gaussian(string text, Shape plane, Shape data)
    {
        double[] deviations = Array.ConvertAll(
            text.Split(':', 2) is [_, string list] ? list.Split(',') : [""],
            word => ValueOption.TryParseNumber(word, out double deviation) && deviation >= 0
                ? deviation
                : throw _psf.Invalid(text, "a deviation of zero or more in samples, as in gaussian:1.5"));
        if (deviations is [double alike])
        {
            deviations = [.. plane.Sizes.ToArray().Select(size => size > 1 ? alike : 0)];
        }

        return deviations.Length == plane.Rank || deviations.Length == data.Rank
            ? PointSpread.Gaussian(deviations)
            : throw _psf.Invalid(text, $"one deviation, or one for each axis of {plane}");
    }
}
