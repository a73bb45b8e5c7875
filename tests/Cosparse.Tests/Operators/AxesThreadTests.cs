using Cosparse.Numerics;
using Cosparse.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

[Collection("Threads")]
public sealed class AxesThreadTests
{
    private static readonly Shape Series = new(11, 70, 45, 3);

    private static readonly Dictionary<string, Func<LinearOperator<float>>> Large = new()
    {
        ["second differences"] = () => FiniteDifferences.SecondOrder<float>(Series, [0, 1, 2], [2, 1, 1, 1]),
        ["wavelets"] = () => Wavelets.OrthogonalAlong<float>(Series, [0, 1], 3),
        ["wavelets of colours"] = () => Wavelets.OrthogonalAlong<float>(Series, [1, 2], 3),
        ["cosines"] = () => CosineFrame.Of<float>(Series, axes: [0, 2]),
        ["convolution"] = () => Convolution.Of<float>(Series, Gaussian(1, new(3, 4)), Boundary.Mirror, [0, 2]),
        ["convolution of frames"] = () => Convolution.Of<float>(Series, Gaussian(1, new(3, 4)), Boundary.Zero, [1, 2]),
        ["subsampling"] = () => Subsampling.Of<float>(Series, 2, [1]),
        ["Fourier in time"] = () => FourierTransform.Of<float>(Series, [0]),
        ["Fourier in space"] = () => FourierSampling.Of<float>(Gaussian(1, Series).Map(x => Math.Max(x, 0)), [1, 2]),
    };

    public static TheoryData<string> Names => [.. Large.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void BitsDependNeitherOnTheThreadCountNorOnOtherCallers(string name)
    {
        LinearOperator<float> a = Large[name]();
        float[] alone = ThreadCount.With(1, () => Products(a));

        Assert.InRange(a.AdjointError(), 0, 1e-5);
        Assert.Equal(alone.AsSpan(), ThreadCount.With(3, () => Products(a)).AsSpan());
        Parallel.For(0, 3, _ => Assert.Equal(alone.AsSpan(), Products(a).AsSpan()));
    }

    private static float[] Products(LinearOperator<float> a)
    {
        float[] x = new SeededRandom(1).Gaussian<float>(a.Domain.Length), y = new float[a.Range.Length];
        float[] back = new float[x.Length], normal = new float[x.Length];
        a.Apply(x, y);
        a.ApplyAdjoint(y, back);
        a.Normal(x, normal);
        Assert.InRange(Vectors<float>.Distance(back, normal), 0, 1e-5 * Vectors<float>.Norm(back));
        return [.. y, .. back, .. normal];
    }
}
