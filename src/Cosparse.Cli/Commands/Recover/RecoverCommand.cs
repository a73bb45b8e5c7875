using System.CommandLine;
using System.Numerics;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary><c>cosparse recover Y -o X</c>.</summary>
internal sealed class RecoverCommand : ToolCommand
{
    private readonly Argument<string> _data = new("Y") { Description = "The measurements: FILE or FILE:NAME." };
    private readonly MeasurementOptions _measurement = new();
    private readonly BlurOptions _blur = new();
    private readonly KnowledgeOptions _knowledge = new();
    private readonly DetailOptions _details;

    private readonly PartOptions _parts = new(
        new("For pictures, in place of --analysis or beside it. Give --noise if there is any."), new(), new());

    private readonly ValueOption _output = new("--output", "X", "The estimate: .npy, .mat, .png and others.", "-o")
    {
        Required = true,
    };

    private readonly ValueOption _variance = new(
        "--variance", "F", "For grampa: also write the posterior variance of each entry, as an uncertainty map.");

    private readonly ValueOption _start = new("--start", "FILE", "A guess at x to start from. Not for the pursuits.");

    private readonly ValueOption _axis = new(
        RightHandSides.AxisOption,
        "A",
        "Y holds many right-hand sides along its first or last axis, as X then does. Default: as the shapes show.")
    {
        Words = [RightHandSides.First, RightHandSides.Last],
    };

    private readonly ValueOption _precision = new("--precision", "P", "double (default), or single, which is faster.")
    {
        Words = ["double", "single"],
    };

    public RecoverCommand()
        : base("recover", "Recover x from y = Mx + e, given that an analysis operator makes x mostly zero.")
    {
        _details = new(_knowledge.Loss);
        Add(_data);
        AddOptions(
        [
            _output, .. _measurement.All, .. _blur.All, _axis, .. _knowledge.All, .. _details.All, .. _parts.All,
            _start, _variance, _precision,
        ]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "recover cosparse-demo/kspace.npy --fourier-mask cosparse-demo/mask.npy --real -o x.npy",
        "recover data.mat:y --matrix data.mat:M --analysis data.mat:Omega --solver gap -o x.mat",
        "recover y.npy --matrix M.npz --shape 64x64 --bounds 0:1 --noise 0.01 -o x.npy --plot x.png",
        "recover kspace.npy --fourier-mask mask.npy --real --model cascade -o x.png",
        "recover counts.npy --matrix M.npy --loss poisson -o x.npy --variance v.npy",
        "recover soft.png --psf gaussian:1.5 --weight 0.5 -o sharp.png",
        "recover y.npy --matrix M.npy --loss robust -o x.npy",
        "recover noisy.png --solver l1 --weight 12 -o smooth.png",
    ];

    protected override bool SharesWork(ParseResult parsed) => true;

    protected override Outcome Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        ModelChoice? model = _parts.Model.Read(parsed);
        return model?.Learned is not null && IsModelAlone(parsed) ? RunAlone(invocation, model)
            : _precision.Choice(parsed) == "double" ? Run<double>(invocation, model)
            : Run<float>(invocation, model);
    }

    /// <summary>Whether nothing is chosen beside the model, so that x is a real picture under white noise.</summary>
    private bool IsModelAlone(ParseResult parsed)
    {
        Option[] others =
            [.. _parts.Analysis.All, .. _parts.Solver.All, .. _details.All, _start, _variance, _precision];
        return _knowledge.Loss.Read(parsed) == Loss.Gaussian && others.All(
            option => option.Name == SolverOptions.Iterations || parsed.GetResult(option) is not { Implicit: false });
    }

    private Solver ReadSolver(ParseResult parsed, ModelChoice? model, Loss loss, Action<Notice> warn)
    {
        SolverOptions options = _parts.Solver;
        string name = options.GivenName(parsed);
        bool hasVariance = _variance.Text(parsed) is not null;
        if (hasVariance && name is not ("auto" or Grampa.Name))
        {
            throw new InvalidInputException($"The solver {name} cannot serve {_variance.Name}. Use grampa or auto.");
        }

        PartKinds kinds = _details.AddTo(new(loss, model, model is null || _parts.Analysis.IsGiven(parsed)), parsed);
        if (hasVariance && !kinds.ArePlain && new Grampa().ObjectionTo(kinds.StandIn()) is string objection)
        {
            throw new InvalidInputException($"{objection} But only grampa serves {_variance.Name}.");
        }

        // Left to itself, auto sees that a loss needs GrAMPA.
        bool isPlain = model is null && !_details.IsGiven(parsed), hasStart = _start.Text(parsed) is not null;
        bool isLossForGrampa = loss is Loss.Sign or Loss.Magnitude || (isPlain && loss == Loss.Poisson);
        bool isForGrampa = hasVariance || (isLossForGrampa
            ? options.GivenSettings(parsed) is not [SolverOptions.TimeLimit]
            : isPlain && hasStart && loss != Loss.Clipped);
        if (model is null || isForGrampa || options.ChoosesSolver(parsed))
        {
            Solver named = options.Read(parsed, warn, kinds, isForGrampa ? Grampa.Name : null);
            return model is null ? named : PartOptions.Unweighted(named)!;
        }

        IterativeSolver suited = model.Learned is GoalModel ? new Lbfgs() : new Admm();
        return options.GivenIterations(parsed) is int most
            ? suited with { MaxIterations = most }
            : new AutomaticSolver();
    }

