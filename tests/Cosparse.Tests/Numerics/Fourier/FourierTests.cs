using System.Globalization;
using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Tests.Numerics;

public sealed class FourierTests
{
    /// <summary>Every radix, cuts between and through axes, ragged edges, and primes of each treatment.</summary>
    public static TheoryData<string> Shapes { get; } =
    [
        "1×1", "1×7", "7×1", "2×2", "3×5", "16×16", "17×33", "64×128", "512×24", "230×180", "49×121", "97×20",
        "101×34", "18×214", "19×257", "2×3×4", "5×1×9", "2×40×48", "20×18×17", "32×32×32", "2×3×2×5×4",
        "251", "257", "1000", "1009", "2018", "4096", "3030", "3×1000", "1000×3", "2×1024", "700×20", "1×263×1",
        "4×263", "263×3", "2×263×3",
    ];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void MatchesTheDefinition(string sizes) => CheckBothTypes(Parse(sizes));

    [Fact]
    public void MatchesTheDefinitionAtEveryShortLength()
    {
        CheckBothTypes(new Shape());
        for (int length = 1; length <= 130; length++)
        {
            CheckBothTypes(new Shape(length));
        }
    }

    [Fact]
    public void MatchesTheDefinitionAtEveryWidthOfTheLastTile()
    {
        for (int extra = 0; extra <= 32; extra++)
        {
            CheckBothTypes(new Shape(16 + extra, 48 - extra));
        }
    }

    [Theory]
    [InlineData(1 << 18)]
    [InlineData(100_003)]
    [InlineData(317 * 331)]
    public void TurnsALongToneIntoOneFrequency(int length)
    {
        const long Frequency = 12_345;
        Complex[] tone = [.. Enumerable.Range(0, length).Select(j => Root(-Frequency * j, length))];
        var expected = new Complex[length];
        expected[Frequency] = Math.Sqrt(length);

        double[] x = Planes(tone);
        new Fft<double>(new Shape(length)).Forward(x, x);
        AssertClose(Planes(expected), x);
    }

    [Fact]
    public void IgnoresWhatBorrowedMemoryHeld()
    {
        var shape = new Shape(21, 19);
        var fft = new RealFft<double>(shape);
        double[] x = new SeededRandom(1).Gaussian<double>(shape.Count), half = new double[2 * fft.Count];
        double[] result = new double[x.Length];
        PoisonScratch();
        fft.Forward(x, half);
        PoisonScratch();
        fft.Inverse(half, result);
        AssertClose(x, result);

        static void PoisonScratch()
        {
            for (int length = 16; length <= 8192; length *= 2)
            {
                using Scratch<double> first = new(length), second = new(length);
                first.Span.Fill(double.NaN);
                second.Span.Fill(double.NaN);
            }
        }
    }

