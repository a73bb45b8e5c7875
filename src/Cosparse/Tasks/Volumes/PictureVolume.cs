using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>
/// The restoration of a stack of pictures, each as <see cref="Restore"/> would make it. A page whose pixels are all
/// missing stays so, and its solver is <c>none</c>.
/// </summary>
public sealed class PictureVolume : Volume<Restoration>
{
    internal const string NoSolver = "none";

    private readonly PageSource _pages;
    private readonly RestoreOptions _options;
    private readonly PageTask _task;
    private readonly int _factor;

    private PictureVolume(PageSource pages, RestoreOptions? options, PageTask task, int factor = 1)
        : base((pages ?? throw new ArgumentNullException(nameof(pages))).Count, "pages") =>
        (_pages, _options, _task, _factor) =
            (
                pages,
                (options ?? new()).Checked() with { MayOverwrite = pages.IsReadOnce, StoredJpeg = pages.Jpeg },
                task,
                factor);

    private delegate Restoration PageTask(
        NdArray picture, int page, RestoreOptions options, IProgress<SolverProgress>? progress, CancellationToken stop);

    /// <summary><see cref="Restore.Denoise"/> for every page.</summary>
    public static PictureVolume Denoise(PageSource pages, RestoreOptions? options = null) =>
        new(pages, options, (picture, _, own, progress, stop) => Restore.Denoise(picture, own, progress, stop));

    /// <summary><see cref="Restore.Inpaint"/> for every page.</summary>
    /// <param name="pages">The stack.</param>
    /// <param name="mask">One picture for all pages, or for a file's pages a stack with the same axes.</param>
    /// <param name="options">The settings.</param>
    public static PictureVolume Inpaint(PageSource pages, NdArray mask, RestoreOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(mask);
        return new(pages, options, (picture, page, own, progress, stop) =>
            Restore.Inpaint(picture, pages.PartOf(mask, page), own, progress, stop));
    }

    /// <summary><see cref="Restore.Upscale"/> for every page. The number of pages stays.</summary>
    /// <exception cref="InvalidInputException">The factor is not 1 to 16.</exception>
    public static PictureVolume Upscale(
        PageSource pages, int factor, NdArray? pointSpread = null, RestoreOptions? options = null) => new(
        pages,
        options,
        (picture, _, own, progress, stop) => Restore.Upscale(picture, factor, pointSpread, own, progress, stop),
        Camera.CheckFactor(factor));

    /// <summary><see cref="Restore.Deblur"/> for every page.</summary>
    public static PictureVolume Deblur(PageSource pages, NdArray pointSpread, RestoreOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(pointSpread);
        return new(pages, options, (picture, _, own, progress, stop) =>
            Restore.Deblur(picture, pointSpread, own, progress, stop));
    }

    private protected override Restoration Solve(
        int index, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        NdArray picture = _pages.Read(index);
        return (Count == 1 ? null : Blank(picture)) ?? _pages.Origin.Naming(
            () => _task(picture, index, _options, progress, cancellation), Count == 1 ? null : $"page {index + 1}");
    }

    private protected override bool IsEmpty(Restoration slice) => slice.Solver == NoSolver;

    private protected override Notice[] Conclude(SliceTally<Restoration> tally)
    {
        if (tally.Empty == Count)
        {
            throw _pages.Origin.Refusal("No pixel is known.");
        }

        Notice[] ofPages = [.. tally.Notices.Select(each => each.Notice)];
        return tally.Empty == 0
            ? ofPages
            : [new("blank-pages", $"Pages whose pixels are all missing were left so: {tally.Empty}."), .. ofPages];
    }

    /// <summary>A masked volume is missing outside its subject, and some of its pages wholly so.</summary>
    private Restoration? Blank(NdArray picture)
    {
        (Shape shape, Type depth) = (picture.Shape, picture.ElementType);
        if (picture.IsComplex || shape.Rank < 2 || shape.Count == 0
            || NoData.ValueIfBlank(picture, _options.Missing) is not double marker)
        {
            return null;
        }

        var blank = new NdArray<double>(new([shape[0] * _factor, shape[1] * _factor, .. shape.Sizes[2..]]));
        blank.Values.Fill(marker);
        return new(Samples.NeedsDouble(picture) ? blank : blank.ConvertTo<float>(), depth, new(NoSolver));
    }
}