    private Outcome Run<T>(Invocation invocation, ModelChoice? model, (string Output, Input Data)? opened = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ParseResult parsed = invocation.Parsed;
        List<Notice> warnings = [];
        (Knowledge knowledge, Details details) = (_knowledge.Read(parsed), _details.Read(parsed));
        string? variance = _variance.Text(parsed) is string path ? invocation.Outputs.ReserveArray(path) : null;
        Input? start = _start.Text(parsed) is string source ? Input.Read(source) : null;
        Solver solver = ReadSolver(parsed, model, knowledge.Loss, warnings.Add);
        if (variance is not null && solver is Grampa { IsMap: true })
        {
            throw new InvalidInputException("--weight asks for the MAP form, which has no --variance. Leave one out.");
        }

        (string output, Input data) = opened ?? Open(invocation);
        (LinearOperator<T>? given, RightHandSides? sides, Blurring? blur) = ReadMeasurement<T>(parsed, data, warnings);
        sides ??= given is null ? RightHandSides.OfChannels(data.Array.Shape) : null;
        LinearOperator<T> measurement =
            given ?? data.As(array => LinearOperator.Identity<T>(sides?.Each ?? array.Shape));
        Shape shape = blur?.Frame ?? measurement.Domain.Shape, whole = sides?.ShapeOfAll(shape) ?? shape;
        foreach (string picture in ((string?[])[output, variance]).OfType<string>())
        {
            Input.Concerning([picture], () => (ArrayFormats.Find(picture) as PictureFormat)?.RequirePicture(whole));
        }

        if (sides is not null && solver is AutomaticSolver automatic)
        {
            int turns = (sides.Count + Parallelism.MaxThreads - 1) / Parallelism.MaxThreads;
            solver = automatic with { TimeLimit = automatic.TimeLimit / turns };
        }

        if (blur is not null && solver is Grampa { Support: { } support } supported)
        {
            solver = supported with { Support = blur.Extend(support) };
        }

        string[] sources = SourcesOf(parsed, data);
        Shape scene = measurement.Domain.Shape;
        LinearOperator<T>? analysis =
            model is null || _parts.Analysis.IsGiven(parsed) ? ReadAnalysis<T>(parsed, scene, blur, sources) : null;
        Prior<T>[] priors = PartOptions.PriorsOf(
            analysis, model, scene, _parts.Solver.GivenWeight(parsed), _parts.IsIsotropic(parsed, solver));
        NdArray[]? starts = start?.Array.Shape == whole ? sides?.Split(start.Array) : null;
        data = data with { Array = NoData.AsNaN(data.Array, warnings.Add) };
        Problem<T>? shared = null;
        sources = [.. sources, .. details.Sources, .. start is null ? [] : (string[])[start.Source]];
        Result result = Input.Concerning(sources, () => SolveAll(invocation, data.Array, sides, Solve));
        return Conclude(invocation, data, given is null || blur is not null, result, warnings);

        Solution Solve(NdArray y, int index, Invocation job)
        {
            // Whichever problem comes first lends its set-up to all. The results do not depend on which.
            Problem<T> problem = details.Of(knowledge.Of(new Problem<T>(measurement, y, priors)), Extended);
            problem = Interlocked.CompareExchange(ref shared, problem, null)?.WithData(y) ?? problem;
            NdArray? guess = starts?[index] ?? start?.Array;
            problem = guess is null ? problem : problem with { Start = Extended(guess) };
            return Finish(Solution.Of(solver, problem, job), y, blur);
        }

        NdArray Extended(NdArray array) => blur?.Extend(array) ?? array;
    }

    private Outcome RunAlone(Invocation invocation, ModelChoice model)
    {
        ParseResult parsed = invocation.Parsed;
        var recovery =
            new ModelRecovery(model.Learned!, _knowledge.Read(parsed), _parts.Solver.GivenIterations(parsed));
        List<Notice> warnings = [];
        (string output, Input data) = Open(invocation);
        (LinearOperator<float>? given, RightHandSides? sides, Blurring? blur) =
            ReadMeasurement<float>(parsed, data, warnings);
        Shape shape = given?.Domain.Shape ?? sides?.Each ?? data.Array.Shape;
        if (shape.Rank > 2 && (given is not null || RightHandSides.OfChannels(shape) is null))
        {
            // A volume is no picture, so the model is one more prior, on each slice.
            return Run<float>(invocation, model, (output, data));
        }

        Result result = Input.Concerning(
            SourcesOf(parsed, data),
            () => SolveAll(invocation, data.Array, sides, Solve));
        return Conclude(invocation, data, given is null || blur is not null, result, warnings);

        Solution Solve(NdArray y, int index, Invocation job) => Finish(recovery.Solve(given, y, job), y, blur);
    }