    [Fact]
    public void RefusesWrongLengths()
    {
        var shape = new Shape(4, 6);
        var real = new RealFft<float>(shape);
        var filter = new FourierFilter<float>(shape, isComplex: true, new double[24]);
        Assert.Throws<ArgumentOutOfRangeException>(() => new Fft<float>(new Shape(3, 0)));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Fft<float>(shape).Forward(new float[24], new float[48]));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Fft<float>(shape).Inverse(new float[47], new float[48]));
        Assert.Throws<ArgumentOutOfRangeException>(() => real.Forward(new float[24], new float[real.Count]));
        Assert.Throws<ArgumentOutOfRangeException>(() => real.Adjoint(new float[2 * real.Count], new float[23]));
        Assert.Throws<ArgumentOutOfRangeException>(() => real.Locate(24));
        Assert.Throws<ArgumentOutOfRangeException>(() => new FourierFilter<float>(shape, false, new double[23]));
        Assert.Throws<ArgumentOutOfRangeException>(() => filter.Apply(new float[48], new float[24]));
    }

    internal static Shape Parse(string sizes) =>
        new([.. sizes.Split('×').Select(size => int.Parse(size, CultureInfo.InvariantCulture))]);

    private static void CheckBothTypes(Shape shape)
    {
        var random = new SeededRandom(shape.Count);
        Example real = new(shape, isComplex: false, random), complex = new(shape, isComplex: true, random);
        CheckComplex<float>(complex);
        CheckComplex<double>(complex);
        CheckReal<float>(real, random);
        CheckReal<double>(real, random);
    }

    private static void CheckComplex<T>(Example example)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var fft = new Fft<T>(example.Shape);
        CheckMap<T>(fft.Forward, example.Signal, Planes(example.Spectrum));
        CheckMap<T>(fft.Inverse, Planes(example.Spectrum), example.Signal);
        CheckMap<T>(new FourierFilter<T>(example.Shape, true, example.Gain).Apply, example.Signal, example.Filtered);
    }

    private static void CheckReal<T>(Example example, SeededRandom random)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var fft = new RealFft<T>(example.Shape);
        var half = new Complex[fft.Count];
        for (int frequency = 0; frequency < example.Spectrum.Length; frequency++)
        {
            (int index, bool isConjugate) = fft.Locate(frequency);
            Complex value = isConjugate ? Complex.Conjugate(example.Spectrum[frequency]) : example.Spectrum[frequency];
            Assert.True(half[index] == 0 || (half[index] - value).Magnitude < 1e-12);
            half[index] = value;
        }

        CheckMap<T>(fft.Forward, example.Signal, Planes(half));
        CheckMap<T>(fft.Inverse, Planes(half), example.Signal);
        CheckMap<T>(new FourierFilter<T>(example.Shape, false, example.Gain).Apply, example.Signal, example.Filtered);

        T[] x = Convert<T>(example.Signal), y = random.Gaussian<T>(2 * fft.Count), adjoint = new T[x.Length];
        fft.Adjoint(y, adjoint);
        double tolerance = 32 * Vectors<T>.Epsilon * Math.Sqrt(x.Length);
        Assert.Equal(Vectors<T>.Dot(Convert<T>(Planes(half)), y), Vectors<T>.Dot(x, adjoint), tolerance);
    }

    /// <summary>Checks the result, that the input survives, and that working in place gives the same bits.</summary>
    private static void CheckMap<T>(Action<ReadOnlySpan<T>, Span<T>> map, double[] input, double[] expected)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T[] x = Convert<T>(input), result = [.. expected.Select(_ => T.NaN)];
        map(x, result);
        AssertClose(expected, result);
        Assert.True(x.SequenceEqual(Convert<T>(input)));
        if (x.Length == result.Length)
        {
            map(x, x);
            Assert.True(x.SequenceEqual(result));
        }
    }

    private static void AssertClose<T>(double[] expected, T[] actual)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double error = Vectors<double>.Distance(expected, [.. actual.Select(double.CreateChecked)]);
        Assert.InRange(error / Vectors<double>.Norm(expected), 0, Math.Max(4 * Vectors<T>.Epsilon, 1e-14));
    }

    private static T[] Convert<T>(double[] values)
        where T : unmanaged, IFloatingPointIeee754<T> => [.. values.Select(T.CreateChecked)];

    private static double[] Planes(Complex[] values) =>
        [.. values.Select(value => value.Real), .. values.Select(value => value.Imaginary)];

    private static Complex Root(long power, int order) =>
        Complex.FromPolarCoordinates(1, -Math.Tau * (power % order) / order);

    /// <summary>The unitary transform by its definition, one axis after another.</summary>
    private static Complex[] Transform(Complex[] x, Shape shape, int sign)
    {
        for (int axis = shape.Rank - 1, stride = 1; axis >= 0; stride *= shape[axis--])
        {
            int size = shape[axis];
            Complex[] roots = [.. Enumerable.Range(0, size).Select(j => Root(sign * j, size) / Math.Sqrt(size))];
            var next = new Complex[x.Length];
            for (int i = 0; i < x.Length; i++)
            {
                for (int j = 0, k = i / stride % size; j < size; j++)
                {
                    next[i] += roots[j * k % size] * x[i + ((j - k) * stride)];
                }
            }

            x = next;
        }

        return x;
    }

    private sealed class Example
    {
        public Example(Shape shape, bool isComplex, SeededRandom random)
        {
            int count = shape.Count;
            double[] signal = random.Gaussian<double>(isComplex ? 2 * count : count);
            Complex[] x = [.. signal[..count].Select((a, i) => new Complex(a, isComplex ? signal[count + i] : 0))];
            (Shape, Signal, Spectrum) = (shape, signal, Transform(x, shape, 1));

            // The magnitude of a spectrum is symmetric exactly when the array is real.
            Gain = [.. Spectrum.Select(value => value.Magnitude)];
            Complex[] product = [.. Spectrum.Select(value => value * value.Magnitude)];
            Filtered = Planes(Transform(product, shape, -1))[..signal.Length];
        }

        public Shape Shape { get; }

        public double[] Signal { get; }

        public Complex[] Spectrum { get; }

        public double[] Gain { get; }

        public double[] Filtered { get; }
    }
}
