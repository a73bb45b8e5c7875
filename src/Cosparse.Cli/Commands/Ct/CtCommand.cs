using System.CommandLine;
using Cosparse.IO;
using Cosparse.Priors;
using Cosparse.Solvers;
using Cosparse.Tasks;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary><c>cosparse ct SINOGRAM -o OUT</c>.</summary>
internal sealed class CtCommand : FileCommand
{
    private const string Usual = "tv", BackProjection = "fbp";

    private readonly ScanOptions _scan = new();

    private readonly ValueOption _center = new(
        "--center", "BIN", "The bin, counted from 0, that the axis of rotation falls on. Default: found.");

    private readonly ValueOption _fan = new(
        "--fan", "DISTANCE", "A fan beam, with its source this many bin widths from the flat detector.");

    private readonly ValueOption _size = new("--size", "N", "The slice's height and width. Default: the bins.");

    private readonly PartOptions _parts = new(
        new("Default: steered."),
        new("none, or diff under a solver that needs one"),
        new(SolverOptions.UsualWeightHelp, Usual, BackProjection));

    private readonly LossOption _loss = new(LossOption.OfRealData);
    private readonly ValueOption _gain = LossOption.NewGain();
    private readonly ValueOption _bounds = new("--bounds", "LO:HI", "The slice's range. Default: 0:inf.");

    private readonly Option<bool> _keepStripes = new("--keep-stripes")
    {
        Description = "Do not remove the sinogram's stripes, which make rings.",
    };

    public CtCommand()
        : base(
            "ct",
            "Reconstruct CT slices from few or many views. For research; it is no medical device.",
            ("SINOGRAM", "Line integrals as views × bins, a stack of them, or a Data Exchange scan."),
            "The slices: .tif, .npy, .nii and others, or .png for a look at one.") =>
        AddFileOptions([.. _scan.All, _center, _fan, _size, _bounds, _keepStripes, _loss.Option, _gain, .. _parts.All]);

    public override IReadOnlyList<string> Examples =>
    [
        "ct scan.h5 -o slices.tif",
        "ct sinogram.npy --angles 0:180:60 -o slice.npy --plot slice.png",
        "ct scan.h5 --rows 400 --solver fbp -o look.png",
        "ct sinogram.npy --model cascade --loss robust -o slice.npy",
        "ct views.tif --white flat.tif --dark dark.tif --angles angles.txt --fan 2400 -o volume.nii",
    ];

    protected override FileKinds Kinds => FileKinds.Pictures with { Fallback = ".tif" };

    protected override FileWork PrepareFiles(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        bool isIterative = _parts.Solver.GivenName(parsed) != BackProjection;
        (Loss loss, double? gain) = (_loss.Read(parsed), _loss.Gain(_gain, parsed));
        RefuseUnserved(parsed, loss);
        List<Notice> warnings = [];
        TaskParts parts = _parts.ReadForTask(invocation, new(loss) { HasGain = gain is not (null or 1) }, warnings.Add);
        var options = new CtOptions
        {
            Center = _center.Number(parsed),
            FanDistance = _fan.Number(parsed, allowZero: false),
            Size = _size.Integer(parsed, least: 1),
            KeepStripes = parsed.GetValue(_keepStripes),
            Method = isIterative ? CtMethod.TotalVariation : CtMethod.FilteredBackProjection,
            Weight = parts.PositiveWeight,
            Bounds = _bounds.Bounds(parsed),
            MaxIterations = parts.Iterations,
            Loss = loss,
            Gain = gain,
            Priors = parts.Model is { } model ? shape => [Prior.Learned<float>(model, shape)] : parts.Priors,
            Solver = parts.Solver,
            Seed = invocation.Seed,
        };
        ScanChoices choices = _scan.Read(parsed);
        return (source, output, own) =>
        {
            own.Outputs.ReserveArray(output);
            using var scan = ScanFile.Open(source, choices.File);
            Outcome outcome = new ScanRun(source, scan, choices, options).WriteTo(output, own);
            return outcome with { Warnings = [.. warnings, .. outcome.Warnings] };
        };
    }

    /// <summary>Refuses the parts that the command's own two methods do not take, where one is named.</summary>
    private void RefuseUnserved(ParseResult parsed, Loss loss)
    {
        string? name = parsed.GetResult(_parts.Solver.All[0]) is null ? null : _parts.Solver.GivenName(parsed);
        if (name is not (Usual or BackProjection))
        {
            return;
        }

        string[] taken = name == Usual ? [_bounds.Name, SolverOptions.Weight, SolverOptions.Iterations] : [];
        Option? other = Array.Find<Option>([_bounds, .. _parts.All], option =>
            option.Name != "--solver" && !taken.Contains(option.Name) && parsed.GetResult(
                option) is { Implicit: false });
        if (other is not null || loss is Loss.Poisson or Loss.Clipped)
        {
            throw new InvalidInputException(
                $"The solver {name} takes no {other?.Name ?? $"--loss {_loss.Option.Text(parsed)}"}. " +
                "Use auto, which finds a solver for the parts.");
        }
    }
}
