using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// The pictures of an open file: a single one, or the pages of a stack or a volume. In npy, cfl, NIfTI, TIFF, HDF5 and
/// MAT 7.3 a page is read without the rest. Threads may share an instance.
/// </summary>
public sealed class PageFile : PageSource, IDisposable
{
    private readonly ArrayReader _reader;
    private readonly SliceStack _stack;
    private readonly Notice[] _doubts = [];

    private PageFile(string source, ArrayReader reader, int? pageAxis)
    {
        (Origin, _reader, Jpeg) = (new(source), reader, reader.Metadata.Jpeg);
        Shape volume = reader.Shape;
        _stack = pageAxis is int axis ? Origin.Naming(() => StackAt(axis, volume)) : reader.Metadata.PagesOf(volume);
        PageShape = _stack.SliceOf(volume);
        Count = Origin.Naming(() => _stack.Count);

        // Pages come first in such a file, but nothing in it says so.
        bool isGuessed = pageAxis is null && reader.Metadata is { HasChannels: null, StacksLast: false };
        if (isGuessed && volume.Sizes is [int first, int second, int last] && Count > 1
            && 2 * last <= Math.Min(first, second))
        {
            string doubt = $"The array was taken as {first} pages of {PageShape}, not as {last} of {first}×{second}.";
            _doubts = [new("page-axis-assumed", doubt)];
        }
    }

    /// <inheritdoc/>
    public override int Count { get; }

    /// <summary>Height × width, and any channels.</summary>
    public Shape PageShape { get; }

    /// <summary>What was guessed or left out in reading the file.</summary>
    public IReadOnlyList<Notice> Notices => [.. _reader.Notes, .. _doubts];

    /// <summary>Opens a picture, a stack or a volume.</summary>
    /// <param name="source">A path, or <c>FILE:NAME</c>.</param>
    /// <param name="pageAxis">
    /// The first axis, from 0, that counts the pages. By default 2 in NIfTI, MAT and cfl, and 0 elsewhere.
    /// </param>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, too large or in another format.</exception>
    /// <exception cref="InvalidInputException">The array has no pages along that axis.</exception>
    public static PageFile Open(string source, int? pageAxis = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        var reader = ArrayReader.Open(source);
        try
        {
            return new(source, reader, pageAxis);
        }
        catch
        {
            reader.Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public override NdArray Read(int page)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(page);
        return Real(_reader.ReadSlice(_stack, page));
    }

    /// <summary>Starts a file for the pages' results, with this one's axes, colour profile and geometry.</summary>
    /// <param name="path">The file, whose extension names the format.</param>
    /// <param name="factor">How many times wider and taller the results are. They cover the same ground.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="InvalidInputException">The format is unknown, or holds fewer pages.</exception>
    public VolumeWriter CreateWriter(string path, double factor = 1)
    {
        ArgumentNullException.ThrowIfNull(path);
        _ = Setting.AboveZero(factor, "factor");
        int AxisOf(int side) => side < _stack.FirstAxis ? side : side + _stack.Shape.Rank;
        bool? hasChannels = PageShape.Rank == 2 ? false : _stack.FirstAxis == 3 ? null : true;
        ArrayMetadata metadata = _reader.Metadata.Enlarged(factor, AxisOf(0), AxisOf(1));
        return new(path, StackIn(path), metadata with { HasChannels = hasChannels });
    }

    /// <inheritdoc/>
    public void Dispose() => _reader.Dispose();

    /// <summary>How a file of this name would stack the pages.</summary>
    /// <exception cref="InvalidInputException">Its format holds fewer.</exception>
    internal SliceStack StackIn(string path) =>
        !ArrayFormats.ByExtension(path).Traits.HasFlag(FormatTraits.HoldsOnePage) ? _stack
        : Count == 1 ? new(new Shape())
        : throw new InvalidInputException(
            $"{path}: This format holds one picture, and {Origin.File} has {Count} of {PageShape}. " +
            "Use .tif, .nii or .npy.");

    internal override NdArray PartOf(NdArray mask, int page)
    {
        SliceStack grey = _stack with { FirstAxis = Math.Min(_stack.FirstAxis, 2) };
        SliceStack? stack = _stack.Shape.Rank == 0 ? null
            : mask.Shape == _stack.VolumeOf(PageShape) ? _stack
            : mask.Shape == grey.VolumeOf(new Shape(PageShape.Sizes[..2])) ? grey
            : null;
        return stack is null
            ? mask
            : Axes.Reshape(stack.BoxOf(page, mask.Shape).CutFrom(Axes.Dense(mask)), stack.SliceOf(mask.Shape));
    }

    /// <summary>
    /// Pages that follow the rows and columns take all later axes; others leave two, or three for colour.
    /// </summary>
    private static SliceStack StackAt(int axis, Shape volume)
    {
        ReadOnlySpan<int> sizes = volume.Sizes;
        if (sizes.Length < 3 || axis < 0 || axis >= Math.Min(sizes.Length, 4) || sizes.Contains(0))
        {
            throw new InvalidInputException($"An array of {volume} has no pages along axis {axis}.");
        }

        int pageRank = sizes.Length > 3 && sizes[^1] <= 4 ? 3 : 2;
        return new(new Shape(axis >= 2 ? sizes[axis..] : sizes[axis..^(pageRank - axis)]), axis);
    }

    /// <summary>Some formats store every picture as complex, with zeros for the imaginary parts.</summary>
    private static NdArray Real(NdArray page)
    {
        NdArray<double>? values = page.IsComplex ? page.ConvertTo<double>() : null;
        return values is null || values.Imaginary.ContainsAnyExcept(0)
            ? page
            : StoredType.Of(page.ElementType).Convert(new NdArray<double>(page.Shape, values.Real.ToArray()));
    }
}
