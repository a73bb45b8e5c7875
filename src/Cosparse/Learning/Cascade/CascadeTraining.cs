using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>One run of a cascade's training. A step's crops and noise follow from the seed and its number.</summary>
internal sealed class CascadeTraining : Training
{
    private const int WarmupSteps = 100, HistoryPoints = 200;

    // The rate falls to zero over this last share of the run.
    private const double Decay = 0.5;

    // Biases and other single weights are of the order of 1, and the matrices' entries are smaller.
    private const double VectorRate = 3;

    // With fewer, a long run learns the pictures by heart.
    private const int LeastPixelsPerWeight = 3;

    private readonly CascadeLearner _learner;
    private readonly CascadeLayout _layout;
    private readonly Examples _examples;
    private readonly CropSource _crops;
    private readonly JsonObject _settings;
    private readonly float[] _weights, _state, _losses;
    private readonly float[][] _gradients;
    private readonly (Part Part, int Step, Soap Soap)[] _optimisers;
    private readonly ConcurrentBag<CropLoss<float>> _idle = [];
    private readonly double[] _history;
    private double _usualGradient;
    private int _iterations;

    /// <summary>Chooses the start.</summary>
    public CascadeTraining(CascadeLearner learner, Examples examples)
    {
        (_learner, _layout, _examples, _crops) = (learner, learner.Layout(), examples, examples.Source);
        var random = new SeededRandom(learner.Seed);
        RequireCrops();
        _settings = learner.Describe(_layout, _crops);
        if (examples is RepeatedExamples)
        {
            _settings["repeats"] = true;
        }

        _weights = learner.Start is { } start
            ? FirstWeights.From(start, _layout)
            : FirstWeights.Of(_layout, random.Fork(-2));
        _losses = new float[learner.BatchSize];
        _gradients = [.. _losses.Select(_ => new float[_weights.Length])];
        _history = new double[Blocks.Count(learner.Iterations, HistoryStep)];
        (_state, _optimisers) = Optimisers(_layout);
    }

    public override JsonObject Settings => _settings.DeepClone().AsObject();

    public override int Iterations => _iterations;

    public override bool IsFinished => _iterations >= _learner.Iterations;

    protected override double Fraction => (double)_iterations / _learner.Iterations;

    /// <summary>The number of iterations behind each mean loss of the history.</summary>
    private int HistoryStep => Blocks.Count(_learner.Iterations, HistoryPoints);

    public TrainingResult<CascadeModel> ToResult(int resumedAt) => new(
        new(
            _layout,
            CascadeModel.AsStored(_layout, _weights),
            RecordOf(new() { ["iterations"] = _iterations, ["loss"] = _history[^1] })))
    {
        Converged = true,
        Iterations = _iterations,
        ResumedAt = resumedAt,
        SampleCount = _crops.PixelCount,
        Costs = [.. _history.Select((loss, stretch) => ((stretch + 0.5) * HistoryStep, loss))],
        Notices = _examples is not RepeatedExamples && _crops.PixelCount < LeastPixelsPerWeight * _layout.Count
            ? [FewPixels()]
            : [],
    };

    public override void Save(ModelFile checkpoint) => checkpoint
        .Add("weights", new NdArray<float>(new Shape(_weights.Length), _weights))
        .Add("optimiser", new NdArray<float>(new Shape(_state.Length), _state))
        .Add("history", new NdArray<double>(new Shape(_history.Length), _history))
        .Add("progress", new NdArray<double>(new Shape(2), [_iterations, _usualGradient]));

    public override void Resume(ModelFile checkpoint)
    {
        double[] progress = new double[2];
        Read("weights", _weights);
        Read("optimiser", _state);
        Read("history", _history);
        Read("progress", progress);
        (_iterations, _usualGradient) = progress[0] >= 0 && progress[0] <= _learner.Iterations
            ? ((int)progress[0], progress[1])
            : throw ModelFile.Damaged("'progress' is outside the run");

        void Read<T>(string name, T[] target)
            where T : unmanaged, System.Numerics.IFloatingPointIeee754<T>
        {
            Span<T> values = checkpoint.Get<T>(name, rank: 1).Values;
            values.CopyTo(
                values.Length == target.Length ? target : throw ModelFile.Damaged($"'{name}' has the wrong length"));
        }
    }

    protected override void Step()
    {
        Terms.Compute(new CropTerms(this));
        SumAndClip(_gradients[0]);
        Record(_losses.Average());
        _iterations++;
        Workers.Run(new Updates(this), _optimisers.Length);
    }

