using System.Collections;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Tests.Tasks;

public sealed class VolumeTests
{
    private static readonly RestoreOptions Quick = new() { Model = PictureModel.Goal, MaxIterations = 2 };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void EachPageIsRestoredAsAloneAndIsReadOnlyInItsTurn()
    {
        var pages = new Pages(4);
        List<Restoration> made = [];
        var stages = new Stages();

        VolumeResult<Restoration> whole = PictureVolume.Denoise(PageSource.Of(pages), Quick).Run(
            page =>
            {
                made.Add(page);
                Assert.Equal(made.Count, pages.Reads);
            },
            stages,
            Cancellation);

        Assert.All(made, (page, i) => AssertSame(Restore.Denoise(pages[i], Quick, null, Cancellation), page));
        Assert.Equal((2, made[2]), (whole.MiddleIndex, whole.Middle));
        Assert.Equal(Math.Sqrt(made.Sum(page => page.Residual * page.Residual)), whole.Residual, 1e-9);
        Assert.Equal([0.25, 0.5, 0.75, 1], stages.Fractions);
    }

    [Fact]
    public void ARunLeavesItsArraysAsTheyWere()
    {
        NdArray<float> page = Page(0).ConvertTo<float>();
        PictureVolume.Denoise(PageSource.Of([page]), Quick).Run(_ => { }, null, Cancellation);
        Assert.Equal(Page(0).ConvertTo<float>().Values, page.Values);
    }

    [Fact]
    public void CancellationEndsTheRunBeforeTheNextPage()
    {
        using var stop = new CancellationTokenSource();
        var pages = new Pages(4);
        var volume = PictureVolume.Denoise(PageSource.Of(pages), Quick);

        Assert.Throws<OperationCanceledException>(() => volume.Run(_ => stop.Cancel(), null, stop.Token));
        Assert.Equal(1, pages.Reads);
    }

    [Fact]
    public void ABlankPageStaysSoAndCannotStandForTheOthers()
    {
        var blank = new NdArray<double>(Page(0).Shape);
        blank.Values.Fill(double.NaN);
        List<Restoration> made = [];

        VolumeResult<Restoration> whole = PictureVolume.Upscale(PageSource.Of([blank, blank, Page(0)]), 2, null, Quick)
            .Run(made.Add, null, Cancellation);

        Assert.Equal(20 * 24, made[0].Picture.ConvertTo<double>().Values.Count(double.NaN));
        Assert.Equal((2, "goal", "blank-pages"), (whole.MiddleIndex, whole.Solver, whole.Notices[0].Code));
        Assert.Throws<InvalidInputException>(
            () => PictureVolume.Denoise(PageSource.Of([blank, blank])).Run(_ => { }, null, Cancellation));
    }

    [Fact]
    public void AnEmptyMrSliceIsZeroAndIsNamed()
    {
        NdArray<double> kspace = new(new(16, 16), new SeededRandom(1).Gaussian<double>(512), isComplex: true);
        var scan = KSpaceSource.Of([kspace, kspace, new NdArray<double>(kspace.Shape, isComplex: true)]);
        var options = new MriOptions { MaxIterations = 2 };
        List<MriSlice> made = [];

        VolumeResult<MriSlice> whole = new MriVolume(scan, options, [0, 2]).Run(made.Add, null, Cancellation);

        AssertSame(Mri.Reconstruct(kspace, options, null, Cancellation), made[0]);
        Assert.False(made[1].Picture.Values.ContainsAnyExcept(0));
        Assert.Contains(whole.Warnings, text => text.StartsWith("Slice 2: Nothing", StringComparison.Ordinal));
        Assert.Equal(0, whole.MiddleIndex);
    }

    [Fact]
    public void CtSlicesShareOneCentreAndWeight()
    {
        NdArray<double> sinogram = Discs.Sinogram(48, Discs.Angles(180, 30)).ConvertTo<double>();
        NdArray<double> fainter = new(sinogram.Shape, [.. sinogram.Values.ToArray().Select(value => value / 2)]);
        var volume = CtVolume.Calibrate(SinogramSource.Of([fainter, sinogram]), cancellation: Cancellation);
        List<CtSlice> made = [];

        volume.Run(made.Add, null, Cancellation);

        var shared = new CtOptions { Center = volume.Center, Weight = volume.Weight, Angles = volume.Angles };
        Assert.Equal(Ct.Reconstruct(sinogram, null, null, Cancellation).Weight, volume.Weight);
        AssertSame(Ct.Reconstruct(fainter, shared, null, Cancellation), made[0]);
    }

