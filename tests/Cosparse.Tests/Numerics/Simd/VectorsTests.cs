using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Tests.Numerics;

public sealed class VectorsTests
{
    [Fact]
    public void SingleKernelsMatchPlainLoopsAtEveryLength() => MatchPlainLoops<float>();

    [Fact]
    public void DoubleKernelsMatchPlainLoopsAtEveryLength() => MatchPlainLoops<double>();

    [Fact]
    public void LongSingleSumsDoNotLoseDigits()
    {
        float[] tenths = [.. Enumerable.Repeat(0.1f, 5_000_000)];
        Assert.Equal(5e6 * 0.1f, Vectors<float>.SumAbs(tenths), 0.5);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    public void FindsAnEntryThatIsNotFiniteAnywhere(double bad)
    {
        for (int at = 0; at < 37; at++)
        {
            double[] x = [.. Enumerable.Repeat(double.MaxValue, 37)];
            Assert.True(Vectors<double>.AreFinite(x));
            x[at] = bad;
            Assert.False(Vectors<double>.AreFinite(x));
        }
    }

    [Fact]
    public void RefusesVectorsOfDifferentLengths() =>
        Assert.Throws<ArgumentOutOfRangeException>(() => Vectors<double>.Dot(new double[3], new double[4]));

    private static void MatchPlainLoops<T>()
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        var random = new SeededRandom(1);
        foreach (int length in Enumerable.Range(0, 257).Concat([4095, 4097, 70_001]))
        {
            T[] x = random.Gaussian<T>(length), y = random.Gaussian<T>(length), result = new T[length];
            double[] a = [.. x.Select(double.CreateChecked)], b = [.. y.Select(double.CreateChecked)];
            double each = 32 * Vectors<T>.Epsilon, all = each * length;

            Assert.Equal(a.Zip(b, (u, v) => u * v).Sum(), Vectors<T>.Dot(x, y), all);
            Assert.Equal(Math.Sqrt(a.Zip(b, (u, v) => (u - v) * (u - v)).Sum()), Vectors<T>.Distance(x, y), all);
            Assert.Equal(a.Sum(Math.Abs), Vectors<T>.SumAbs(x), all);
            Assert.Equal(a.Select(Math.Abs).DefaultIfEmpty().Max(), Vectors<T>.MaxAbs(x));

            Vectors<T>.Combine(2, x, -0.5, y, result);
            AssertEntries(i => (2 * a[i]) - (0.5 * b[i]));
            Vectors<T>.Multiply(x, y, result);
            AssertEntries(i => a[i] * b[i]);
            Vectors<T>.Scale(3, x, result);
            AssertEntries(i => 3 * a[i]);
            Vectors<T>.Clamp(result, -1, 2);
            AssertEntries(i => Math.Clamp(3 * a[i], -1, 2));

            void AssertEntries(Func<int, double> expected) =>
                Assert.DoesNotContain(
                    Enumerable.Range(0, length),
                    i => !(Math.Abs(expected(i) - double.CreateChecked(result[i])) <= each));
        }
    }
}
