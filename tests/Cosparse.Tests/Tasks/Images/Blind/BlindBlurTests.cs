using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

[Collection("Threads")]
public sealed class BlindBlurTests : IDisposable
{
    private const int Margin = 10, Side = 160;

    private static readonly NdArray<double> Scene = Leaves(Side + (2 * Margin), seed: 1);

    // A hook that fades, as a hand's shake does.
    private static readonly NdArray<double> Shake = Path(t => (6 * Math.Sin(t / 9.0) - 3, (t / 2.6) - 5));

    private static readonly NdArray<double> Shaken = Scene.Blurred(Shake, Margin).PlusNoise(1);

    private readonly int _threads = Parallelism.MaxThreads;

    public void Dispose() => Parallelism.MaxThreads = _threads;

    [Fact]
    public void AShakeIsFoundInTheConventionOfConvolution()
    {
        BlurEstimate estimate = BlindBlur.Estimate(Shaken);
        NdArray<double> kernel = estimate.PointSpread;

        Assert.Equal((false, 0), (estimate.IsSharp, estimate.Notices.Count));
        Assert.Equal((1, 1), (kernel.Shape[0] % 2, kernel.Shape[1] % 2));
        Assert.Equal(1, kernel.Values().Sum(), 1e-12);
        Assert.InRange(kernel.Shape[1], 11, 19);
        Assert.InRange(Likeness(kernel, Shake), 0.93, 1);
        Assert.InRange(Likeness(kernel, new(Shake.Shape, [.. Enumerable.Reverse(Shake.Values())])), 0, 0.8);
    }

    [Fact]
    public void DefocusIsFoundAndUndone()
    {
        NdArray<double> disc = Of(new(11, 11), (row, column, _) => double.Hypot(row - 5, column - 5) <= 4.3 ? 1 : 0);
        NdArray<double> soft = Scene.Blurred(disc, Margin).PlusNoise(1), truth = Scene.Inner(Margin);

        BlurEstimate estimate = BlindBlur.Estimate(soft);
        Restoration result = BlindBlur.Restore(soft, estimate, new(), null, default);

        Assert.InRange(Likeness(estimate.PointSpread, disc), 0.93, 1);
        Assert.InRange(Psnr(result.Picture, truth), Psnr(soft, truth) + 4, 100);
    }