    [Fact]
    public void JobsMayRunInAnyOrderAndTheirResultsTravelWithEveryProperty()
    {
        NdArray sinogram = Discs.Sinogram(48, Discs.Angles(180, 30));
        NdArray kspace = new NdArray<double>(new(16, 16), new SeededRandom(1).Gaussian<double>(512), isComplex: true);
        var sinograms = SinogramSource.Of([sinogram, sinogram]);

        AssertTravels(PictureVolume.Denoise(PageSource.Of([Page(0).ConvertTo<short>(), Page(1)]), Quick));
        AssertTravels(new MriVolume(KSpaceSource.Of([kspace, kspace]), new() { MaxIterations = 2 }));
        AssertTravels(CtVolume.Calibrate(sinograms, new() { MaxIterations = 2 }, cancellation: Cancellation));
        AssertTravels(CtVolume.Calibrate(
            sinograms, new() { Method = CtMethod.FilteredBackProjection }, cancellation: Cancellation));

        static void AssertTravels<T>(Volume<T> volume)
            where T : TaskResult
        {
            List<T> expected = [], found = [];
            volume.Run(expected.Add, null, Cancellation);
            volume.RunOn(new Scheduler(Backwards), found.Add);
            Assert.Equal(volume.Count, found.Count);
            Assert.All(found, (slice, i) => AssertSame(expected[i], slice));
        }

        static void Backwards(VolumeJobs jobs)
        {
            var stored = new Stack<byte[]>(Enumerable.Range(0, jobs.Count).Reverse()
                .Select(job => jobs.Serialize(jobs.Run(job, null, Cancellation))));
            Assert.Throws<InvalidDataException>(() => jobs.Deserialize(stored.Peek()[..^1]));
            Assert.Throws<InvalidDataException>(() => jobs.Deserialize([3, .. stored.Peek()[1..]]));
            for (int job = 0; job < jobs.Count; job++)
            {
                jobs.Take(job, jobs.Deserialize(stored.Pop()));
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1, 0)]
    [InlineData(0, 1, 1)]
    public void ASchedulerMustGiveEveryResultOnceAndInOrder(params int[] order)
    {
        var scheduler = new Scheduler(
            jobs => Array.ForEach(order, job => jobs.Take(job, jobs.Run(job, null, Cancellation))));
        Assert.Throws<InvalidOperationException>(
            () => PictureVolume.Denoise(PageSource.Of(new Pages(2)), Quick).RunOn(scheduler, _ => { }));
    }

    [Fact]
    public void BadInputIsNamed()
    {
        NdArray sinogram = Discs.Sinogram(48, Discs.Angles(180, 30));
        var scan = SinogramSource.Of([sinogram, sinogram]);

        Refused("at least one page", () => PageSource.Of([]));
        Refused("no slice 1", () => new MriVolume(KSpaceSource.Of([sinogram]), null, [1]));
        Refused("no row -1", () => CtVolume.Calibrate(scan, rows: [-1], cancellation: Cancellation));
        Refused("views is empty", () => CtVolume.Calibrate(scan, views: [], cancellation: Cancellation));
        Refused("2 angles for 30", () => CtVolume.Calibrate(scan, new() { Angles = [0, 1] }, null, [0, 1]));
        Refused("Sinogram 1 is", () => CtVolume.Calibrate(SinogramSource.Of([sinogram, Page(0)])));
        Refused("page 2: ", () => PictureVolume.Denoise(PageSource.Of([Page(0), new NdArray<float>(new(5))]), Quick)
            .Run(_ => { }, null, Cancellation));

        static void Refused(string cause, Func<object> act) =>
            Assert.Contains(cause, Assert.Throws<InvalidInputException>(act).Message, StringComparison.Ordinal);
    }

    private static NdArray<double> Page(int seed) =>
        new(new(10, 12), Array.ConvertAll(new SeededRandom(seed).Gaussian<double>(120), draw => 100 + (8 * draw)));

    /// <summary>By reflection, so that a new property of a result cannot be lost on its way.</summary>
    private static void AssertSame(TaskResult expected, TaskResult found) =>
        Assert.All(expected.GetType().GetProperties(), property => Assert.Equal(
            Comparable(property.GetValue(expected)), Comparable(property.GetValue(found))));

    private static object Comparable(object value) => value switch
    {
        NdArray array => (object[])[$"{array}", array.ElementType, array.ConvertTo<double>().Values.ToArray()],
        NoiseModel noise => (object[])
        [
            .. typeof(NoiseModel).GetProperties().Select(property => property.GetValue(noise)),
            noise.LevelAt(90),
            noise.Amplitude(0.1, 0.3),
            noise.Measured,
        ],
        IEnumerable items => items.Cast<object>().ToArray(),
        _ => value,
    };

    private sealed class Scheduler(Action<VolumeJobs> run) : IJobScheduler
    {
        public void Run(VolumeJobs jobs) => run(jobs);
    }

    private sealed class Stages : IProgress<SolverProgress>
    {
        public List<double> Fractions { get; } = [];

        public void Report(SolverProgress value) => Fractions.Add(value.Fraction);
    }

    /// <summary>Pages that are made when they are asked for.</summary>
    private sealed class Pages(int count) : IReadOnlyList<NdArray>
    {
        public int Count => count;

        public int Reads { get; private set; }

        public NdArray this[int index]
        {
            get
            {
                Reads++;
                return Page(index);
            }
        }

        public IEnumerator<NdArray> GetEnumerator() => Enumerable.Range(0, count).Select(i => this[i]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
