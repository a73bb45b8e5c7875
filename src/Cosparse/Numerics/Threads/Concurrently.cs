namespace Cosparse.Numerics;

/// <summary>Runs a few long, independent computations on the <see cref="Workers"/>, each on one thread.</summary>
internal static class Concurrently
{
    public static TResult[] Map<T, TResult>(T[] items, Func<T, TResult> map)
    {
        var results = new TResult[items.Length];
        Workers.Run(new Job(index => results[index] = map(items[index])), items.Length);
        return results;
    }

    private readonly struct Job(Action<int> run) : IJob
    {
        public void Run(int block) => run(block);
    }
}
