using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Cli.Tests;

/// <summary>What one command is given of two nested rectangles, under the noise that a loss stands for.</summary>
internal sealed class TinyTask
{
    private const double Peak = 200, NoiseShare = 0.05, WildShare = 0.03, ClippedShare = 0.03;
    private const int Views = 16;

    private readonly SeededRandom _random = new(1);
    private readonly string _task, _loss;

    public TinyTask(string task, string loss)
    {
        (_task, _loss) = (task, loss);
        int side = task == "recover" ? 12 : 24;
        Truth = Signals.Of(new(side, side), i => (i / side * 24 / side, i % side * 24 / side) switch
        {
            ( >= 9 and < 15, >= 9 and < 15) => Peak,
            ( >= 5 and < 19, >= 7 and < 17) => Peak / 2,
            _ => task == "ct" ? 0 : Peak / 10,
        });
        Canvas = Truth.Shape;
        (NdArray<double> data, Baseline) = task switch
        {
            "recover" => UnderMatrix(),
            "denoise" => Twice(Sensed(Truth)),
            "inpaint" => WithHoles(),
            "upscale" => Reduced(),
            "deblur" => Blurred(),
            "mri" => InKSpace(),
            _ => Projected(),
        };
        Files["y.npy"] = data;
    }

    public NdArray<double> Truth { get; }

    /// <summary>The estimate that needs no prior.</summary>
    public NdArray<double> Baseline { get; }

    public Dictionary<string, NdArray> Files { get; } = [];

    /// <summary>The shape that is solved for, which has a margin under a blur.</summary>
    private Shape Canvas { get; set; }

    /// <summary>A command's line, without the parts.</summary>
    public static string LineOf(string task) => $"{task} ./y.npy -o ./x.npy " + task switch
    {
        "recover" => "--matrix ./m.npy --shape 12x12",
        "inpaint" => "--mask ./m.npy",
        "upscale" => "--factor 2",
        "deblur" => "--psf gaussian:1",
        "mri" => "--axes k,k",
        "ct" => $"--angles 0:180:{Views} --center 12",
        _ => "",
    };

    /// <summary>A picture of 12×12 is too small to show its noise.</summary>
    public string Hint => _task == "upscale" && _loss != "poisson" ? $"--sigma {NoiseShare * Peak}" : "";

    /// <summary>The number of zeros that the truth has under the operator of a prior.</summary>
    public int CosparsityUnder(string prior)
    {
        LinearOperator<double> On(Shape shape) => prior.StartsWith("undecimated", StringComparison.Ordinal)
            ? Wavelets.Undecimated<double>(shape, 1)
            : FiniteDifferences.Of<double>(shape);
        return On(Canvas).Range.Count
            - On(Truth.Shape).Apply(Truth).Values.ToArray().Count(value => Math.Abs(value) > 1e-9);
    }

    /// <summary>The relative error. Signs and magnitudes leave a factor open, so the best one is taken.</summary>
    public double ErrorOf(NdArray estimate)
    {
        NdArray<double> x = estimate.ConvertTo<double>();
        x = x.IsComplex ? Intensity.Magnitudes(x) : x;
        double factor = _loss is "sign" or "magnitude"
            ? Vectors<double>.Dot(x.Values, Truth.Values) / Vectors<double>.Dot(x.Values, x.Values)
            : 1;
        return Vectors<double>.Distance(Signals.Map(x, value => factor * value).Values, Truth.Values)
            / Vectors<double>.Norm(Truth.Values);
    }

    private static (NdArray<double>, NdArray<double>) Twice(NdArray<double> data) => (data, data);

    private (NdArray<double>, NdArray<double>) UnderMatrix()
    {
        int columns = Truth.Shape.Count, rows = _loss is "sign" or "magnitude" ? 4 * columns : 3 * columns / 4;
        NdArray<double> matrix = _loss == "poisson"
            ? Signals.Of(new(rows, columns), _ => _random.NextDouble() < 0.05 ? 1 : 0)
            : Signals.Gaussian(rows, columns);
        Files["m.npy"] = matrix;
        LinearOperator<double> measurement = LinearOperator.Matrix<double>(matrix, Truth.Shape);
        NdArray<double> data = Sensed(measurement.Apply(Truth));
        return (data, new ProximalGradient().Solve(new Problem<double>(measurement, data)).Estimate);
    }