    private static (float[], (Part, int, Soap)[]) Optimisers(CascadeLayout layout)
    {
        float[] state = new float[layout.Steps * layout.Parts.Sum(Length)];
        var optimisers = new List<(Part, int, Soap)>();
        for (int step = 0, at = 0; step < layout.Steps; step++)
        {
            foreach (Part part in layout.Parts)
            {
                (int rows, int columns) = layout.Shape(part);
                optimisers.Add((part, step, new(rows, columns, state.AsMemory(at, Length(part)))));
                at += Length(part);
            }
        }

        return (state, [.. optimisers]);

        int Length(Part part) => Soap.StateLength(layout.Shape(part).Rows, layout.Shape(part).Columns);
    }

    private Notice FewPixels() => new(
        "few-pixels",
        $"{_crops.PixelCount} pixels are few for {_layout.Count} weights, which may not suit other pictures. " +
        "Add pictures, or keep the run short, from a trained model.");

    private void RequireCrops()
    {
        const int Side = Examples.Side;
        if (_crops.PieceCount == 0)
        {
            throw new InvalidInputException(_crops.PictureCount == 0
                ? "There is no picture to learn from."
                : $"There is no crop to learn from: each picture is smaller than {Side}×{Side}, flat or missing.");
        }
    }

    /// <summary>Adds the crops' gradients in order, and holds the sum to twice its usual length.</summary>
    private void SumAndClip(Span<float> total)
    {
        foreach (float[] gradient in _gradients.AsSpan(1))
        {
            Vectors<float>.AddScaled(1, gradient, total);
        }

        double length = Vectors<float>.Norm(total) / _losses.Length;
        if (!double.IsFinite(length))
        {
            throw new InvalidInputException($"Training diverged after {_iterations} iterations. Lower the rate.");
        }

        double held = _iterations == 0 ? length : Math.Min(length, 2 * _usualGradient);
        _usualGradient = _iterations == 0 ? length : double.Lerp(_usualGradient, held, 0.05);
        Vectors<float>.Scale(length > held ? held / length / _losses.Length : 1.0 / _losses.Length, total, total);
    }

    private void Record(double loss)
    {
        (int stretch, int earlier) = Math.DivRem(_iterations, HistoryStep);
        _history[stretch] += (loss - _history[stretch]) / (earlier + 1);
    }

    /// <summary>The loss and the gradient of each crop of a batch.</summary>
    private readonly struct Crops(CascadeTraining run) : IKernel<float>
    {
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, float>
        {
            int samples = run._layout.Planes * Examples.Side * Examples.Side;
            SeededRandom random = new SeededRandom(run._learner.Seed).Fork(run._iterations).Fork(block);
            double share = (block + random.NextDouble()) / run._losses.Length;
            using var memory = new Scratch<float>(2 * samples);
            Span<float> clean = memory.Span[..samples], noisy = memory.Span[samples..];
            Example example = run._examples.Draw(random, share, noisy, clean);

            CropLoss<float> loss = run._idle.TryTake(out CropLoss<float>? idle)
                ? idle
                : new(run._layout, Examples.Side);
            double value = loss.Evaluate<TV>(run._weights, noisy, clean, example, run._gradients[block]);
            run._losses[block] = (float)(value - Math.Log(example.Usual));
            run._idle.Add(loss);
        }
    }

    private sealed class CropTerms(CascadeTraining run) : ITerms
    {
        public int Count => run._losses.Length;

        public string Identity => run._crops.Digest();

        public void Compute(int first, int count) => Terms.Run(new Crops(run), first, count);

        public void CarryInputs(Carrier carry)
        {
            carry.Values<int>(new(ref run._iterations));
            carry.Values<float>(run._weights);
        }

        public void CarryResult(int term, Carrier carry)
        {
            carry.Values(run._losses.AsSpan(term, 1));
            carry.Values<float>(run._gradients[term]);
        }
    }

    private readonly struct Updates(CascadeTraining run) : IJob
    {
        public void Run(int block)
        {
            (Part part, int step, Soap soap) = run._optimisers[block];
            int number = run._iterations, all = run._learner.Iterations;
            double rate = run._learner.RateInUse
                * Math.Min(1, (double)number / Math.Min(WarmupSteps, Blocks.Count(all, 20)))
                * Math.Min(1, (all - number + 1) / (Decay * all))
                * (part is >= Part.Neighbours and < Part.Data ? VectorRate : 1);
            Range range = run._layout.Of(part, step);
            if (part == Part.Analysis)
            {
                new StepWeights<float>(run._layout, run._gradients[0], step).CentreFilters();
            }

            soap.Step(number, rate, run._gradients[0].AsSpan(range), run._weights.AsSpan(range));
            if (part == Part.Analysis)
            {
                new StepWeights<float>(run._layout, run._weights, step).CentreFilters();
            }
        }
    }
}
