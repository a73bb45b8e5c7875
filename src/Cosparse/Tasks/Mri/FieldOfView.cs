using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// The middle of a Cartesian scan's image, where that is all that is wanted. Scanners sample the readout twice as
/// finely as they need. Such an axis is narrowed before the reconstruction, which halves the work; others after it.
/// </summary>
internal static class FieldOfView
{
    /// <summary>
    /// The scan of a narrower image along each axis that allows it, unless the maps cover the wider one.
    /// </summary>
    public static (NdArray KSpace, MriOptions Options) Narrowed(NdArray kspace, MriOptions options)
    {
        if (options is not { Trajectory: null, Size: { } size })
        {
            return (kspace, options);
        }

        Shape grid = CartesianAcquisition.GridOf(kspace);
        if (size.Rank != 2 || size[0] < 2 || size[1] < 2 || size[0] > grid[1] || size[1] > grid[2])
        {
            throw new InvalidInputException(
                $"The size is the middle of the image to keep, from 2×2 to {grid[1]}×{grid[2]}, not {size}.");
        }

        for (int axis = 0; axis < 2; axis++)
        {
            bool isWanted = size[axis] < grid[1 + axis]
                && (options.Maps?.Shape is not { Rank: >= 2 } maps || maps.Sizes[^2..][axis] == size[axis]);
            if (isWanted && Narrow(kspace, axis, size[axis]) is { } narrow)
            {
                NdArray? calibration =
                    options.Calibration is null ? null : Narrow(options.Calibration, axis, size[axis]);
                if (calibration is null == options.Calibration is null)
                {
                    (kspace, options) = (narrow, options with { Calibration = calibration });
                }
            }
        }

        return (kspace, options);
    }

    /// <summary>The middle of an image.</summary>
    public static NdArray<float> Crop(NdArray<float> image, Shape size)
    {
        (int height, int width) = (image.Shape[0], image.Shape[1]);
        int top = CentredLines.StartOfMiddle(height, size[0]), left = CentredLines.StartOfMiddle(width, size[1]);
        var middle = new NdArray<float>(size, image.IsComplex);
        for (int row = 0; row < image.Planes * size[0]; row++)
        {
            int source = (((row / size[0] * height) + top + (row % size[0])) * width) + left;
            image.Values.Slice(source, size[1]).CopyTo(middle.Values[(row * size[1])..]);
        }

        return middle;
    }

    /// <summary>Null if lines along the axis have gaps. The unsampled end of a partial echo stays zero.</summary>
    private static NdArray<float>? Narrow(NdArray kspace, int axis, int kept)
    {
        Shape grid = CartesianAcquisition.GridOf(kspace);
        (int length, int lines) = (grid[1 + axis], grid[2 - axis]);
        if (length <= kept)
        {
            return null;
        }

        NdArray<float> values = kspace as NdArray<float> ?? kspace.ConvertTo<float>();
        var result = new NdArray<float>(axis == 0 ? new(grid[0], kept, lines) : new(grid[0], lines, kept), true);
        CentredLines wide = new(length), narrow = new(kept);
        var line = ComplexPlanes<float>.Of(new float[2 * length]);
        var middle = line.Slice(CentredLines.StartOfMiddle(length, kept), kept);
        int step = axis == 0 ? lines : 1;
        long entries = 0, gaps = 0;
        for (int index = 0; index < grid[0] * lines; index++)
        {
            int StartOf(int size) => axis == 0 ? (index / lines * size * lines) + (index % lines) : index * size;
            int first = -1, last = -1, sampled = 0;
            for (int i = 0, at = StartOf(length); i < length; i++, at += step)
            {
                (float real, float imaginary) = (values.Real[at], values.IsComplex ? values.Imaginary[at] : 0);
                (line.Real[i], line.Imaginary[i]) = (real, imaginary);
                (first, last, sampled) =
                    real != 0 || imaginary != 0 ? (first < 0 ? i : first, i, sampled + 1) : (first, last, sampled);
            }

            if (sampled == 0)
            {
                continue;
            }

            (entries, gaps) = (entries + last - first + 1, gaps + last - first + 1 - sampled);
            wide.Inverse(line);
            narrow.Forward(middle);
            for (int i = 0, at = StartOf(kept); i < kept; i++, at += step)
            {
                double place = ((i - (kept / 2)) * (double)length / kept) + (length / 2);
                if (place > first - 1 && place < last + 1)
                {
                    (result.Real[at], result.Imaginary[at]) = (middle.Real[i], middle.Imaginary[i]);
                }
            }
        }

        // Samples that were stored as integers are zero now and then.
        return gaps <= entries / 50 && double.IsFinite(Vectors<float>.Norm(result.Values)) ? result : null;
    }
}
