using System.CommandLine;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Cli;

/// <summary><c>cosparse inspect [X]</c>.</summary>
internal sealed class InspectCommand : ToolCommand
{
    private readonly Argument<string?> _signal = new("X")
    {
        Description = "A signal, or an answer to examine: FILE or FILE:NAME. Without it, the operators are examined.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly ValueOption _data = new("--data", "Y", "The measurements that X should fit. Default: Mx.");
    private readonly OperatorOptions _operators = new();
    private readonly KnowledgeOptions _knowledge = new();

    private readonly ValueOption _cosparsity = new(
        "--cosparsity", "L", "Without X: count the measurements for signals with L zero coefficients.");

    private readonly ValueOption _tolerance = new(
        "--tolerance", "T", "With X alone: the share of the largest coefficient that counts as zero. Default: 1e-6.");

    private readonly Option<bool> _all = new("--all")
    {
        Description = "Add the slower figures: the conditions over all signs, Ω-RIP and the projection constant.",
    };

    public InspectCommand()
        : base("inspect", "Say what theory promises for an operator, a signal, or an answer to a problem.")
    {
        Add(_signal);
        AddOptions([_data, .. _operators.All, .. _knowledge.All, _cosparsity, _tolerance, _all]);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "inspect x.npy --data cosparse-demo/kspace.npy --fourier-mask cosparse-demo/mask.npy --real",
        "inspect cosparse-demo/truth.npy",
        "inspect --shape 256x256 --cosparsity 128014",
        "inspect --analysis data.mat:Omega --matrix data.mat:M --cosparsity 190 --all",
    ];

    protected override Outcome Run(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        Knowledge knowledge = _knowledge.Read(parsed);
        int? cosparsity = _cosparsity.Integer(parsed, least: 0);
        double? tolerance = _tolerance.Number(parsed);
        RefuseContradictions(parsed);

        Input? signal = parsed.GetValue(_signal) is string source ? Input.Read(source) : null;
        Input? data = _data.Text(parsed) is string path ? Input.Read(path) : null;
        (LinearOperator<double>? measurement, LinearOperator<double> analysis) = _operators.Read(parsed, signal, data);
        var subject = new Subject(analysis, measurement, knowledge.IsReal || knowledge.Bounds is not null)
        {
            Seed = invocation.Seed,
            Cancellation = invocation.Cancellation,
            WantsAll = parsed.GetValue(_all),
        };

        var findings = new Findings();
        List<Notice> warnings = [];
        if ((signal is null || (measurement is null && data is null))
            && (knowledge.Noise is not null || knowledge.Loss != Loss.Gaussian))
        {
            warnings.Add(new(
                "option-ignored",
                "--noise and --loss were ignored. They need an answer X, with --data or a measurement."));
        }
        else if (knowledge.Loss != Loss.Gaussian)
        {
            throw new InvalidInputException(
                "The theory covers y = Mx + e alone, and no loss but the Gaussian. Leave out --loss, and put NaN in " +
                "place of any measurement that is wild or clipped.");
        }

        if (signal is null)
        {
            new OperatorFindings(subject, findings).Add(cosparsity);
            return Conclude(() => Figures.Of("A row of the analysis operator", MiddleRow(analysis)));
        }

        if (measurement is null && Pictures.HasChannels(signal.Array.Shape))
        {
            warnings.Add(new(
                "volume-assumed",
                $"{signal.Source} was taken as a volume. If its last axis is colour, inspect one colour."));
        }

        Input.Concerning([signal.Source, .. data is null ? [] : (string[])[data.Source]], () =>
            measurement is null && data is null
                ? SignalFindings.Add(subject, signal.Array, tolerance, findings)
                : new AnswerFindings(subject, ProblemOf(signal.Array), signal.Array).AddTo(findings));
        return Conclude(() => Figures.Of($"Analysis coefficients of {signal.Label}", analysis.Apply(signal.Array)));

        Problem<double> ProblemOf(NdArray x)
        {
            LinearOperator<double> given = measurement ?? LinearOperator.Identity<double>(x.Shape);
            return knowledge.Of(new Problem<double>(
                given, analysis, data?.Array ?? given.Apply(LinearOperator.Finite<double>(x, "signal"))));
        }

        Outcome Conclude(Func<Figure> draw) => new(findings.ToReport(), warnings, draw) { Answer = findings.ToLines };
    }

    private static NdArray<double> MiddleRow(LinearOperator<double> analysis) =>
        analysis.Rows([analysis.Range.Count / 2]).ApplyAdjoint(new NdArray<double>(new(1), [1]));

    private void RefuseContradictions(ParseResult parsed)
    {
        bool hasSignal = parsed.GetValue(_signal) is not null, hasData = _data.Text(parsed) is not null;
        bool isProblem = hasData || _operators.HasMeasurement(parsed);
        bool hasCosparsity = _cosparsity.Text(parsed) is not null;
        string? cause =
            hasData && !hasSignal ? "--data needs an answer X to examine. 'cosparse recover' writes one."
            : hasCosparsity && hasSignal ? "X has a cosparsity of its own. Give either X or --cosparsity."
            : parsed.GetValue(_all) && !hasSignal && !hasCosparsity
                ? "--all needs a cosparsity. Give a signal X, or --cosparsity L for L zero coefficients."
            : _tolerance.Text(parsed) is not null && (!hasSignal || isProblem)
                ? "--tolerance goes with a signal X alone. A certificate counts only what rounding explains as zero."
            : null;
        if (cause is not null)
        {
            throw new InvalidInputException(cause);
        }
    }
}
