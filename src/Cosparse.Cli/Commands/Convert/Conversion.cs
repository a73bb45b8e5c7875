using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>Takes one array to another file, and warns of whatever the format changes.</summary>
internal sealed class Conversion(string source, ArrayReader reader, string output)
{
    /// <summary>A volume of more entries goes a page at a time, unless its pages are too small to repay that.</summary>
    private const int MostAtOnce = 1 << 24, LeastInPage = 1 << 12;

    private readonly IArrayFormat _format = ArrayFormats.ByExtension(output);
    private readonly List<Notice> _warnings = [];

    /// <summary>For each axis of the output, the input's axis that it is; null to keep the order.</summary>
    public int[]? Order { get; init; }

    public bool KeepsSparse { get; init; }

    public Outcome Run(Invocation invocation)
    {
        // Rank 0 reads a page sooner than another rank could send it, and a journal would be a second copy.
        invocation.Ranks?.RetireWorker();
        ArrayMetadata metadata = Metadata();
        SliceStack stack = Pages();
        int count = Input.Concerning([source], () => stack.Count);
        NdArray? middle = null;
        using var volume = new VolumeOutput(() => new(output, stack, metadata));
        Jobs.InOrder(
            invocation with { JournalPath = null },
            "pages",
            count,
            new Serializer<NdArray>(MessageBody.WriteArray, MessageBody.ReadArray),
            (index, _) => stack.Shape.Rank == 0 ? reader.Read() : reader.ReadSlice(stack, index),
            (index, part) =>
            {
                NdArray array = Input.Concerning([source], () => Prepare(part));
                middle = index == count / 2 ? array : middle;
                volume.Add(array);
            });
        volume.HandTo(invocation.Outputs);

        Shape shape = stack.VolumeOf(middle!.Shape);
        string type = NameOfType(middle);
        Report report = new Report()
            .Add("shape", shape.Sizes.ToArray().Select(size => (double)size))
            .Add("type", type);
        return new(report, [.. _warnings.Distinct()], Draw)
        {
            Summary = () => [$"Converted {(shape.Rank == 0 ? 1 : shape)} values of {type}. Wrote {output}."],
        };

        Figure Draw() => shape.Sizes.Contains(0)
            ? throw new InvalidInputException($"{source}: An empty array cannot be drawn.")
            : Figures.Of(Path.GetFileName(source), middle);
    }

    /// <summary>NumPy's name, which most users know.</summary>
    private static string NameOfType(NdArray array) => StoredType.For(array) switch
    {
        var type when array.IsComplex => $"complex{16 * type.Size}",
        { Kind: 'b' } => "bool",
        var type => $"{(type.Kind == 'f' ? "float" : type.Kind == 'u' ? "uint" : "int")}{8 * type.Size}",
    };

    /// <summary>The narrowest type of levels that holds each value as it is; null if neither does.</summary>
    private static Type? ExactDepth(NdArray array)
    {
        if (array.IsComplex || Intensity.WhiteOf(array) is not null)
        {
            return array.IsComplex ? null : array.ElementType;
        }

        double greatest = 0;
        foreach (double value in array.ConvertTo<double>().Values)
        {
            greatest = Math.Max(greatest, value >= 0 && double.IsInteger(value) ? value : double.PositiveInfinity);
        }

        return greatest <= byte.MaxValue ? typeof(byte) : greatest <= ushort.MaxValue ? typeof(ushort) : null;
    }

    private ArrayMetadata Metadata()
    {
        if (Order is null)
        {
            return reader.Metadata;
        }

        if (Order.Length != reader.Shape.Rank)
        {
            throw new InvalidInputException(
                $"{source}: --transpose names {Order.Length} axes, but {reader.Shape} has {reader.Shape.Rank}.");
        }

        if (reader.Metadata.Geometry is not null && _format is NiftiFormat)
        {
            _warnings.Add(new(
                "position-dropped",
                "With its axes reordered, the volume keeps its voxel size but not its place in the scanner."));
        }

        return reader.Metadata.Reordered(Order);
    }

    private SliceStack Pages()
    {
        Shape shape = reader.Shape;
        SliceStack pages = reader.Metadata.PagesOf(shape);
        bool streams = Order is null && _format is ISliceFormat format && format.IsColumnMajor == (pages.FirstAxis > 0);
        return streams && shape.Entries > MostAtOnce
            && pages.SliceOf(shape).Entries >= LeastInPage
                ? pages
                : new(new Shape());
    }

    private NdArray Prepare(NdArray array)
    {
        if (array is SparseArray sparse && StaysSparse(sparse))
        {
            return Order is not [1, 0] ? sparse : new SparseArray(
                Axes.Reversed(sparse.Shape), sparse.Columns, sparse.Rows, sparse.Real, sparse.Imaginary);
        }

        array = Order is null ? Axes.Dense(array) : Axes.Permute(Axes.Dense(array), Order);
        if (_format is CflFormat && Samples.NeedsDouble(array)
            && !array.ConvertTo<double>().Values.SequenceEqual(array.ConvertTo<float>().ConvertTo<double>().Values))
        {
            _warnings.Add(new("values-rounded", "cfl holds complex64, so the values were rounded to that."));
        }

        return _format is PictureFormat picture ? InLevels(picture, array) : array;
    }

    /// <summary>Whether a matrix is kept sparse: on request, or because it is too large to be dense.</summary>
    private bool StaysSparse(SparseArray matrix)
    {
        const string Formats = ".npz, .mat and .mtx";
        bool canKeep = _format.Traits.HasFlag(FormatTraits.KeepsSparse);
        if (KeepsSparse)
        {
            return canKeep ? true : throw new InvalidInputException($"Only {Formats} can keep a matrix sparse.");
        }

        double bytes = matrix.Shape.Entries * matrix.Planes * sizeof(double);
        double room = Math.Min(
            GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0,
            canKeep || _format is Hdf5Format or TiffFormat or PictureFormat ? FileLimits.MaxSpan : double.MaxValue);
        if (bytes <= room && matrix.Shape.Entries <= Shape.MaxCount)
        {
            return false;
        }

        string cause = $"A matrix of {matrix.Shape} is too large to make dense, at {Phrases.Rounded(bytes / 1e9)} GB";
        _warnings.Add(canKeep
            ? new("kept-sparse", $"{cause}, so it was kept sparse, as with --keep-sparse.")
            : throw new InvalidInputException($"{cause}. Give --keep-sparse, and write one of {Formats}."));
        return true;
    }

    private NdArray InLevels(PictureFormat format, NdArray array)
    {
        bool isPicture = array.Shape.Sizes is [_, _] or [_, _, <= 4];
        Shape shape = format.RequirePicture(isPicture ? array.Shape : array.Shape.Squeezed());
        array = Axes.Reshape(Levels.OfTruths(array), shape);
        Type? depth = ExactDepth(array);
        NdArray levels = OutputDepth.Fit(output, array, depth, _warnings.Add);
        if (depth is null && array.ConvertTo<double>().Values.Contains(double.NaN))
        {
            _warnings.Add(new(
                "nan-dropped",
                $"{format.Name} holds no NaN, so those pixels are black. Use .tif or .npy to keep them."));
        }

        if (_warnings.Count == 0 && (depth is null || format is JpegFormat))
        {
            _warnings.Add(new(
                "values-rounded",
                depth is null
                    ? $"{format.Name} holds whole levels, so the values were rounded. Use .tif or .npy to keep them."
                    : "JPEG changes the values a little. Use .png to keep them."));
        }

        return levels;
    }
}
