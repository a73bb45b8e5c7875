using System.CommandLine;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary><c>cosparse compare A B</c>.</summary>
internal sealed class CompareCommand : ToolCommand
{
    private readonly Argument<string> _estimate = new("A") { Description = "The estimate: FILE or FILE:NAME." };
    private readonly Argument<string> _reference = new("B") { Description = "The reference." };

    private readonly ValueOption _peak = new(
        "--peak",
        "P",
        "The range of values for PSNR and MSSIM. Default: 255 or 65535 if B has 8 or 16 bits, else B's own range.");

    public CompareCommand()
        : base("compare", "Measure how close A is to the reference B: PSNR, MSSIM and relative error.")
    {
        Add(_estimate);
        Add(_reference);
        AddOptions(_peak);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "compare x.npy cosparse-demo/truth.npy",
        "compare restored.npy original.mat:image --peak 255 --plot difference.png",
    ];

    protected override Outcome Run(Invocation invocation)
    {
        double? peak = _peak.Number(invocation.Parsed, allowZero: false);
        var estimate = Input.Read(invocation.Parsed.GetRequiredValue(_estimate));
        var reference = Input.Read(invocation.Parsed.GetRequiredValue(_reference));
        Quality quality = Input.Concerning(
            [estimate.Source, reference.Source], () => new Quality(estimate.Array, reference.Array, peak));
        double mssim = quality.Mssim();

        Report report = new Report()
            .Add("psnr", quality.Psnr)
            .Add("mssim", mssim)
            .Add("relativeError", quality.RelativeError)
            .Add("parameters", new Report().Add("peak", quality.Peak));
        Notice[] warnings = [.. Caveats(estimate, reference, quality, mssim)];
        Figure Draw() =>
            Figures.Comparison((estimate.Label, estimate.Array), (reference.Label, reference.Array), quality);
        return new(report, warnings, Draw)
        {
            Answer = () =>
            [
                $"PSNR            {quality.Psnr:F2} dB (peak {quality.Peak:g6})",
                $"MSSIM           {mssim:F4}",
                $"Relative error  {quality.RelativeError:g4}",
            ],
        };
    }

    private static IEnumerable<Notice> Caveats(Input estimate, Input reference, Quality quality, double mssim)
    {
        if (quality.Missing > 0)
        {
            yield return new("missing-data", $"Entries that are NaN were left out: {quality.Missing}.");
        }

        if (double.IsNaN(mssim))
        {
            yield return new(
                "no-mssim",
                quality.Missing > 0
                    ? $"MSSIM needs a window {StructuralSimilarity.WindowLength} entries wide that holds no NaN."
                    : $"MSSIM needs {StructuralSimilarity.WindowLength} entries in a row along some axis.");
        }

        if (estimate.Array.IsComplex != reference.Array.IsComplex)
        {
            yield return new("types-differ", "Only one array is complex. Its imaginary part counts as error.");
        }

        if (Intensity.WhiteOf(estimate.Array) - Intensity.WhiteOf(reference.Array) is not (null or 0))
        {
            yield return new(
                "types-differ", "One picture has 8 bits and the other 16. Their values were compared as they are.");
        }
    }
}
