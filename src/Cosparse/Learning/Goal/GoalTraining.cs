using System.Text.Json.Nodes;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>One run of GOAL: the patches, the cost and the descent, put together.</summary>
internal sealed class GoalTraining : Training
{
    private const double LeastMove = 1e-4;
    private const int Window = 20;

    // With fewer patches than this for each atom, the atoms fit those patches and little else.
    private const int LeastPatchesPerAtom = 50;

    private readonly GoalLearner _learner;
    private readonly JsonObject _settings;
    private readonly AtomSpace _space;
    private readonly ManifoldDescent _descent;
    private List<double> _costs;
    private DescentState _state;

    /// <summary>Draws the patches from a sequence of <see cref="TrainingPicture"/>s, and chooses the start.</summary>
    public GoalTraining(GoalLearner learner, IEnumerable<NdArray<float>> pictures, CancellationToken cancellation)
    {
        learner.RequireConsistent();
        var random = new SeededRandom(learner.Seed);
        PatchSample sample = Draw(learner, pictures, random.Fork(0), cancellation);
        (_learner, _settings, PatchCount) = (learner, learner.Describe(sample), sample.Count);
        _space = new(learner.PatchSize, learner.IsZeroMean);
        var manifold = new ObliqueManifold(_space.Dimension);
        var cost = new CostSum(
            new CoherenceBarrier(_space.Dimension, learner.Mu),
            new RankBarrier(_space.Dimension, learner.Kappa),
            new SparsityCost(sample, _space, learner.Exponent, learner.Smoothing));
        _descent = new(manifold, cost, learner.Direction, new LineSearch(learner.Backtracking));
        _state = _descent.Start(FirstAtoms(manifold, random.Fork(1)));
        _costs = [_state.Value];
    }

    public override JsonObject Settings => _settings.DeepClone().AsObject();

    public override int Iterations => _costs.Count - 1;

    public override bool IsFinished => HasConverged || Iterations >= _learner.MaxIterations;

    public bool HasConverged { get; private set; }

    /// <summary>The patches that were drawn, which are fewer than were asked for if the pictures are small.</summary>
    public int PatchCount { get; }

    /// <summary>The cost at the start and after each iteration.</summary>
    public IReadOnlyList<double> Costs => _costs;

    protected override double Fraction => (double)Iterations / _learner.MaxIterations;

    /// <summary>The operator as it stands.</summary>
    public GoalModel ToModel() => new(
        _learner.PatchSize,
        _space.ToPixels(_state.Point),
        RecordOf(new() { ["iterations"] = Iterations, ["converged"] = HasConverged, ["cost"] = _state.Value }));

    public TrainingResult<GoalModel> ToResult(int resumedAt) => new(ToModel())
    {
        Converged = HasConverged,
        Iterations = Iterations,
        ResumedAt = resumedAt,
        SampleCount = PatchCount,
        Costs = [.. _costs.Select((cost, iteration) => ((double)iteration, cost))],
        Notices = [.. Notices()],
    };

    public override void Save(ModelFile checkpoint) => checkpoint
        .Add("point", Vector(_state.Point))
        .Add("gradient", Vector(_state.Gradient))
        .Add("direction", Vector(_state.Direction))
        .Add("costs", Vector([.. _costs]))
        .Add("search", Vector([_state.Guess, HasConverged ? 1 : 0]));

    public override void Resume(ModelFile checkpoint)
    {
        int size = _state.Point.Length;
        double[] costs = Read("costs", 1, _learner.MaxIterations + 1), search = Read("search", 2, 2);
        _state = new(Whole("point"), costs[^1], Whole("gradient"), Whole("direction"), search[0]);
        (_costs, HasConverged) = ([.. costs], search[1] != 0);

        double[] Whole(string name) => Read(name, size, size);

        double[] Read(string name, int least, int most) =>
            checkpoint.Get<double>(name, rank: 1).Values.ToArray() is var values
            && values.Length >= least && values.Length <= most
                ? values
                : throw ModelFile.Damaged($"'{name}' has the wrong length");
    }

    protected override void Step()
    {
        double[] before = _state.Point;
        _state = _descent.Step(_state);
        _costs.Add(_state.Value);
        HasConverged = Vectors<double>.Distance(before, _state.Point) < LeastMove
            || (Iterations >= Window && _costs[^(Window + 1)] - _state.Value < _learner.Tolerance * _state.Value);
    }

    private static NdArray<double> Vector(double[] values) => new(new Shape(values.Length), values);

    private static PatchSample Draw(
        GoalLearner learner, IEnumerable<NdArray<float>> pictures, SeededRandom random, CancellationToken cancellation)
    {
        int side = learner.PatchSize;
        var sample = new PatchSample(side, learner.PatchCount, learner.IsZeroMean, random);
        foreach (NdArray<float> picture in pictures)
        {
            cancellation.ThrowIfCancellationRequested();
            sample.Add(picture);
        }

        return sample.Count > 0 ? sample : throw new InvalidInputException(sample.PictureCount == 0
            ? "There is no picture to learn from."
            : $"There is no patch to learn from: each picture is smaller than {side}×{side}, flat or missing.");
    }

    private IEnumerable<Notice> Notices()
    {
        if (!HasConverged)
        {
            yield return new("not-converged", $"The cost was still falling after {Iterations} iterations.");
        }

        if (PatchCount < LeastPatchesPerAtom * _learner.Atoms)
        {
            yield return new(
                "few-patches",
                $"{PatchCount} patches are few for {_learner.Atoms} atoms, which may not suit other pictures. " +
                $"Use {LeastPatchesPerAtom * _learner.Atoms} or more.");
        }
    }

    private double[] FirstAtoms(ObliqueManifold manifold, SeededRandom random)
    {
        double[] atoms = random.Gaussian<double>(_learner.Atoms * _space.Dimension);
        manifold.Normalize(atoms);
        if (_learner.StartsFromDct)
        {
            // On small patches some cosines coincide, where the barriers are infinite. A little noise parts them.
            Vectors<double>.Combine(1, _space.OvercompleteDct(_learner.Atoms), 0.01, atoms, atoms);
            manifold.Normalize(atoms);
        }

        return atoms;
    }
}
