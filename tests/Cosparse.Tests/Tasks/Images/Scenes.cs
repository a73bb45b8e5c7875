using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Tests.Tasks;

/// <summary>Made-up pictures on 0..255, and the plain ways to damage them.</summary>
internal static class Scenes
{
    public static NdArray<double> Of(Shape shape, Func<int, int, int, double> value)
    {
        int channels = shape.Rank == 3 ? shape[2] : 1, width = shape[1];
        return new(shape, [.. Enumerable.Range(0, shape.Count)
            .Select(i => value(i / channels / width, i / channels % width, i % channels))]);
    }

    /// <summary>A disc, a slanted edge and waves on a ramp, with soft edges. Each channel has its own tint.</summary>
    public static NdArray<double> Shapes(params int[] sizes) => Of(new(sizes), (row, column, channel) =>
        50 + (0.4 * column)
        + ((70 + (10 * channel)) * Edge(15 - double.Hypot(row - 24, column - 22)))
        + ((50 - (15 * channel)) * Edge(row - (0.4 * column) - 30))
        + (20 * Edge(column - 44) * Math.Sin((0.5 * row) + (0.2 * column))));

    /// <summary>Soft discs of many sizes and brightnesses on a dark ground, which are tinted in colour.</summary>
    public static NdArray<double> Blobs(params int[] sizes) => Of(new(sizes), (row, column, channel) =>
    {
        (int i, int j) = (row / 48, column / 48);
        double inside = Edge(14 + (((3 * i) + (5 * j)) % 8) - double.Hypot((row % 48) - 24, (column % 48) - 24));
        return 6 + (0.1 * row)
            + (inside * (50 + (((5 * i) + (3 * j)) % 7 * 28)) * (1 - (0.12 * ((channel + i + j) % 3))));
    });

    public static double Psnr(NdArray estimate, NdArray truth) => new Quality(estimate, truth, 255).Psnr;

    public static double[] Values(this NdArray array) => array.ConvertTo<double>().Values.ToArray();

    public static NdArray<double> Scattered(Shape shape, double share) =>
        Arrays.Gaussian(7, shape).Map(value => 1e4 * Math.Abs(value) % 1 < share ? 1 : 0);

    /// <summary>The picture with another value wherever the mask is set.</summary>
    public static NdArray<double> Erased(this NdArray<double> picture, NdArray<double> mask, double value)
    {
        int channels = picture.Shape.Count / mask.Shape.Count;
        double[] erased = [.. picture.Values().Select((kept, i) => mask.Values[i / channels] != 0 ? value : kept)];
        return new(picture.Shape, erased);
    }

    /// <summary>The convolution by its definition, on the part of a grey picture that lies a margin inside.</summary>
    public static NdArray<double> Blurred(this NdArray<double> picture, NdArray<double> kernel, int margin)
    {
        (int height, int width) = (kernel.Shape[0], kernel.Shape[1]);
        double[] weights = kernel.Values();
        return Of(new(picture.Shape[0] - (2 * margin), picture.Shape[1] - (2 * margin)), (row, column, _) => weights
            .Select((weight, i) => weight * picture.Values[
                ((row + margin + (height / 2) - (i / width)) * picture.Shape[1])
                + column + margin + (width / 2) - (i % width)])
            .Sum() / weights.Sum());
    }

    public static NdArray<double> Inner(this NdArray<double> picture, int margin) =>
        picture.Blurred(new(new(1, 1), [1.0]), margin);

    public static NdArray<float> Resized(this NdArray picture, int height, int width) => new(
        new(height, width),
        Resampling.Resize(picture.ConvertTo<float>().Values.ToArray(), picture.Shape, new(height, width)));

    private static double Edge(double distance) => 1 / (1 + Math.Exp(-3 * distance));
}
