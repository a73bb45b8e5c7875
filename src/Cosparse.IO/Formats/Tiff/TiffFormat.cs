using System.Globalization;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// TIFF and BigTIFF. An OME image is one array, and elsewhere so are all pages of one shape and type.
/// </summary>
internal sealed class TiffFormat(string extension) : ISliceFormat, IMultiFileFormat
{
    /// <summary>A file of many series must not make us read the description and profile of each.</summary>
    private const int MaxSeries = 1000;

    private static readonly Notice Unfollowed = new(
        "description-ignored",
        "The OME-XML is damaged, is in another file or has over 1000 images, so the pages were read in their order.");

    private static readonly TiffTag[] InstrumentTags =
    [
        TiffTag.MetaMorphSettings, TiffTag.MetaMorphPlanes, TiffTag.ZeissLsm, TiffTag.FluoView, TiffTag.OlympusSis,
        TiffTag.NihImage, TiffTag.MicroManager, TiffTag.GelEncoding,
    ];

    public string Extension => extension;

    public string[] OtherExtensions => [".stk"];

    public bool IsColumnMajor => false;

    public bool Recognizes(ReadOnlySpan<byte> start) => TiffDirectory.Starts(start);

    public bool DropsResolution(ArrayMetadata metadata) =>
        metadata.PixelsPerInch is not null && TiffResolution.Of(metadata, metadata.ImageJ) is null;

    public IReadOnlyList<StoredArray> List(Stream stream, Func<string, Stream?> beside)
    {
        List<TiffDirectory> all = TiffDirectory.ReadAll(stream);
        string text = all is [var first, ..] ? first.Text(TiffTag.Description) : "";
        TiffSeries[] series = !OmeDescription.IsIn(text) ? ByKind(all, text)
            : OmeSeries.Of(text, all, beside) is { Length: > 0 and <= MaxSeries } images ? images
            : Array.ConvertAll(ByKind(all, text), each => each with { Notes = [Unfollowed] });
        bool hasDefault = series.Length > 1 && OmeDescription.IsIn(text);
        return [.. series.Select((each, i) =>
            each.ToArray(series.Length == 1 ? null : $"series{i + 1}") with { IsDefault = hasDefault && i == 0 })];
    }

    public SliceSink Begin(Stream stream, Shape shape, NdArray sample, ArrayMetadata metadata)
    {
        var writer = new TiffWriter(stream, shape, sample, metadata);
        return new(writer.Append, writer.End);
    }

    private static TiffSeries[] ByKind(List<TiffDirectory> all, string description)
    {
        List<TiffDirectory> main = all.FindAll(page => !page.IsPreview);
        if (main.Count == 0 && all.Exists(page => page[TiffTag.SubDirectories] is not null))
        {
            throw new InvalidDataException(
                "Only a preview can be read from this file, which may be a camera's raw one. Save it as a plain TIFF.");
        }

        TiffSource source = all is [var first, ..] ? SourceOf(first, description) : TiffSource.Picture;
        TiffPage[][] kinds =
        [
            .. (main.Count > 0 ? main : all).Select(fields => new TiffPage(fields, source))
                .GroupBy(page => page.Kind, (_, pages) => pages.ToArray()),
        ];

        return kinds.Length <= MaxSeries
            ? Array.ConvertAll(kinds, SeriesOf)
            : throw new InvalidDataException("The TIFF is past the limit of a thousand kinds of page.");
    }

    private static TiffSource SourceOf(TiffDirectory first, string description) =>
        ImageJDescription.Of(description) is not null || OmeDescription.IsIn(description)
        || Array.Exists(InstrumentTags, tag => first.Find(tag) is not null)
        || first.Bytes(TiffTag.Software).AsSpan().StartsWith("MetaSeries"u8) ? TiffSource.Instrument
        : ShapeIn(description) is not null ? TiffSource.Array
        : TiffSource.Picture;

    /// <summary>Gives pages the axes that MetaMorph, ImageJ or tifffile notes.</summary>
    private static TiffSeries SeriesOf(TiffPage[] pages)
    {
        TiffPage first = pages[0];
        string text = first.Fields.Text(TiffTag.Description);

        // MetaMorph describes only the first page, and the others follow it. So does ImageJ past 4 GB.
        bool mayFollow = pages.Length == 1 && first.Samples.Compression == TiffCompression.None;
        if (ImageJDescription.Of(text)?.For(pages.Length, first.Samples.Layout.Shape[2]) is { } imageJ)
        {
            TiffSeries series = mayFollow && imageJ.Stack.Entries > 1 ? new(pages, imageJ.Stack)
                : TiffSeries.Stating(pages, imageJ.Stack, "ImageJ's description");
            Notice[] calibration = imageJ.CalibratesValues
                ? [new(
                    "display-ignored",
                    "ImageJ shows a calibrated function of these values. They were read as they are stored.")]
                : [];
            return series with { ImageJ = imageJ, Notes = [.. series.Notes, .. calibration] };
        }

        int planes = MetaMorph.PlanesOf(first.Fields);
        if (planes > 1 && planes != pages.Length && !mayFollow)
        {
            throw new InvalidDataException(
                "A MetaMorph stack (STK) is read only if it is uncompressed and has one directory. Save it as TIFF.");
        }

        var stack = new Shape(planes > 1 ? [planes] : AxesIn(text, first));
        return (stack.Entries == pages.Length || (mayFollow && stack.Entries > 1)
            ? new(pages, stack)
            : TiffSeries.Plain(pages)) with
        {
            PixelsPerInch = MetaMorph.PixelsPerInch(first.Fields),
        };
    }

    /// <summary>The axes that count the pages, in tifffile's description.</summary>
    private static int[] AxesIn(string text, TiffPage first)
    {
        int[] sizes = ShapeIn(text) ?? [];
        ReadOnlySpan<int> stored = first.Samples.Layout.Shape.Sizes;

        // The noted shape ends in the page's as it was given: before it is turned, with its inks, or as planes.
        int[][] endings =
            [[.. first.Shape.Sizes], [.. stored], stored[2] == 1 ? [.. stored[..2]] : [stored[2], .. stored[..2]]];
        return Array.Find(endings, ending => sizes.AsSpan().EndsWith(ending)) is { } page ? sizes[..^page.Length] : [];
    }

    /// <summary>The shape that tifffile notes of the array that it was given; null in any other description.</summary>
    private static int[]? ShapeIn(string text) => text is ['{', ..] && text.Split("\"shape\": [", 2) is [_, string list]
        ? [.. list.Split(']')[0].Split(',', FileLimits.MaxRank)
            .Select(word => int.TryParse(word.Trim(), NumberStyles.None, null, out int size) ? size : 0)]
        : null;
}
