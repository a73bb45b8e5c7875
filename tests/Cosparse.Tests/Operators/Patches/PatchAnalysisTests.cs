using Cosparse.Numerics;
using Cosparse.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

public sealed class PatchAnalysisTests
{
    /// <summary>The sizes cross the edges of tiles and of bands, and include pictures smaller than a patch.</summary>
    [Theory]
    [InlineData(1, 1, 8, 1)]
    [InlineData(3, 2, 8, 1)]
    [InlineData(50, 131, 8, 1)]
    [InlineData(35, 64, 5, 1)]
    [InlineData(70, 150, 8, 2)]
    [InlineData(41, 23, 4, 4)]
    public void AppliesEveryAtomToEveryPatchOfTheExtendedPicture(int height, int width, int size, int stride)
    {
        const int Atoms = 7;
        float[] atoms = new SeededRandom(1).Gaussian<float>(Atoms * size * size);
        NdArray<double> picture = Gaussian(2, new(height, width));
        LinearOperator<double> omega =
            PatchAnalysis.Of<double>(picture.Shape, new NdArray<float>(new(Atoms, size, size), atoms), stride);
        int rows = (height + stride - 1) / stride, columns = (width + stride - 1) / stride;
        double[] expected = new double[Atoms * rows * columns];
        for (int i = 0; i < expected.Length; i++)
        {
            for (int entry = 0; entry < size * size; entry++)
            {
                int row = Math.Clamp((i / columns % rows * stride) + (entry / size) - (size / 2), 0, height - 1);
                int column = Math.Clamp((i % columns * stride) + (entry % size) - (size / 2), 0, width - 1);
                expected[i] +=
                    atoms[(i / (rows * columns) * size * size) + entry] * picture.Values[(row * width) + column];
            }
        }

        Assert.Equal(new Shape(Atoms, rows, columns), omega.Range.Shape);
        AssertClose(Vector(expected), omega.Apply(picture), 1e-14);
        Assert.InRange(omega.AdjointError(), 0, 1e-13);
    }

    [Fact]
    public void RefusesWhatIsNoPictureOrHasTooManyCoefficients()
    {
        NdArray<float> atoms = new(new(128, 8, 8)), oblong = atoms.Reshape(new(128, 4, 16));
        Assert.Throws<InvalidInputException>(() => PatchAnalysis.Of<float>(new(100), atoms));
        Assert.Throws<InvalidInputException>(() => PatchAnalysis.Of<float>(new(9, 9), oblong));
        Assert.Throws<InvalidInputException>(() => PatchAnalysis.Of<float>(new(9, 9), Gaussian(1, new(2, 3, 3), true)));
        Assert.Throws<InvalidInputException>(() => PatchAnalysis.Of<float>(new(9, 9), atoms, stride: 9));
        Assert.Throws<InvalidInputException>(() => PatchAnalysis.Of<float>(new(4000, 6000), atoms));
    }
}
