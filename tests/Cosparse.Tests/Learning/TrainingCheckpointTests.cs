using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tests.Learning;

public sealed class TrainingCheckpointTests : IDisposable
{
    private static readonly NdArray[] Pictures = [Scenes.Rectangles(70, seed: 1)];
    private static readonly GoalLearner Goal = new() { PatchSize = 3, PatchCount = 300, MaxIterations = 8 };

    private static readonly CascadeLearner Cascade =
        new() { Levels = "0", FilterCount = 16, BatchSize = 1, Iterations = 6 };

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void GoalResumesToTheSameBytes() =>
        AssertResumes((Goal with { Checkpoint = _folder["run"] }).Train, Goal.Train(Pictures));

    [Fact]
    public void ACascadeResumesToTheSameBytes() =>
        AssertResumes((Cascade with { Checkpoint = _folder["run"] }).Train, Cascade.Train(Pictures));

    [Fact]
    public void TheResultTellsHowTheTrainingWent()
    {
        TrainingResult<GoalModel> result = Goal.Train(Pictures);

        Assert.Equal((false, 8, 0, 300), (result.Converged, result.Iterations, result.ResumedAt, result.SampleCount));
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 8], result.Costs.Select(each => each.Iteration));
        Assert.Equal(result.Costs.OrderByDescending(each => each.Cost), result.Costs);
        Assert.Equal(["not-converged", "few-patches"], result.Notices.Select(each => each.Code));
    }

    [Fact]
    public void TheCheckpointOfAnotherRunIsRefusedAndKept()
    {
        GoalLearner learner = Goal with { Checkpoint = _folder["run"] };
        learner.Learn(Pictures);
        byte[] kept = File.ReadAllBytes(_folder["run"]);

        var error = Assert.Throws<InvalidDataException>(() => (learner with { Seed = 1 }).Learn(Pictures));

        Assert.Contains("its seed is 0, not 1", error.Message);
        Assert.Equal(kept, File.ReadAllBytes(_folder["run"]));
    }

    [Fact]
    public void ABadPlaceOrIntervalIsRefusedBeforeAnyPictureIsRead()
    {
        IEnumerable<NdArray> unread = Pictures.Select<NdArray, NdArray>(_ => throw new InvalidOperationException());

        Assert.ThrowsAny<IOException>(() => (Goal with { Checkpoint = _folder["absent/run"] }).Learn(unread));
        Assert.Throws<InvalidInputException>(() => (Cascade with { Checkpoint = "" }).Learn(unread));
        Assert.Throws<InvalidInputException>(() => Goal with { CheckpointInterval = TimeSpan.FromSeconds(-1) });
    }

    private static void AssertResumes<TModel>(
        Func<NdArray[], IProgress<SolverProgress>?, CancellationToken, TrainingResult<TModel>> train,
        TrainingResult<TModel> whole)
        where TModel : PictureModel
    {
        using var stop = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => train(Pictures, new CancelInThirdStep(stop), stop.Token));

        TrainingResult<TModel> resumed = train(Pictures, null, default), again = train(Pictures, null, default);

        Assert.Equal((3, whole.Iterations), (resumed.ResumedAt, again.ResumedAt));
        Assert.Equal(whole.Costs, resumed.Costs);
        Assert.Equal(BytesOf(whole.Model), BytesOf(resumed.Model));
        Assert.Equal(BytesOf(whole.Model), BytesOf(again.Model));
    }

    private static byte[] BytesOf(PictureModel model)
    {
        using var bytes = new MemoryStream();
        model.Save(bytes);
        return bytes.ToArray();
    }

    private sealed class CancelInThirdStep(CancellationTokenSource stop) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value)
        {
            if (value.Iterations == 2)
            {
                stop.Cancel();
            }
        }
    }
}
