namespace Cosparse.Numerics;

/// <summary>The forms in which an array holds the frequencies of a non-Cartesian scan.</summary>
internal static class TrajectoryArray
{
    /// <summary>The shape of one coil's samples, and all their first coordinates followed by all the second.</summary>
    /// <exception cref="InvalidInputException">The array is no trajectory in a plane.</exception>
    public static (Shape Samples, double[] Points) Unpack(NdArray array)
    {
        NdArray<double> trajectory = array as NdArray<double> ?? array.ConvertTo<double>();
        if (!Vectors<double>.AreFinite(trajectory.Values))
        {
            throw new InvalidInputException("The trajectory holds NaN or infinity.");
        }

        Shape shape = trajectory.Shape.Squeezed();
        if (trajectory.Imaginary.ContainsAnyExcept(0))
        {
            return (shape, trajectory.Values.ToArray());
        }

        bool isFirst = shape[0] is 2 or 3;
        int coordinates = isFirst ? shape[0] : shape.Sizes[^1];
        if (shape.Rank < 2 || coordinates is not (2 or 3) || shape.Count == 0)
        {
            throw new InvalidInputException(
                $"A trajectory must be complex, or have a first or last axis of 2 or 3 coordinates, not be {shape}.");
        }

        int count = shape.Count / coordinates;
        ReadOnlySpan<double> values = trajectory.Real;
        List<double[]> used = [];
        for (int coordinate = 0; coordinate < coordinates; coordinate++)
        {
            double[] list = new double[count];
            for (int i = 0; i < count; i++)
            {
                list[i] = values[isFirst ? (coordinate * count) + i : (i * coordinates) + coordinate];
            }

            if (coordinates == 2 || list.AsSpan().ContainsAnyExcept(0))
            {
                used.Add(list);
            }
        }

        return used is [double[] down, double[] across]
            ? (new(isFirst ? shape.Sizes[1..] : shape.Sizes[..^1]), [.. down, .. across])
            : throw new InvalidInputException(
                $"The trajectory varies in {used.Count} coordinates. It must lie in a plane, with the third zero.");
    }
}
