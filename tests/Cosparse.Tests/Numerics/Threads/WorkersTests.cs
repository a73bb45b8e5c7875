using Cosparse.Numerics;

namespace Cosparse.Tests.Numerics;

[Collection("Threads")]
public sealed class WorkersTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    public void EveryBlockRunsOnceFromManyCallersWhileMemoryMoves(int threads) =>
        Assert.True(ThreadCount.With(threads, () => Parallel.For(0, 3000, round =>
        {
            int[] counts = new int[1 + (round % 50)];
            Workers.Run(new Counting(counts, collect: round % 100 == 49), counts.Length);
            Assert.Equal(counts.Length, counts.Count(count => count == 1));
        })).IsCompleted);

    [Fact]
    public void AFailureReachesTheCallerAndThePoolLivesOn()
    {
        Assert.Throws<IndexOutOfRangeException>(() => Workers.Run(new Counting(new int[3], collect: false), 100));
        int[] counts = new int[100];
        Workers.Run(new Counting(counts, collect: false), 100);
        Assert.Equal(100, counts.Sum());
    }

    [Fact]
    public void SumsAndRandomNumbersDoNotDependOnTheThreadCount()
    {
        static double Norm() => Vectors<float>.Norm(new SeededRandom(1).Gaussian<float>(300_001));
        Assert.Equal(ThreadCount.With(1, Norm), ThreadCount.With(5, Norm));
    }

    private readonly ref struct Counting(Span<int> counts, bool collect) : IJob
    {
        private readonly Span<int> _counts = counts;

        public void Run(int block)
        {
            if (collect && block == 3)
            {
                GC.Collect(0, GCCollectionMode.Forced, blocking: true, compacting: true);
            }

            _counts[block]++;
        }
    }
}
