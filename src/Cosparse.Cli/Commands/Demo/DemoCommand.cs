using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary><c>cosparse demo</c>.</summary>
internal sealed class DemoCommand : ToolCommand
{
    private const int Size = 256;
    private const int DefaultLines = 15;
    private const string DefaultFolder = "cosparse-demo";

    private readonly ValueOption _folder = new("--output", "DIR", $"The folder. Default: {DefaultFolder}.", "-o");

    private readonly ValueOption _lines = new(
        "--lines", "N", $"The number of lines. Default: {DefaultLines}. Where GAP fails, auto is tried with bounds.");

    public DemoCommand()
        : base("demo", "Recover a phantom from a few radial lines of its spectrum, and draw the results.") =>
        AddOptions(_folder, _lines);

    public override IReadOnlyList<string> Examples => ["demo", "demo --lines 7 -o results --plot results.svg"];

    protected override Outcome Run(Invocation invocation)
    {
        int lines = _lines.Integer(invocation.Parsed, least: 1, most: Size) ?? DefaultLines;
        string folder = Outputs.CreateFolder(_folder.Text(invocation.Parsed) ?? DefaultFolder);
        Outputs outputs = invocation.Outputs;
        string picturePath = outputs.ReserveFigure(Path.Join(folder, "demo.png"));
        string Save(string name, NdArray array)
        {
            string path = outputs.ReserveArray(Path.Join(folder, name));
            outputs.Add(path, array);
            return Quoted(path);
        }

        NdArray<double> truth = Phantom.SheppLogan(Size);
        NdArray<bool> mask = SamplingMask.Radial(Size, lines);
        LinearOperator<double> sampling = FourierSampling.Of<double>(mask);
        NdArray<double> samples = sampling.Apply(truth);
        string inputs = $"{Save("kspace.npy", OnGrid(samples, mask))} --fourier-mask {Save("mask.npy", mask)}";
        string reference = Save("truth.npy", truth);

        var problem = new Problem<double>(sampling, FiniteDifferences.Of<double>(truth.Shape), samples)
        {
            IsReal = true,
            Noise = 0,
        };
        var l1 = Solution.Of(new AnalysisL1 { IsIsotropic = false }, problem, invocation);
        var gap = Solution.Of(new GreedyAnalysisPursuit(), problem, invocation);
        List<Attempt> attempts =
        [
            new("zeroFilled", "Zero-filled", sampling.ApplyAdjoint(samples), truth),
            new("l1", "Analysis ℓ1", l1.Estimate, truth),
            new("gap", "GAP", gap.Estimate, truth),
        ];
        (Solution last, string known) = (gap, "--real");
        if (!gap.IsVerified)
        {
            Problem<double> bounded = problem with { Bounds = new(0, 1), Noise = null };
            (last, known) = (Solution.Of(new AutomaticSolver(), bounded, invocation), "--bounds 0:1");
            attempts.Add(new("auto", "Auto, bounds", last.Estimate, truth));
        }

        string[] nextSteps =
            [$"  cosparse recover {inputs} {known} -o x.npy", $"  cosparse compare x.npy {reference}"];

        string share = $"{samples.Shape.Count} samples, {100.0 * samples.Shape.Count / mask.Shape.Count:F1}%";
        var figure = new Figure(
        [
            new PicturePanel("Truth", $"{truth.Shape} Shepp-Logan phantom", truth, 0, 1),
            new PicturePanel($"{lines} radial lines", share, mask, 0, 1),
            .. attempts.Select(each => new PicturePanel(each.Title, each.Caption, each.Estimate, 0, 1)),
        ]);
        outputs.Add(picturePath, figure);

        Report errors = attempts.Aggregate(new Report(), (report, each) => report.Add(each.Key, each.Error));
        return new(last.ToReport().Add("relativeErrors", errors), last.Summary.Notices, () => figure)
        {
            Answer = () =>
            [
                $"The {truth.Shape} phantom from {lines} radial lines ({share}):",
                .. attempts.Select(each => $"  {each.Title,-14}{each.Caption}"),
            ],
            Summary = () => [$"Wrote {picturePath}. To repeat the recovery from the files beside it:", .. nextSteps],
        };
    }

    /// <summary>The samples at their places in k-space, with zeros elsewhere, as a scanner would leave them.</summary>
    private static NdArray<double> OnGrid(NdArray<double> samples, NdArray<bool> mask) =>
        LinearOperator.Mask<double>(mask).ApplyAdjoint(samples);

    /// <summary>A path as one word for a shell.</summary>
    private static string Quoted(string path) =>
        path.All(character => char.IsLetterOrDigit(character) || "-_./:".Contains(character)) ? path
        : OperatingSystem.IsWindows() ? $"\"{path}\""
        : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private sealed record Attempt(string Key, string Title, NdArray Estimate, NdArray Truth)
    {
        public double Error { get; } = new Quality(Estimate, Truth).RelativeError;

        public string Caption => Error < 1e-3 ? $"relative error {Error:0.0e0}" : $"relative error {Error:g2}";
    }
}
