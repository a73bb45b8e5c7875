using System.Text.Json;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Tests.Learning;

[Collection("Threads")]
public sealed class GoalLearnerTests
{
    private static readonly NdArray<float>[] Pictures = [Scenes.Rectangles(64, 1), Scenes.Rectangles(64, 2)];
    private static readonly GoalLearner Small = new() { PatchSize = 3, PatchCount = 3000, MaxIterations = 150 };

    [Fact]
    public void TheOperatorMakesUnseenPicturesSparse()
    {
        GoalModel start = (Small with { MaxIterations = 1 }).Learn(Pictures), model = Small.Learn(Pictures);

        Assert.Equal((3, 18, true), (model.PatchSize, model.AtomCount, model.IsZeroMean));
        Assert.InRange(ShareOfZeros(start), 0, 0.15);
        Assert.InRange(ShareOfZeros(model), 0.45, 1);
    }

    [Fact]
    public void EachWeightGovernsItsProperty()
    {
        AtomProperties usual = Of(Small), tight = Of(Small with { RankWeight = 1e6 });
        AtomProperties apart = Of(Small with { CoherenceWeight = 100 });

        Assert.InRange(usual.ConditionNumber, 1.2, 5);
        Assert.InRange(tight.ConditionNumber, 1, 1.01);
        Assert.InRange(apart.Coherence, 0, usual.Coherence - 0.1);
        Assert.Equal(18, usual.SingularValues.Sum(value => value * value), 1e-4);

        static AtomProperties Of(GoalLearner learner) => AtomProperties.Of(learner.Learn(Pictures));
    }

    [Theory]
    [InlineData(2, 4, false)]
    [InlineData(2, 40, true)]
    [InlineData(5, 25, true)]
    [InlineData(16, 256, true)]
    public void EverySizeGivesAValidModelFromEitherStart(int side, int atoms, bool fromDct)
    {
        GoalLearner learner = new() { PatchSize = side, AtomCount = atoms, StartsFromDct = fromDct };
        var training = new GoalTraining(learner with { PatchCount = 300, MaxIterations = 4 }, Pictures, default);
        training.Run(null, null, default);

        Assert.InRange(training.Costs[^1], 0, 0.999 * training.Costs[0]);
        Assert.Equal(atoms, ((GoalModel)PictureModel.Load(new MemoryStream(BytesOf(training.ToModel())))).AtomCount);
    }

    [Fact]
    public void ThePapersSettingsKeepTheMeanAndAreRecorded()
    {
        GoalModel model = (GoalLearner.Paper with { PatchCount = 500, MaxIterations = 3 }).Learn(Pictures);
        JsonElement record = JsonElement.Parse(model.Provenance), settings = record.GetProperty("settings");

        Assert.False(model.IsZeroMean);
        Assert.False(record.GetProperty("result").GetProperty("converged").GetBoolean());
        Assert.Equal(
            [128, 9000, 0.01, 0.4, 1e-6, 0.9],
            "atoms kappa mu exponent smoothing backtracking".Split(' ')
                .Select(name => settings.GetProperty(name).GetDouble()));
    }

    [Fact]
    public void TheBytesDependOnTheSeedAndNotOnThreadsOrUnits()
    {
        GoalLearner learner = Small with { PatchSize = 6, PatchCount = 6000, MaxIterations = 5 };
        NdArray<float>[] pictures = [Scenes.Noise(90, 90, seed: 1)];
        NdArray<double> scaled = pictures[0].ConvertTo<double>();
        Vectors<double>.Scale(Math.ScaleB(1, -700), scaled.Values, scaled.Values);

        byte[] alone = ThreadCount.With(1, () => BytesOf(learner.Learn(pictures)));

        Assert.Equal(alone, ThreadCount.With(3, () => BytesOf(learner.Learn([scaled]))));
        Assert.NotEqual(alone, BytesOf((learner with { Seed = 1 }).Learn(pictures)));
    }

    [Fact]
    public void ARunResumedAfterEveryStepEndsWithTheSameBytes()
    {
        GoalLearner learner = Small with { PatchCount = 300, Tolerance = 1e-2 };
        GoalTraining whole = new(learner, Pictures, default), pieces = new(learner, Pictures, default);
        whole.Run(null, null, default);
        while (!pieces.IsFinished)
        {
            using var stop = new CancellationTokenSource();
            _ = Record.Exception(() => pieces.Run(null, stop.Cancel, stop.Token));
            var checkpoint = new ModelFile("checkpoint", "{}");
            pieces.Save(checkpoint);
            pieces = new(learner, Pictures, default);
            pieces.Resume(checkpoint);
        }

        Assert.True(whole.HasConverged);
        Assert.Equal(BytesOf(whole.ToModel()), BytesOf(pieces.ToModel()));
    }

    [Fact]
    public void BadSettingsAndPicturesAreRefusedWithTheCause()
    {
        AssertRefused("patch size must be from 2 to 16", () => Small with { PatchSize = 17 });
        AssertRefused("exponent", () => Small with { Exponent = double.NaN });
        AssertRefused("rank weight", () => Small with { RankWeight = 0 });
        AssertRefused("at least 9 atoms", () => (Small with { AtomCount = 8 }).Learn(Pictures));
        AssertRefused("limit of 1 GB", () => (Small with { PatchCount = int.MaxValue }).Learn(Pictures));
        AssertRefused("no picture", () => Small.Learn([]));
        AssertRefused("no patch", () => Small.Learn([new NdArray<byte>(new Shape(9, 9)), Scenes.Noise(2, 9, 1)]));
        AssertRefused("height × width", () => Small.Learn([new NdArray<byte>(new Shape(9))]));

        static void AssertRefused(string cause, Func<object> attempt) =>
            Assert.Contains(cause, Assert.Throws<InvalidInputException>(attempt).Message);
    }

    private static byte[] BytesOf(PictureModel model)
    {
        using var stream = new MemoryStream();
        model.Save(stream);
        return stream.ToArray();
    }

    private static double ShareOfZeros(GoalModel model)
    {
        var sample = new PatchSample(model.PatchSize, 500, removeMean: true, new SeededRandom(1));
        sample.Add(Scenes.Rectangles(64, 3));
        return PatchSampleTests.PatchesOf(sample).Average(patch => Enumerable.Range(0, model.AtomCount)
            .Average(atom => Math.Abs(Vectors<float>.Dot(model.Atom(atom), patch)) < 0.01 ? 1 : 0));
    }
}