    [Theory]
    [InlineData("noise")]
    [InlineData("holes")]
    [InlineData("saturation")]
    [InlineData("colour")]
    [InlineData("units")]
    public void AShakeIsFoundThrough(string trouble)
    {
        NdArray<double> picture = trouble switch
        {
            "noise" => Shaken.PlusNoise(8, seed: 2),
            "holes" => Shaken.Erased(Scattered(Shaken.Shape, 0.1), double.NaN),
            "saturation" => Shaken.Map(value => Math.Min(value, 170)),
            "colour" => Of(new(Side, Side, 3), (row, column, channel) => (1 - (0.2 * channel)) * Shaken[row, column])
                .PlusNoise(1, seed: 2),
            _ => Shaken.Map(value => 1e-20 * (1e6 + value)),
        };

        Assert.InRange(Likeness(BlindBlur.Estimate(picture).PointSpread, Shake), 0.85, 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(15)]
    public void ASharpPictureComesBackUnchanged(double noise)
    {
        NdArray picture = Scene.PlusNoise(noise).InBytes();

        BlurEstimate estimate = BlindBlur.Estimate(picture);
        Restoration result = BlindBlur.Restore(picture, estimate, new(), null, default);

        Assert.Equal((true, new Shape(1, 1)), (estimate.IsSharp, estimate.PointSpread.Shape));
        Assert.Equal("no-blur-found", Assert.Single(result.Notices).Code);
        Assert.Equal(picture.Values(), result.Picture.Values());
    }

    [Fact]
    public void TwoBlursInOnePictureAreDoubted()
    {
        NdArray<double> other = Scene.Blurred(Path(t => ((t / 2.6) - 5, 3 - (t / 5.0))), Margin).PlusNoise(1);
        NdArray<double> both =
            Of(Shaken.Shape, (row, column, _) => (column < Side / 2 ? Shaken : other)[row, column]);

        Assert.Equal("kernel-doubtful", Assert.Single(BlindBlur.Estimate(both).Notices).Code);
    }

    [Theory]
    [InlineData("tiny")]
    [InlineData("strip")]
    [InlineData("constant")]
    [InlineData("ramp")]
    [InlineData("noise")]
    [InlineData("point")]
    [InlineData("missing")]
    public void APictureThatShowsNoBlurIsLeftAlone(string kind)
    {
        var shape = new Shape(64, 50);
        NdArray<double> picture = kind switch
        {
            "tiny" => Shapes(5, 4),
            "strip" => Shapes(1, 300),
            "constant" => Of(shape, (_, _, _) => 7),
            "ramp" => Of(shape, (row, column, _) => row + (2 * column)),
            "noise" => Arrays.Gaussian(1, shape),
            "point" => Of(shape, (row, column, _) => row == 9 && column == 9 ? 1 : 0),
            _ => Shapes(64, 50).Erased(Scattered(shape, 0.95), double.NaN),
        };

        BlurEstimate estimate = BlindBlur.Estimate(picture);

        Assert.Equal([1.0], estimate.PointSpread.Values());
        Assert.Single(estimate.Notices);
    }

    [Fact]
    public void ALargePictureIsReadWhereItsEdgesAre()
    {
        NdArray<double> wide = Of(new(1100, 2400), (row, column, _) =>
            row >= 900 && row < 900 + Side && column >= 2000 && column < 2000 + Side
                ? Shaken[row - 900, column - 2000]
                : 100 + (50 * Math.Sin(column / 20.0) * (column < 1000 ? 1 : 0)));

        Window window = BusiestWindow.In(new(wide));

        Assert.Equal(new Shape(1024, 1024), window.Shape);
        Assert.InRange(window.Top, 900 + Side - 1024, 900);
        Assert.InRange(window.Left, 2000 + Side - 1024, 2000);
    }

    [Fact]
    public void TheKernelHasTheSameBitsOnAnyNumberOfThreads()
    {
        Parallelism.MaxThreads = 1;
        double[] expected = BlindBlur.Estimate(Shaken).PointSpread.Values();
        Parallelism.MaxThreads = 3;
        Assert.Equal(expected, BlindBlur.Estimate(Shaken).PointSpread.Values());
    }

    [Fact]
    public void ItCanBeCancelled() => Assert.Throws<OperationCanceledException>(
        () => BlindBlur.Estimate(Shaken, cancellation: new(canceled: true)));

    /// <summary>Discs of random levels that cover each other, with edges a pixel wide.</summary>
    private static NdArray<double> Leaves(int side, int seed)
    {
        var random = new SeededRandom(seed);
        (double Row, double Column, double Radius, double Level)[] discs = [.. Enumerable.Range(0, 300).Select(_ =>
            (side * random.NextDouble(), side * random.NextDouble(), 3.0 + random.Next(16), 30.0 + random.Next(190)))];
        return Of(new(side, side), (row, column, _) => discs.Aggregate(120.0, (value, disc) => double.Lerp(
            value, disc.Level, Math.Clamp(disc.Radius - double.Hypot(row - disc.Row, column - disc.Column), 0, 1))));
    }

    private static NdArray<double> Path(Func<int, (double Down, double Across)> at) =>
        Of(new(17, 17), (row, column, _) => Enumerable.Range(0, 30).Sum(t =>
            (45 - t) * Math.Exp(-Math.Pow(double.Hypot(row - 8 - at(t).Down, column - 8 - at(t).Across), 2))));

    /// <summary>The greatest cosine between two kernels at any whole shift.</summary>
    private static double Likeness(NdArray<double> a, NdArray<double> b)
    {
        (double[] first, double[] second) = (a.Values(), b.Values());
        return (
            from i in Enumerable.Range(0, first.Length)
            from j in Enumerable.Range(0, second.Length)
            group first[i] * second[j] by ((i / a.Shape[1]) - (j / b.Shape[1]), (i % a.Shape[1]) - (j % b.Shape[1]))
            into products
            select products.Sum()).Max() / Math.Sqrt(first.Sum(x => x * x) * second.Sum(x => x * x));
    }
}
