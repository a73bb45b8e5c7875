using System.Diagnostics;
using System.Text;
using Cosparse.IO;
using Cosparse.Tasks;
using Cosparse.Tests;

namespace Cosparse.Benchmarks;

/// <summary>The time to fit a million points, and how often changes are found or invented in short series.</summary>
internal sealed class TrendBenchmark : IBenchmark
{
    private const int Length = 1_000_000;
    private const int Trials = 100;

    public string Name => "trend";

    public void Run()
    {
        TimeLongSeries();
        Console.WriteLine(
            "\n| Correlation | F1 of 10 steps | False alarms in 100 rows | In 1000 rows |\n|--:|--:|--:|--:|");
        foreach (double correlation in (double[])[0, 0.5, 0.8, 0.95])
        {
            double Score(int seed)
            {
                (double[] levels, int[] changes) = Series.Steps(10, 60, seed);
                double[] y = Series.Noise(levels.Length, seed, correlation).Plus(i => levels[i]);
                return Series.Score(Trend.Fit(y).ChangePoints, changes);
            }

            double Alarms(int length) => Enumerable.Range(0, Trials)
                .Average(seed => Math.Sign(Trend.Fit(Series.Noise(length, seed, correlation)).ChangePoints.Count));
            double score = Enumerable.Range(0, Trials).Average(Score);
            Console.WriteLine($"| {correlation} | {score:F2} | {100 * Alarms(100):F0}% | {100 * Alarms(1000):F0}% |");
        }
    }

    private static void TimeLongSeries()
    {
        double[] noise = Series.Noise(Length, 1);
        double[] few = Series.Steps(Length / 5000, 5000, 1).Levels, many = Series.Steps(Length / 50, 50, 1).Levels;
        double[] steps = noise.Plus(i => few[i]), bends = noise.Plus(i => Math.Abs((i % 70_000) - 30_000) / 1000.0);
        Console.WriteLine("| A million points | Changes | Passes | Seconds |\n|---|--:|--:|--:|");
        TimeReading(steps);
        Time("Noise alone", noise, new());
        Time("Steps every 10,000 rows", steps, new());
        Time("Steps every 100 rows", noise.Plus(i => many[i]), new());
        double[] seasonal = steps.Plus(i => (3 * Math.Sin(i * Math.Tau / 24)) + (i % 997 == 0 ? 40 : 0));
        Time("Steps, a season and outliers", seasonal, new());
        Time("Correlated noise", Series.Noise(Length, 2, 0.99), new());
        Time("Bends, order 1", bends, new() { Order = 1 });
        Time("Bends, order 2", bends, new() { Order = 2 });
        Time("ℓ1, steps", steps, new() { Weight = 200 });
        Time("ℓ1, bends, order 1", bends, new() { Order = 1, Weight = 1e6 });
    }

    private static void TimeReading(double[] series)
    {
        byte[] csv = Encoding.UTF8.GetBytes("t,y\n" + string.Concat(series.Select((value, i) => $"{i},{value}\n")));
        long start = Stopwatch.GetTimestamp();
        SeriesTable.Of(new(new MemoryStream(csv), new()), null, null);
        Console.WriteLine($"| Reading from CSV | | | {Stopwatch.GetElapsedTime(start).TotalSeconds:F2} |");
    }

    private static void Time(string name, double[] series, TrendOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        TrendFit fit = Trend.Fit(series, [], options);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Console.WriteLine($"| {name} | {fit.ChangePoints.Count} | {fit.Iterations} | {seconds:F2} |");
    }
}
