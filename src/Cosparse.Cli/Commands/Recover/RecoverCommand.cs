using System.CommandLine;
using System.Numerics;
using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary><c>cosparse recover Y -o X</c>.</summary>
internal sealed class RecoverCommand : ToolCommand
{
    private readonly Argument<string> _data = new("Y") { Description = "The measurements: FILE or FILE:NAME." };
    private readonly MeasurementOptions _measurement = new();
    private readonly AnalysisOptions _analysis = new();
    private readonly SolverOptions _solver = new();
    private readonly KnowledgeOptions _knowledge = new();

    private readonly ModelOption _model = new(
        "For a real picture: a learned prior in place of --analysis and --solver. Give --noise if there is any.");

    private readonly ValueOption _output = new("--output", "X", "The estimate: .npy, .mat, .png and others.", "-o")
    {
        Required = true,
    };

    private readonly ValueOption _variance = new(
        "--variance", "F", "For grampa: also write the posterior variance of each entry, as an uncertainty map.");

    private readonly ValueOption _start = new("--start", "FILE", "For grampa: a guess at x to start from.");

    private readonly ValueOption _precision = new("--precision", "P", "double (default), or single, which is faster.")
    {
        Words = ["double", "single"],
    };

    public RecoverCommand()
        : base("recover", "Recover x from y = Mx + e, given that an analysis operator makes x mostly zero.")
    {
        Add(_data);
        AddOptions([_output, .. _measurement.All, .. _knowledge.All, _model.Option, .. SolvingOptions]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "recover cosparse-demo/kspace.npy --fourier-mask cosparse-demo/mask.npy --real -o x.npy",
        "recover data.mat:y --matrix data.mat:M --analysis data.mat:Omega --solver gap -o x.mat",
        "recover y.npy --matrix M.npz --shape 64x64 --bounds 0:1 --noise 0.01 -o x.npy --plot x.png",
        "recover kspace.npy --fourier-mask mask.npy --real --model cascade -o x.png",
        "recover counts.npy --matrix M.npy --loss poisson -o x.npy --variance v.npy",
        "recover noisy.png --solver l1 --weight 12 -o smooth.png",
    ];

    /// <summary>The options that a model takes the place of.</summary>
    private Option[] SolvingOptions => [.. _analysis.All, .. _solver.All, _start, _variance, _precision];

    protected override Outcome Run(Invocation invocation) =>
        _model.Read(invocation.Parsed) is { } model ? Run(invocation, model)
        : _precision.Choice(invocation.Parsed) == "double" ? Run<double>(invocation)
        : Run<float>(invocation);

    private Outcome Run<T>(Invocation invocation)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ParseResult parsed = invocation.Parsed;
        List<Notice> warnings = [];
        Knowledge knowledge = _knowledge.Read(parsed);
        string? variance = _variance.Text(parsed) is string path ? invocation.Outputs.ReserveArray(path) : null;
        Input? start = _start.Text(parsed) is string source ? Input.Read(source) : null;
        string? needsGrampa = variance is not null ? _variance.Name
            : start is not null ? _start.Name
            : knowledge.Loss != Loss.Gaussian ? SolverOptions.OtherLoss
            : null;
        Solver solver = _solver.Read(parsed, warnings.Add, needsGrampa);
        if (variance is not null && solver is Grampa { IsMap: true })
        {
            throw new InvalidInputException("--weight asks for the MAP form, which has no --variance. Leave one out.");
        }

        string output = invocation.Outputs.ReserveArray(_output.Text(parsed)!);

        var data = Input.Read(parsed.GetRequiredValue(_data));
        LinearOperator<T>? given = _measurement.Read<T>(parsed, data.Array.Shape, warnings.Add);
        bool hasChannels = given is null && Pictures.HasChannels(data.Array.Shape);
        LinearOperator<T> measurement = given ?? data.As(array =>
            LinearOperator.Identity<T>(hasChannels ? new Shape(array.Shape.Sizes[..2]) : array.Shape));
        Shape shape = measurement.Domain.Shape;
        foreach (string picture in ((string?[])[output, variance]).OfType<string>())
        {
            Input.Concerning([picture], () => (ArrayFormats.Find(picture) as PictureFormat)?.RequirePicture(shape));
        }

        if (hasChannels && solver is AutomaticSolver automatic)
        {
            solver = automatic with { TimeLimit = automatic.TimeLimit / Pictures.ColourCount(data.Array.Shape) };
        }

        string[] sources = [data.Source, .. _measurement.Sources(parsed)];
        LinearOperator<T> analysis = _analysis.Read<T>(parsed, shape, sources);
        NdArray measured = NoData.AsNaN(data.Array, warnings.Add);
        Solution solution = hasChannels ? Solution.ByChannel(measured, Solve) : Solve(measured, channel: 0);
        return Conclude(invocation, data, given is null, solution, warnings);

        Solution Solve(NdArray y, int channel) => Input.Concerning(
            start is null ? sources : [.. sources, start.Source],
            () => Solution.Of(Started(channel), knowledge.Of(new Problem<T>(measurement, analysis, y)), invocation));

        Solver Started(int channel) => start?.Array is not { } guess ? solver : (Grampa)solver with
        {
            Start = hasChannels && guess.Shape == data.Array.Shape ? Pictures.Split(guess)[channel] : guess,
        };
    }

    private Outcome Run(Invocation invocation, PictureModel model)
    {
        ParseResult parsed = invocation.Parsed;
        if (Array.Find(SolvingOptions, Conflicts) is { } other)
        {
            throw new InvalidInputException($"--model cannot be combined with {other.Name}. Leave one out.");
        }

        var recovery = new ModelRecovery(model, _knowledge.Read(parsed), _solver.GivenIterations(parsed), invocation);
        invocation.Outputs.ReserveArray(_output.Text(parsed)!);
        List<Notice> warnings = [];
        var data = Input.Read(parsed.GetRequiredValue(_data));
        LinearOperator<float>? given = _measurement.Read<float>(parsed, data.Array.Shape, warnings.Add);
        Solution solution =
            Input.Concerning([data.Source, .. _measurement.Sources(parsed)], () => recovery.Solve(given, data.Array));
        return Conclude(invocation, data, given is null, solution, warnings);

        bool Conflicts(Option option) =>
            option.Name != SolverOptions.Iterations && parsed.GetResult(option) is { Implicit: false };
    }

    private Outcome Conclude(Invocation invocation, Input data, bool isDirect, Solution solution, List<Notice> warnings)
    {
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

        string title = $"Recovered from {data.Label} by {solution.Summary.Solver}";
        return new(solution.ToReport(), warnings, () => Figures.Of(title, solution.Estimate, solution.Variance))
        {
            Summary = () => [$"{solution} Wrote {written}."],
        };
    }
}
