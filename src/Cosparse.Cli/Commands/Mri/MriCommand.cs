using System.CommandLine;
using Cosparse.IO;
using Cosparse.Solvers;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary><c>cosparse mri KSPACE -o OUT</c>.</summary>
internal sealed class MriCommand : FileCommand
{
    private readonly ValueOption _axes = new(
        "--axes", "LIST", "Each axis as slices, coils, k, readout or parts, such as coils,k,k. Default: found.")
    {
        Words = ["slices", "coils", "k", "readout", "parts"],
        IsOpen = true,
    };

    private readonly ValueOption _trajectory = new(
        "--trajectory", "F", "Where a radial or spiral scan was sampled: complex, or with an axis of coordinates.");

    private readonly ValueOption _size = new(
        "--size", "N|HxW", "The image's size from a trajectory, or the middle to keep of a Cartesian one.");

    private readonly ValueOption _slices = new(
        "--slices", "LIST", "Only these slices, counted from 0: numbers and START:STOP:STEP.");

    private readonly ValueOption _maps = new("--maps", "F", "The coils' sensitivities. Default: estimated by ESPIRiT.");

    private readonly ValueOption _sets = new(
        "--sets", "N", "Sets of maps to estimate: 1, or 2 if the object folds over. Default: as the data need.")
    {
        Words = ["1", "2"],
    };

    private readonly ValueOption _coils = new(
        "--coils", "N", "Compress to at most so many virtual coils. Default: 8 to 16, as the data need.");

    private readonly ValueOption _noiseSamples = new(
        "--noise-samples", "F", "Coils × samples of noise alone, to whiten the coils by. ISMRMRD brings its own.");

    private readonly ValueOption _noise = new(
        "--noise", "STD", "The noise in each real component of a sample, in the data's units. Default: estimated.");

    private readonly Option<bool> _magnitude = new("--magnitude")
    {
        Description = "Write real magnitudes, even where the format holds complex values.",
    };

    private readonly PartOptions _parts = new(
        new("Default: shrinkage. A cascade refines its result, unless a solver is named."),
        new("none, or diff under a solver that needs one"),
        new());

    private readonly LossOption _loss = new(Loss.Gaussian, Loss.Robust);

    public MriCommand()
        : base(
            "mri",
            "Reconstruct MR images from undersampled k-space. For research; it is no medical device.",
            ("KSPACE", "ISMRMRD, fastMRI, cfl or another array, with zeros where nothing was sampled."),
            "The images: complex in .npy, .cfl, .nii, .mat and .h5, or magnitudes in .tif and .png.") =>
        AddFileOptions(
        [
            _axes, _trajectory, _size, _slices, _maps, _sets, _coils, _noiseSamples, _noise, _magnitude,
            _loss.Option, .. _parts.All,
        ]);

    public override IReadOnlyList<string> Examples =>
    [
        "mri kspace.cfl -o image.cfl",
        "mri scan.h5 --magnitude -o volume.nii --plot look.png",
        "mri spiral.mat:data --trajectory spiral.mat:k -o image.png",
        "mri kspace.npy --axes slices,coils,k,k --maps maps.npy -o images.npy",
        "mri kspace.cfl --analysis diff --solver l1 -o tv.npy",
    ];

    protected override FileKinds Kinds { get; } = FileKinds.Pictures with
    {
        Inputs = [".h5", ".hdf5", ".mrd", ".cfl", ".mat", ".npy", ".npz"],
        Fallback = ".nii",
    };

    protected override FileWork PrepareFiles(Invocation invocation)
    {
        ParseResult parsed = invocation.Parsed;
        List<Notice> warnings = [];
        MriOptions options = ReadOptions(invocation, warnings.Add);
        var file = new KSpaceFileOptions
        {
            Axes = _axes.Text(parsed),
            Maps = Input.Named(_maps.Text(parsed)),
            Trajectory = Input.Named(_trajectory.Text(parsed)),
            Size = options.Size,
        };
        Input? noise = _noiseSamples.Text(parsed) is string samples ? Input.Read(samples) : null;
        var request = new MriRequest(file, options with { NoiseSamples = noise?.Array }, warnings)
        {
            NoiseSource = noise?.Source,
            Slices = Picks.Read(_slices, parsed),
            IsMagnitude = parsed.GetValue(_magnitude),
        };
        return (source, output, own) =>
        {
            own.Outputs.ReserveArray(output);
            using var scan = KSpaceFile.Open(source, file);
            return new MriRun(source, scan, request).WriteTo(output, own);
        };
    }

    private MriOptions ReadOptions(Invocation invocation, Action<Notice> warn)
    {
        ParseResult parsed = invocation.Parsed;
        TaskParts parts = _parts.ReadForTask(invocation, new(_loss.Read(parsed)), warn, canSearch: true);
        if (_maps.Text(parsed) is not null && _sets.Text(parsed) is not null)
        {
            throw new InvalidInputException("--sets is for estimated maps. With --maps, their file holds the sets.");
        }

        return new()
        {
            Size = _size.Sizes(parsed) is var size && size?.Rank == 1 ? new(size[0], size[0]) : size,
            Sets = _sets.Text(parsed) is null ? null : _sets.Choice(parsed) == "1" ? 1 : 2,
            MaxCoils = _coils.Integer(parsed, least: 1),
            Noise = _noise.Number(parsed),
            MaxIterations = parts.Iterations,
            Weight = parts.Solver is null ? parts.Weight : null,
            Loss = _loss.Read(parsed),
            Solver = parts.Solver,
            Seed = invocation.Seed,
            Analysis = parts.Analysis,
            Model = parts.Model,
            Priors = parts.Analysis is null ? parts.Priors : null,
        };
    }
}
