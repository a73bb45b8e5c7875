using System.Reflection;
using ScottPlot;
using SkiaSharp;

namespace Cosparse.Cli;

/// <summary>The font Inter, which the tool carries so that plots look the same on a machine with no fonts.</summary>
internal sealed class PlotFont : IFontResolver
{
    private const string Family = "Inter";

    private static readonly byte[] TrueType = Extract("/Assets/Inter-Regular.ttf");

    public static SKTypeface Typeface { get; } = SKTypeface.FromData(SKData.CreateCopy(TrueType));

    /// <summary>CSS that embeds the font in an SVG, and names others for viewers that ignore it.</summary>
    public static string StyleSheet =>
        $"@font-face {{ font-family: {Family}; src: url(data:font/ttf;base64,{Convert.ToBase64String(TrueType)}); }} " +
        $"text {{ font-family: {Family}, Helvetica, Arial, sans-serif; }}";

    public static void UseInCharts()
    {
        Fonts.FontResolvers.Clear();
        Fonts.FontResolvers.Add(new PlotFont());
        Fonts.Default = Family;
    }

    public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => Typeface;

    public SKTypeface CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing width) =>
        Typeface;

    /// <summary>
    /// Takes a file from the font's package, whose assembly holds them all in one resource: the length of an index, the
    /// index (a version, a count, and each file's path, offset and length), and then the files.
    /// </summary>
    private static byte[] Extract(string path)
    {
        using var embedded = new BinaryReader(typeof(PlotFont).Assembly.GetManifestResourceStream("FontAssembly")!);
        var package = Assembly.Load(embedded.ReadBytes((int)embedded.BaseStream.Length));
        using var files = new BinaryReader(package.GetManifestResourceStream("!AvaloniaResources")!);
        int start = sizeof(int) + files.ReadInt32();
        _ = files.ReadInt32();
        for (int left = files.ReadInt32(); left > 0; left--)
        {
            (string name, int offset, int length) = (files.ReadString(), files.ReadInt32(), files.ReadInt32());
            if (name == path)
            {
                files.BaseStream.Position = start + offset;
                return files.ReadBytes(length);
            }
        }

        throw new InvalidOperationException($"The font package lacks {path}.");
    }
}