    private (string Output, Input Data) Open(Invocation invocation) => (
        invocation.Outputs.ReserveArray(_output.Text(invocation.Parsed)!),
        Input.Read(invocation.Parsed.GetRequiredValue(_data)));

    // M, or null for the identity; and the right-hand sides, if the user named their axis or the shapes show one.
    private (LinearOperator<T>?, RightHandSides?, Blurring?) ReadMeasurement<T>(
        ParseResult parsed, Input data, List<Notice> warnings)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        string? axis = _axis.Text(parsed) is null ? null : _axis.Choice(parsed);
        RightHandSides? sides = axis is null ? null : data.As(array => RightHandSides.Along(axis, array.Shape));
        Shape each = sides?.Each ?? data.Array.Shape;
        Blurring? blur = _blur.Read(parsed, each, mayHaveChannels: sides is null);
        if (blur is not null && _measurement.Sources(parsed).Any())
        {
            throw new InvalidInputException("Give only one of --matrix, --fourier-mask and --psf.");
        }

        LinearOperator<T>? given = _measurement.Read<T>(parsed, each, warnings.Add);
        return blur is null
            ? (given, sides ?? (given is null ? null : data.As(array => RightHandSides.Find(array, given))), null)
            : (data.As(_ => blur.ToOperator<T>()), blur.Frame == each ? sides : RightHandSides.OfChannels(each), blur);
    }

    private LinearOperator<T> ReadAnalysis<T>(ParseResult parsed, Shape shape, Blurring? blur, string[] sources)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        blur is null || blur.Scene == blur.Frame
            ? _parts.Analysis.Read<T>(parsed, shape, sources)
            : Input.Concerning(
                [$"With the margin of --boundary open, x is {shape}"],
                () => _parts.Analysis.Read<T>(parsed, shape, sources));

    private string[] SourcesOf(ParseResult parsed, Input data) =>
        [data.Source, .. _measurement.Sources(parsed), .. _blur.Sources(parsed)];

    private static Solution Finish(Solution solution, NdArray y, Blurring? blur) =>
        blur?.Finish(solution, y) ?? solution;

    private static Result SolveAll(
        Invocation invocation, NdArray data, RightHandSides? sides, Func<NdArray, int, Invocation, Solution> solve)
    {
        if (sides is null)
        {
            invocation.Ranks?.RetireWorker();
            Solution one = solve(data, 0, invocation);
            return new(one, one.ToReport(), one.ToString, Drawn: one);
        }

        var joint = JointSolution.Of(invocation, sides, data, solve);
        return new(joint.Whole, joint.ToReport(), joint.ToString, sides.AreChannels ? joint.Whole : joint.Each[0]);
    }

    private Outcome Conclude(Invocation invocation, Input data, bool isDirect, Result result, List<Notice> warnings)
    {
        (Solution solution, Report report, Func<string> sentence, Solution drawn) = result;
        string output = _output.Text(invocation.Parsed)!;
        warnings.AddRange(solution.Summary.Notices);

        // Integers in a file of arrays are as likely to be counts as levels, and x is then no integer.
        Type? depth = isDirect && OutputDepth.IsForPictures(output) ? data.Array.ElementType : null;
        ArrayMetadata metadata = isDirect ? data.Metadata : ArrayMetadata.None;
        invocation.Outputs.Add(output, OutputDepth.Fit(output, solution.Estimate, depth, warnings.Add), metadata);
        string written = output;
        if (_variance.Text(invocation.Parsed) is string variance && solution.Variance is { } map)
        {
            written += $" and {variance}";
            invocation.Outputs.Add(variance, OutputDepth.Fit(variance, map, null, warnings.Add), metadata);
        }

        string part = ReferenceEquals(drawn, solution) ? "" : "right-hand side 0 of ";
        string title = $"Recovered from {part}{data.Label} by {drawn.Summary.Solver}";
        return new(report, warnings, () => Figures.Of(title, drawn.Estimate, drawn.Variance))
        {
            Summary = () => [$"{sentence()} Wrote {written}."],
        };
    }

    /// <summary>What is written, reported, said and plotted, for one right-hand side or for many.</summary>
    private sealed record Result(Solution Whole, Report Report, Func<string> Sentence, Solution Drawn);
}
