using Cosparse.Numerics;

namespace Cosparse.Tests.Numerics;

[Collection("Threads")]
public sealed class FourierThreadTests : IDisposable
{
    private readonly int _threads = Parallelism.MaxThreads;

    public static TheoryData<string> Shapes { get; } = ["230×180", "214×157", "36×31×32", "40000", "40009"];

    public void Dispose() => Parallelism.MaxThreads = _threads;

    [Theory]
    [MemberData(nameof(Shapes))]
    public void GivesTheSameBitsOnAnyNumberOfThreads(string sizes)
    {
        foreach ((Action<float[]> run, int length) in Operations(sizes))
        {
            float[] alone = new float[length], shared = new float[length];
            Parallelism.MaxThreads = 1;
            run(alone);
            Parallelism.MaxThreads = 3;
            run(shared);
            Assert.True(alone.SequenceEqual(shared));
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ServesSeveralCallersAtOnce(string sizes)
    {
        foreach ((Action<float[]> run, int length) in Operations(sizes))
        {
            float[] expected = new float[length];
            run(expected);
            Parallel.For(0, 8, _ =>
            {
                float[] result = new float[length];
                run(result);
                Assert.True(expected.SequenceEqual(result));
            });
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AllocatesNothingOnceWarm(string sizes)
    {
        Parallelism.MaxThreads = 1;
        foreach ((Action<float[]> run, int length) in Operations(sizes))
        {
            float[] result = new float[length];
            long least = long.MaxValue;

            // The first call fills the pool, and a collection during a later one disturbs the count.
            for (int call = 0; call < 5; call++)
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                run(result);
                least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
            }

            Assert.Equal(0, least);
        }
    }

    /// <summary>Every operation on a fixed input, with the length of its result.</summary>
    private static (Action<float[]> Run, int Length)[] Operations(string sizes)
    {
        Shape shape = FourierTests.Parse(sizes);
        int count = shape.Count;
        float[] x = new SeededRandom(1).Gaussian<float>(2 * count);
        double[] gain = [.. Enumerable.Repeat(0.3, count)];
        var complex = new Fft<float>(shape);
        var real = new RealFft<float>(shape);
        FourierFilter<float> complexFilter = new(shape, true, gain), realFilter = new(shape, false, gain);
        return
        [
            (result => complex.Forward(x, result), 2 * count),
            (result => complex.Inverse(x, result), 2 * count),
            (result => complexFilter.Apply(x, result), 2 * count),
            (result => real.Forward(x.AsSpan(0, count), result), 2 * real.Count),
            (result => real.Inverse(x.AsSpan(0, 2 * real.Count), result), count),
            (result => real.Adjoint(x.AsSpan(0, 2 * real.Count), result), count),
            (result => realFilter.Apply(x.AsSpan(0, count), result), count),
        ];
    }
}
