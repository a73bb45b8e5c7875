using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Gathers the planes of each OME image from the pages of its file, and of the files beside it.</summary>
internal sealed class OmeSeries
{
    private readonly OmeDescription _description;
    private readonly List<TiffDirectory> _own;
    private readonly Func<string, Stream?> _beside;
    private readonly Dictionary<string, List<TiffDirectory>?> _files = [];
    private readonly Dictionary<TiffDirectory, TiffPage> _pages = [];
    private long _placed;

    private OmeSeries(OmeDescription description, List<TiffDirectory> own, Func<string, Stream?> beside) =>
        (_description, _own, _beside) = (description, own, beside);

    /// <summary>The images that have a plane in this file; none if the XML cannot be followed.</summary>
    public static TiffSeries[] Of(string text, List<TiffDirectory> pages, Func<string, Stream?> beside) =>
        OmeDescription.Of(text) is { } description ? new OmeSeries(description, pages, beside).Gather() : [];

    private TiffSeries[] Gather()
    {
        // With no TiffData at all, the images follow each other.
        bool areInTurn = _description.Images.TrueForAll(image => image.Runs is []);
        List<TiffSeries> found = [];
        foreach (OmeImage image in _description.Images)
        {
            List<OmeRun> runs = areInTurn ? [new([0, 0, 0], _pages.Count, 0)] : image.Runs;
            if (runs.Exists(IsOwn) && Gather(image, runs) is { } series)
            {
                found.Add(series);
            }
        }

        int unused = _own.Count(page => !page.IsPreview && !_pages.ContainsKey(page));
        Notice[] notes = unused == 0
            ? []
            : [new("unused-pages", $"Pages that the OME-XML gives to no image were left out: {unused}.")];
        return [.. found.Select(series => series with { Notes = [.. series.Notes, .. notes] })];
    }

    private TiffSeries? Gather(OmeImage image, List<OmeRun> runs)
    {
        SortedDictionary<long, TiffPage> planes = [];
        int[]? sizes = null;
        string? absent = null;
        foreach (OmeRun run in runs)
        {
            if (PagesOf(run) is not { } pages)
            {
                absent ??= run.File;
            }
            else if (run.FirstPage < pages.Count)
            {
                int samples = new TiffSamples(pages[run.FirstPage]).Layout.Shape[2];
                sizes ??= image.SizesInPages(samples);
                Place(run, pages, sizes, planes);
            }
        }

        if (planes.Count == 0)
        {
            return null;
        }

        TiffPage[] all = [.. planes.Values];
        if (Array.Exists(all, page => page.Kind != all[0].Kind))
        {
            throw new InvalidDataException("The planes of an OME image differ in size or type.");
        }

        int files = all.Select(page => page.Stream).Distinct().Count();
        var series = TiffSeries.Stating(all, new([.. sizes!.Where(size => size != 1)]), "The OME-XML");
        Notice[] spread = absent is not null
            ? [new("absent-planes", $"Some planes are in {CellText.Shown(absent)}, which is not beside it.")]
            : files > 1 ? [new("several-files", $"The image is spread over {files} files, which were all read.")]
            : [];
        return series with { PixelsPerInch = image.PixelsPerInch, Notes = [.. series.Notes, .. spread] };
    }

    private void Place(OmeRun run, List<TiffDirectory> pages, int[] sizes, SortedDictionary<long, TiffPage> planes)
    {
        double total = new Shape(sizes).Entries;
        if (total > int.MaxValue || run.FirstPlane.Zip(sizes).Any(axis => axis.First >= axis.Second))
        {
            return;
        }

        long first = run.FirstPlane.Zip(sizes).Aggregate(0L, (index, axis) => (index * axis.Second) + axis.First);
        int room = Math.Min(pages.Count - run.FirstPage, (int)(total - first));
        int count = run.Count > 0 ? Math.Min(run.Count, room) : room;
        if ((_placed += count) > TiffDirectory.MaxPages)
        {
            throw TiffDirectory.TooLong();
        }

        for (int i = 0; i < count; i++)
        {
            TiffDirectory fields = pages[run.FirstPage + i];
            planes[first + i] = _pages[fields] = _pages.GetValueOrDefault(fields) ?? new(fields, TiffSource.Instrument);
        }
    }

    private bool IsOwn(OmeRun run) =>
        run.File is null || (_description.Uuid is null ? PagesOf(run) == _own : run.Uuid == _description.Uuid);

    /// <summary>The pages of a run's file; null if that is missing.</summary>
    private List<TiffDirectory>? PagesOf(OmeRun run)
    {
        if (run.File is not string name || run.Uuid == _description.Uuid)
        {
            return _own;
        }

        if (!_files.TryGetValue(name, out List<TiffDirectory>? pages))
        {
            // A file with no identifier of its own is known by its name, unless it is alone and has been renamed.
            _files[name] = pages = _description.Uuid is null && NamesOneFile() ? _own : Open(name);
        }

        return pages;
    }

    private bool NamesOneFile() =>
        !_description.Images.SelectMany(image => image.Runs).Select(run => run.File).Distinct().Skip(1).Any();

    private List<TiffDirectory>? Open(string name)
    {
        if (_beside(name) is not { } stream)
        {
            return null;
        }

        if (_own is [var first, ..] && stream == first.Stream)
        {
            return _own;
        }

        try
        {
            Span<byte> start = stackalloc byte[4];
            stream.ReadExactly(start);
            stream.Position = 0;
            return TiffDirectory.Starts(start) ? TiffDirectory.ReadAll(stream) : throw TiffDirectory.Damaged();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException)
        {
            throw new InvalidDataException($"Some planes are in {CellText.Shown(name)}, which is damaged.", error);
        }
    }
}
