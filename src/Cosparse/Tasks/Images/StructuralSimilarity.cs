using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// MSSIM with the settings of Wang et al. (2004): Gaussian windows of 11 entries and deviation 1.5, population
/// statistics, K₁ = 0.01 and K₂ = 0.03, over the windows that lie wholly inside.
/// </summary>
/// <remarks>A window spans each axis that is long enough. Shorter ones, such as colour, are averaged over.</remarks>
internal static class StructuralSimilarity
{
    public const int WindowLength = 11;

    private const double WindowDeviation = 1.5;

    /// <summary>The mean over the windows that hold no NaN; NaN if there is none.</summary>
    public static double Mean(NdArray<double> x, NdArray<double> y, double peak)
    {
        if (!x.Shape.Sizes.ContainsAnyInRange(WindowLength, int.MaxValue))
        {
            return double.NaN;
        }

        ReadOnlySpan<double> meanX = LocalMeans(x), meanY = LocalMeans(y);
        ReadOnlySpan<double> meanXX = LocalMeans(Product(x, x)), meanYY = LocalMeans(Product(y, y));
        ReadOnlySpan<double> meanXY = LocalMeans(Product(x, y));
        double luminanceFloor = Math.Pow(0.01 * peak, 2), contrastFloor = Math.Pow(0.03 * peak, 2);
        double sum = 0;
        int windows = 0;
        for (int i = 0; i < meanX.Length; i++)
        {
            double cross = meanX[i] * meanY[i], squares = (meanX[i] * meanX[i]) + (meanY[i] * meanY[i]);
            double luminance = ((2 * cross) + luminanceFloor) / (squares + luminanceFloor);
            double structure =
                ((2 * (meanXY[i] - cross)) + contrastFloor) / (meanXX[i] + meanYY[i] - squares + contrastFloor);
            if (!double.IsNaN(luminance * structure))
            {
                sum += luminance * structure;
                windows++;
            }
        }

        return sum / windows;
    }

    private static NdArray<double> Product(NdArray<double> x, NdArray<double> y)
    {
        var product = new NdArray<double>(x.Shape);
        Vectors<double>.Multiply(x.Values, y.Values, product.Values);
        return product;
    }

    private static Span<double> LocalMeans(NdArray<double> array)
    {
        for (int axis = 0; axis < array.Shape.Rank; axis++)
        {
            array = array.Shape[axis] < WindowLength ? array : SmoothAlong(axis, array);
        }

        return array.Values;
    }

    /// <summary>Everything before the axis is a separate slab, within which a tap is one shifted run.</summary>
    private static NdArray<double> SmoothAlong(int axis, NdArray<double> array)
    {
        int[] sizes = array.Shape.Sizes.ToArray();
        sizes[axis] -= WindowLength - 1;
        var smooth = new NdArray<double>(new Shape(sizes));
        int stride = new Shape(sizes.AsSpan(axis + 1)).Count, run = sizes[axis] * stride;
        double[] window = Window();
        for (int slab = 0; slab * run < smooth.Values.Length; slab++)
        {
            ReadOnlySpan<double> source = array.Values[(slab * array.Shape[axis] * stride)..];
            Span<double> target = smooth.Values.Slice(slab * run, run);
            for (int tap = 0; tap < WindowLength; tap++)
            {
                Vectors<double>.AddScaled(window[tap], source.Slice(tap * stride, run), target);
            }
        }

        return smooth;
    }

    private static double[] Window()
    {
        double[] window = new double[WindowLength];
        for (int tap = 0; tap < WindowLength; tap++)
        {
            window[tap] = Math.Exp(-0.5 * Math.Pow((tap - (WindowLength / 2)) / WindowDeviation, 2));
        }

        Vectors<double>.Scale(1 / Vectors<double>.SumAbs(window), window, window);
        return window;
    }
}
