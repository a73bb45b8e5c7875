using Cosparse.Numerics;

namespace Cosparse.Tests.Numerics;

public sealed class AxisPermutationTests
{
    [Theory]
    [InlineData(3, 4, 5, 6)]
    [InlineData(70, 1, 9, 131)]
    [InlineData(2, 1500, 1, 3)]
    public void EveryOrderMovesEachEntryToItsPlace(int a, int b, int c, int d)
    {
        var shape = new Shape(a, b, c, d);
        float[] source = [.. Enumerable.Range(0, shape.Count).Select(i => (float)i)];
        int[] strides = [b * c * d, c * d, d, 1];
        for (int code = 0; code < 256; code++)
        {
            int[] order = [code & 3, (code >> 2) & 3, (code >> 4) & 3, code >> 6];
            if (order.Distinct().Count() == 4)
            {
                var permutation = new AxisPermutation(shape, order);
                float[] result = new float[source.Length];
                permutation.Apply<float>(source, result);

                float[] expected = Grid.Sum(permutation.Result, (axis, index) => (float)(index * strides[order[axis]]));
                Assert.True(expected.AsSpan().SequenceEqual(result));
            }
        }
    }

    [Fact]
    public void AxesAreSortedAndBadOnesAreRefused()
    {
        Assert.Equal([0, 2], AxisList.Check(new(4, 5, 6), [2, 0]));
        Assert.Equal([0, 1], AxisList.Check(new(4, 5), []));
        Assert.Throws<InvalidInputException>(() => AxisList.Check(new(4, 5), [2]));
        Assert.Throws<InvalidInputException>(() => AxisList.Check(new(4, 5), [-1]));
        Assert.Throws<InvalidInputException>(() => AxisList.Check(new(4, 5), [1, 1]));
    }
}
