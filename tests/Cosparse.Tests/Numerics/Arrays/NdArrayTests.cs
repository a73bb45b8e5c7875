using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Tests.Numerics;

public sealed class NdArrayTests
{
    [Fact]
    public void ArraysOfTheLanguageAreCopiedInRowMajorOrder()
    {
        int[] vector = [4, 5];
        NdArray<int> copy = NdArray.Of(vector);
        NdArray<double> matrix = NdArray.Of(new double[,] { { 1, 2, 3 }, { 4, 5, 6 } });
        vector[0] = 0;

        Assert.Equal([4, 5], copy.Values.ToArray());
        Assert.Equal([1, 2, 3, 4, 5, 6], matrix.Values.ToArray());
        Assert.Equal("2×3 Double", matrix.ToString());
        Assert.Equal(new Shape(0, 3), NdArray.Of(new float[0, 3]).Shape);
    }

    [Fact]
    public void ComplexNumbersAreSplitIntoPlanes()
    {
        Complex[] vector = [new(1, 2), new(3, 4)];
        NdArray<double> column = NdArray.Of(new[,] { { vector[0] }, { vector[1] } });

        Assert.Equal([1, 3, 2, 4], NdArray.Of(vector).Values.ToArray());
        Assert.Equal([1, 3, 2, 4], column.Values.ToArray());
        Assert.Equal("2×1 complex Double", column.ToString());
    }

    [Fact]
    public void AnIndexNamesOneEntryOfARealArray()
    {
        var array = new NdArray<byte>(new Shape(2, 3, 4));
        array[1, 0, 2] = 7;

        Assert.Equal(14, array.Values.IndexOf((byte)7));
        Assert.All(
            (int[][])[[0, 0, 4], [0, -1, 0], [2, 0, 0], [0, 0], [0, 0, 0, 0]],
            index => Assert.Throws<InvalidInputException>(() => array[index]));
        Assert.Throws<InvalidInputException>(() => NdArray.Of([Complex.One])[0]);
    }
}
