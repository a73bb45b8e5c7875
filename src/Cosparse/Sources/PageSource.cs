using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A stack of pictures that is read a page at a time: a <c>PageFile</c>, or a list of arrays.</summary>
public abstract class PageSource
{
    private protected PageSource()
    {
    }

    /// <summary>The number of pages.</summary>
    public abstract int Count { get; }

    internal Origin Origin { get; set; } = new(null);

    /// <summary>Whether no page is read twice, so that a result may take the place of its values.</summary>
    internal bool IsReadOnce { get; set; }

    /// <summary>How the pages were compressed, if they are a JPEG's.</summary>
    internal JpegQuantization? Jpeg { get; private protected init; }

    /// <summary>The pictures of a list, which may make each only when it is asked for it.</summary>
    /// <exception cref="InvalidInputException">The list is empty.</exception>
    public static PageSource Of(IReadOnlyList<NdArray> pages) => new Listed(ArrayLists.NotEmpty(pages, "page"));

    /// <summary>Reads a page, counting from zero.</summary>
    public abstract NdArray Read(int page);

    /// <summary>A page's part of a mask that has as many pages. Any other mask serves every page whole.</summary>
    internal virtual NdArray PartOf(NdArray mask, int page) => mask;

    private sealed class Listed(IReadOnlyList<NdArray> pages) : PageSource
    {
        public override int Count => pages.Count;

        public override NdArray Read(int page) => pages[page];
    }
}
