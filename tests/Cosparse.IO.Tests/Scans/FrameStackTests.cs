using Cosparse.Numerics;

namespace Cosparse.IO.Tests;

public sealed class FrameStackTests
{
    [Theory]
    [InlineData(0, 1, 40, "1 16 16 8")]
    [InlineData(39, -1, 20, "1 8 16")]
    [InlineData(4, 8, 5, "1 1 1 1 1")]
    [InlineData(7, 0, 2, "1 1")]
    public void NeighbouringRowsAreReadInBandsAndOthersAlone(int first, int step, int count, string heights)
    {
        var frames = new NdArray<int>(new Shape(2, 40, 3), [.. Enumerable.Range(0, 240)]);
        List<int> read = [];
        var stack = new FrameStack(frames.Shape, ScanAxes.Projections, box =>
        {
            read.Add(box.Shape[1]);
            return box.CutFrom(frames);
        });

        foreach (int row in Enumerable.Range(0, count).Select(i => first + (i * step)))
        {
            int[] expected = [.. Enumerable.Range(3 * row, 3), .. Enumerable.Range(120 + (3 * row), 3)];
            Assert.Equal(expected, ((NdArray<int>)stack.Row(row)).Values.ToArray());
        }

        Assert.Equal(heights, string.Join(' ', read));
    }
}
