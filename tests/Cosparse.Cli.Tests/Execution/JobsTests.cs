using Cosparse.Numerics;
using Cosparse.Tasks;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

public sealed class JobsTests
{
    private const int Threads = 3;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private static readonly Serializer<Slice> Serializer = new(
        (writer, slice) =>
        {
            writer.WriteArray(slice.Values);
            writer.Write(slice.Note);
        },
        reader => new(reader.ReadArray(), reader.ReadString()));

    [Fact]
    public void ResultsComeInOrderAndFewWaitForASlowOne()
    {
        using var window = new CountdownEvent((4 * Threads) - 1);
        List<int> taken = [];
        Dispatch(100, isOrdered: true, taken.Add, number =>
        {
            _ = number is > 0 and < 4 * Threads && window.Signal();
            Assert.True(number > 0 || window.Wait(Patience));
            Assert.InRange(number - taken.Count, 0, (4 * Threads) - 1);
        });
        Assert.Equal(Enumerable.Range(0, 100), taken);
    }

    [Fact]
    public void InAnyOrderASlowJobHoldsUpNoOther()
    {
        using var others = new CountdownEvent(99);
        List<int> taken = [];
        Dispatch(
            100,
            isOrdered: false,
            number =>
            {
                taken.Add(number);
                _ = number > 0 && others.Signal();
            },
            number => Assert.True(number > 0 || others.Wait(Patience)));
        Assert.Equal((100, 0), (taken.Distinct().Count(), taken[^1]));
    }

    [Fact]
    public void TheErrorIsThatOfTheFirstJobByNumber()
    {
        using var later = new ManualResetEventSlim();
        List<int> taken = [];
        var error = Assert.Throws<InvalidInputException>(() => Dispatch(50, isOrdered: true, taken.Add, number =>
        {
            if (number == 6)
            {
                later.Set();
            }

            if (number == 6 || (number == 5 && later.Wait(Patience)))
            {
                throw new InvalidInputException($"{number}");
            }
        }));
        Assert.Equal(("5", 5), (error.Message, taken.Count));
    }

    [Fact]
    public void ResultsAndErrorsSurviveTheWayToAnotherProcess()
    {
        var slice = new Slice(Signals.Gaussian(3, 5, isComplex: true), "ℓ");
        Slice copy = Sent(slice, null).ValueOrThrow();
        Assert.Equal(((NdArray<double>)slice.Values).Values, ((NdArray<double>)copy.Values).Values);
        Assert.Equal((true, "ℓ"), (copy.Values.IsComplex, copy.Note));
        Assert.IsType<InvalidInputException>(Sent(null, new InvalidInputException("no")).Error);
        Assert.Equal((2, "full"), Exit.Explain(Sent(null, new IOException("full")).Error));
        Assert.Equal(1, Exit.Explain(Sent(null, new InvalidOperationException()).Error).Code);

        static JobResult<Slice> Sent(Slice value, Exception error) =>
            JobResult<Slice>.Unpack(new JobResult<Slice>(7, value, error).Pack(Serializer), Serializer);
    }

    [Fact]
    public void AJournalResumesAfterItsLastWholeResultIfTheInputIsTheSame()
    {
        using var folder = new TemporaryFolder();
        string journal = folder["out.checkpoint"];
        File.WriteAllText(folder["in.npy"], "first");
        File.WriteAllText(journal, "");

        Assert.Equal("a a a a", Notes("a", "--threads", "1"));
        File.WriteAllBytes(journal, File.ReadAllBytes(journal)[..^3]);
        Assert.Equal("a a a b", Notes("b", "--threads", "2"));
        Assert.Equal("c c c c", Notes("c", "--sigma", "2"));
        File.WriteAllText(folder["in.npy"], "the second");
        Assert.Equal("d d d d", Notes("d", "--sigma", "2"));
        File.WriteAllText(journal, "A user's own.");
        Assert.Throws<InvalidDataException>(() => Notes("e"));
        Assert.Equal("A user's own.", File.ReadAllText(journal));

        string Notes(string note, params string[] options)
        {
            List<string> notes = [];
            Invocation run = InvocationOf(["denoise", folder["in.npy"], .. options]) with { JournalPath = journal };
            Jobs.InOrder(
                run, "slices", 4, Serializer, (_, _) => new(Signals.Steps, note), (_, got) => notes.Add(got.Note));
            return string.Join(' ', notes);
        }
    }