    /// <summary>The baseline gives a hole the value of the known pixel before it.</summary>
    private (NdArray<double>, NdArray<double>) WithHoles()
    {
        NdArray<double> data = Sensed(Truth), mask = Signals.Of(Truth.Shape, _ => _random.NextDouble() < 0.3 ? 1 : 0);
        Files["m.npy"] = mask;
        double last = Truth.Values[0];
        return (
            Signals.Of(data.Shape, i => mask.Values[i] == 0 ? data.Values[i] : 0),
            Signals.Of(data.Shape, i => last = mask.Values[i] == 0 ? data.Values[i] : last));
    }

    private (NdArray<double>, NdArray<double>) Reduced()
    {
        NdArray<double> data = Sensed(Signals.Of(new(12, 12), i =>
            ((int[])[0, 1, 24, 25]).Average(step => Truth.Values[(i / 12 * 48) + (i % 12 * 2) + step])));
        Canvas = Restore.Pose(data, factor: 2).Problem.Measurement.Domain.Shape;
        return (data, Signals.Of(Truth.Shape, i => data.Values[(i / 48 * 12) + (i % 24 / 2)]));
    }

    private (NdArray<double>, NdArray<double>) Blurred()
    {
        NdArray<double> kernel = PointSpread.Gaussian(1);
        NdArray<double> data = Sensed(Convolution.Of<double>(Truth.Shape, kernel, Boundary.Mirror).Apply(Truth));
        Canvas = Restore.Pose(data, pointSpread: kernel).Problem.Measurement.Domain.Shape;
        return Twice(data);
    }

    /// <summary>Half of k-space, and its centre. The baseline fills the rest with zeros.</summary>
    private (NdArray<double>, NdArray<double>) InKSpace()
    {
        int count = Truth.Shape.Count;
        bool[] isSampled = [.. Enumerable.Range(0, count).Select(i =>
            _random.NextDouble() < 0.45 || (i / 24 is >= 8 and < 16 && i % 24 is >= 8 and < 16))];
        NdArray<double> full = Sensed(Signals.Spectrum(Truth), peak: Peak / 2);
        NdArray<double> data = Signals.Of(full.Shape, i => isSampled[i % count] ? full.Values[i] : 0, isComplex: true);
        LinearOperator<double> transform = FourierSampling.Of<double>(Signals.Of(data.Shape, _ => 1));
        return (data, transform.ApplyAdjoint(data.Reshape(new(count))));
    }

    private (NdArray<double>, NdArray<double>) Projected()
    {
        double[] angles = [.. Enumerable.Range(0, Views).Select(view => 180.0 * view / Views)];
        NdArray<double> exact = Projection.ParallelBeam<double>(24, angles, center: 12).Apply(Truth);
        NdArray<double> data = Sensed(exact, peak: Vectors<double>.MaxAbs(exact.Values) / 2);
        var linear = new CtOptions { Angles = angles, Center = 12, Method = CtMethod.FilteredBackProjection };
        return (data, Ct.Reconstruct(data, linear).Picture.ConvertTo<double>());
    }

    private NdArray<double> Sensed(NdArray<double> exact, double? peak = null)
    {
        double top = peak ?? Vectors<double>.MaxAbs(exact.Values), spike = 3 * top;
        NdArray<double> noisy = Signals.Noisy(exact, NoiseShare * top / (_task == "recover" ? 4 : 1));
        double ceiling = noisy.Values.ToArray().Order().ElementAt((int)((1 - ClippedShare) * noisy.Values.Length));
        int[] wild = _random.Permutation(noisy.Values.Length)[..(int)(WildShare * noisy.Shape.Count)];
        return _loss switch
        {
            "gaussian" => noisy,
            "robust" =>
                Signals.Of(noisy.Shape, i => noisy.Values[i] + (wild.Contains(i) ? spike : 0), noisy.IsComplex),
            "poisson" => Signals.Map(exact, mean => Signals.Count(mean, _random)),
            "clipped" => Signals.Map(noisy, value => Math.Min(value, ceiling)),
            "sign" => Signals.Map(noisy, value => value > 0 ? 1 : -1),
            "magnitude" => Signals.Map(noisy, Math.Abs),
            _ => throw new ArgumentException($"Add a sensor for the loss {_loss}."),
        };
    }
}
