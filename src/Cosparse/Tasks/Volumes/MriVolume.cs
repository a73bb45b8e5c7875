using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// The reconstruction of an MRI scan's slices, each as <see cref="Mri.Reconstruct"/> would make it. Among several, an
/// empty slice is zero, and every picture is complex, so that they have one type.
/// </summary>
public sealed class MriVolume : Volume<MriSlice>
{
    private readonly KSpaceSource _scan;
    private readonly MriOptions _options;
    private readonly int[] _slices;

    /// <summary>Prepares the reconstruction.</summary>
    /// <param name="scan">The scan.</param>
    /// <param name="options">The settings. A trajectory, a size or maps among them replace the scan's own.</param>
    /// <param name="slices">The slices to make, counted from zero, in this order. By default all.</param>
    /// <exception cref="InvalidInputException">The scan lacks one of those slices.</exception>
    public MriVolume(KSpaceSource scan, MriOptions? options = null, IReadOnlyList<int>? slices = null)
        : this(Chosen(slices, (scan ?? throw new ArgumentNullException(nameof(scan))).Count, "slice"), scan, options)
    {
    }

    private MriVolume(int[] slices, KSpaceSource scan, MriOptions? options)
        : base(slices.Length, "slices") => (_scan, _options, _slices) = (scan, options ?? new(), slices);

    private protected override MriSlice Solve(
        int index, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        KSpaceData data = _scan.ReadData(_slices[index]);
        MriOptions options = _options with
        {
            Trajectory = _options.Trajectory ?? data.Trajectory,
            Size = _options.Size ?? data.Size,
            Maps = _options.Maps ?? data.Maps,
            Calibration = _options.Calibration ?? data.Calibration,
            NoiseSamples = _options.NoiseSamples ?? data.NoiseSamples,
            MayBeEmpty = Count > 1,
        };
        return _scan.Origin.Naming(
            () => Mri.Reconstruct(data.Samples, options, progress, cancellation),
            Count == 1 ? null : $"slice {_slices[index]}");
    }

    private protected override bool IsEmpty(MriSlice slice) => slice.Parameters.Count == 0;

    /// <summary>A slice with two sets of maps is real.</summary>
    private protected override MriSlice ToHandOver(MriSlice slice)
    {
        NdArray<float> image = slice.Picture;
        return image.IsComplex || Count == 1 ? slice : new(
            new(image.Shape, [.. image.Real, .. new float[image.Real.Length]], isComplex: true), slice.Summary)
        {
            Parameters = slice.Parameters,
        };
    }

    private protected override Notice[] Conclude(SliceTally<MriSlice> tally) => tally.Empty == Count
        ? throw _scan.Origin.Refusal("Nothing was sampled: k-space is zero everywhere.")
        : [.. tally.Notices.Select(WithSlices)];

    /// <summary>A warning with the slices that it concerns, unless it is all of them.</summary>
    private Notice WithSlices(SliceTally<MriSlice>.Occurrence seen) => seen.Count == Count
        ? seen.Notice
        : seen.Notice.Concerning($"Slice {_slices[seen.First]}{(seen.Count > 1 ? $" and {seen.Count - 1} more" : "")}");
}
