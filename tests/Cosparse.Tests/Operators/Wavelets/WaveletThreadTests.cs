using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tests.Operators;

[Collection("Threads")]
public sealed class WaveletThreadTests
{
    [Theory]
    [InlineData(70_001)]
    [InlineData(230, 181)]
    [InlineData(33, 40, 50)]
    public void BitsDependNeitherOnTheThreadCountNorOnOtherCallers(params int[] sizes)
    {
        LinearOperator<float>[] transforms =
            [Wavelets.Orthogonal<float>(new(sizes), 4), Wavelets.Undecimated<float>(new(sizes), 2, levels: 2)];
        foreach (LinearOperator<float> transform in transforms)
        {
            float[] alone = ThreadCount.With(1, () => Products(transform));
            Assert.Equal(alone.AsSpan(), ThreadCount.With(3, () => Products(transform)).AsSpan());
            Parallel.For(0, 4, _ => Assert.Equal(alone.AsSpan(), Products(transform).AsSpan()));
        }
    }

    [Fact]
    public void TightFramesDoNotDependOnTheThreadCount() => Assert.Equal(
        ThreadCount.With(1, () => TightFrame.Random<double>(240, 200).ToMatrix().Entries[..200].ToArray()),
        ThreadCount.With(3, () => TightFrame.Random<double>(240, 200).ToMatrix().Entries[..200].ToArray()));

    private static float[] Products(LinearOperator<float> transform)
    {
        float[] x = new SeededRandom(1).Gaussian<float>(transform.Domain.Length);
        float[] bands = new float[transform.Range.Length];
        float[] back = new float[x.Length], weighted = new float[x.Length];
        transform.Apply(x, bands);
        transform.ApplyAdjoint(bands, back);
        transform.WeightedNormal(bands, x, weighted);
        return [.. bands, .. back, .. weighted];
    }
}
