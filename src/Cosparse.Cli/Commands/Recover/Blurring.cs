using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli;

/// <summary>
/// The convolution that gave the data. Real data near their ends saw more than lies within the frame, so under an
/// open boundary the solver works on a larger scene, of which the frame is cut out at the end.
/// </summary>
/// <param name="frame">The shape of the data, and of x as the user knows it.</param>
/// <param name="kernel">With as many axes.</param>
/// <param name="boundary">The valid one stands for the open boundary.</param>
internal sealed class Blurring(Shape frame, NdArray<double> kernel, Boundary boundary)
{
    // Periodic data step around the ends no further than elsewhere. This is the ratio of squares that counts as a jump.
    private const double Jump = 4;

    public Shape Frame => frame;

    /// <summary>The shape that the solver works on.</summary>
    public Shape Scene { get; } = boundary == Boundary.Valid
        ? new([.. Enumerable.Range(0, frame.Rank).Select(axis => frame[axis] + kernel.Shape[axis] - 1)])
        : frame;

    public LinearOperator<T> ToOperator<T>()
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // The library treats axes that it is not given as a batch, which is faster.
        int[] axes = [.. Enumerable.Range(0, frame.Rank).Where(axis => kernel.Shape[axis] > 1)];
        return Convolution.Of<T>(Scene, kernel.Reshape(kernel.Shape.Squeezed()), boundary, axes);
    }

    /// <summary>An array of the frame's shape on the scene, with its ends repeated. Any other stays as it is.</summary>
    public NdArray Extend(NdArray array) => Scene == frame || !new Space(frame).Fits(array.Shape)
        ? array
        : Reindexed<double>(array, frame, Scene, (axis, i) => Math.Clamp(i - Margin(axis), 0, frame[axis] - 1));

    /// <summary>The solution within the frame, with a warning if the data belie the boundary.</summary>
    public Solution Finish(Solution solution, NdArray data)
    {
        if (boundary == Boundary.Periodic && JumpsAtTheEnds(data.ConvertTo<double>()))
        {
            var doubt = new Notice(
                "boundary-mismatch",
                "The data jump from one end to the other, so their blur did not wrap around, and x will ring. " +
                "Leave out --boundary periodic.");
            return solution with { Summary = solution.Summary with { Notices = [.. solution.Summary.Notices, doubt] } };
        }

        return Scene == frame ? solution : solution with
        {
            Estimate = Crop(solution.Estimate),
            Variance = solution.Variance is { } variance ? Crop(variance) : null,
        };
    }

    private static NdArray<T> Reindexed<T>(NdArray array, Shape from, Shape to, Func<int, int, int> source)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        IEnumerable<int[]> maps = Enumerable.Range(0, to.Rank)
            .Select(axis => Enumerable.Range(0, to[axis]).Select(i => source(axis, i)).ToArray());
        return new Reindexing<T>(from, [.. maps]).Apply(array);
    }

    // Along some blurred axis, the step around the ends is far larger than that between any two neighbouring slices.
    private bool JumpsAtTheEnds(NdArray<double> data) => Enumerable.Range(0, frame.Rank).Any(axis =>
    {
        (int size, int stride) = (frame[axis], Grid.Strides(frame)[axis]);
        double[] squares = new double[size];
        for (int i = 0; i < data.Values.Length; i++)
        {
            int index = i / stride % size;
            double step = data.Values[i + ((index + 1 < size ? 1 : 1 - size) * stride)] - data.Values[i];
            squares[index] += double.IsNaN(step) ? 0 : step * step;
        }

        return kernel.Shape[axis] > 1 && size > 2 && squares[^1] > Jump * squares[..^1].Max();
    });

    private NdArray Crop(NdArray array) => array is NdArray<float>
        ? Reindexed<float>(array, Scene, frame, (axis, i) => i + Margin(axis))
        : Reindexed<double>(array, Scene, frame, (axis, i) => i + Margin(axis));

    private int Margin(int axis) => (kernel.Shape[axis] - 1) / 2;
}