    [Theory]
    [InlineData(1, "uncoded")]
    [InlineData(2, "a-code")]
    public void AJournalOfEachVersionOpensWithEveryKindOfSlice(int version, string code)
    {
        using var folder = new TemporaryFolder();
        File.Copy(
            Path.Join(AppContext.BaseDirectory, "Fixtures", $"slices-version{version}.checkpoint"), folder["old"]);
        string identity = RunIdentity.Of(Tool.Parse(["denoise", "absent.npy", "--sigma", "3", "-o", "out.npy"]));
        new Journal(folder["old"], identity).Dispose();
        Assert.StartsWith("cosparse slices checkpoint 2\n", File.ReadAllText(folder["old"]), StringComparison.Ordinal);
        using var journal = new Journal(folder["old"], identity);

        byte[][] bodies = [.. journal.Replay()];

        Assert.Equal(3, bodies.Length);
        var page = (Restoration)ResultCodec.Read(bodies[0], typeof(Restoration));
        var mri = (MriSlice)ResultCodec.Read(bodies[1], typeof(MriSlice));
        var ct = (CtSlice)ResultCodec.Read(bodies[2], typeof(CtSlice));
        Assert.Equal([1, 2], Assert.IsType<NdArray<ushort>>(page.InInputDepth()).Values.ToArray());
        Assert.Equal([1, 2, 4], (float[])[.. mri.Picture.Values, .. ct.Picture.Values]);
        Assert.Equal((3, 9.5, 2.5), (page.Noise, ct.Center, ct.Weight!.Value));
        Assert.Equal((2.5, 2.5), (page.Parameters["weight"], mri.Parameters["weight"]));
        Assert.All((TaskResult[])[page, mri, ct], each => Assert.Equal(
            ("solver", true, 7, 0.5, new Notice(code, "A warning.")),
            (each.Solver, each.Converged, each.Iterations, each.Residual, each.Notices.Single())));
    }

    [Fact]
    public void RanksInOnePlaceShareItsProcessors() => Assert.Equal(
        [2, 3, 3, 4, 1, 1],
        RankInfo.Shares([.. ((int[])[8, 8, 8, 4, 1, 1]).Select(size => new RankInfo("", $"a node of {size}", size))]));

    [Fact]
    public void AGradientIsDividedByThreadsAndPace()
    {
        Assert.Equal([20, 40, 10], SharedGradient.Divide(70, [1, 2, 1], [1, 1, 2]));
        Assert.Equal([3, 3, 2], SharedGradient.Divide(8, [1, 1, 1], [0, 0, 0]));
        Assert.Equal([4, 0], SharedGradient.Divide(4, [1, 1], [1, 10]));
    }

    private static Invocation InvocationOf(string[] words) => new(Tool.Parse(words), new(), 0, null, default);

    private static void Dispatch(int count, bool isOrdered, Action<int> take, Action<int> run)
    {
        using var pool = new WorkerPool<Slice>(Threads, InvocationOf([]), (number, _) =>
        {
            run(number);
            return new(Signals.Steps, $"{number}");
        });
        var jobs = new JobList("jobs", count, [.. Enumerable.Range(0, count)]) { IsOrdered = isOrdered };
        new Scheduler<Slice>(jobs, Serializer, pool, null).Run(
            (number, result) =>
            {
                Assert.Equal($"{number}", result.Note);
                take(number);
            },
            TestContext.Current.CancellationToken);
    }

    private sealed record Slice(NdArray Values, string Note);
}
