using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>One page of a TIFF as a picture: upright, grey or RGB, with black at zero and straight alpha.</summary>
internal sealed class TiffPage
{
    private const long PremultipliedAlpha = 1;

    private readonly TiffDirectory _fields;
    private readonly TiffColours _colours;
    private readonly long _orientation;

    /// <param name="fields">The page's directory.</param>
    /// <param name="source">What wrote its file.</param>
    public TiffPage(TiffDirectory fields, TiffSource source)
    {
        _fields = fields;
        Samples = new TiffSamples(fields);
        _colours = (TiffColours)Math.Min(fields[TiffTag.Photometric] ?? 1, int.MaxValue);
        if (Samples.Compression is not null && (source, _colours, Samples.Bits)
            is (TiffSource.Array, TiffColours.WhiteIsZero, 1)
            or (TiffSource.Instrument, TiffColours.WhiteIsZero or TiffColours.Palette, >= 8))
        {
            _colours = TiffColours.Grey;
        }

        _orientation = fields[TiffTag.Orientation] ?? 1;
        if (_colours == TiffColours.Inks && !HasUsualInks())
        {
            throw new InvalidDataException("A TIFF with its own inks or dot range is not read. Save it as RGB.");
        }

        Shape stored = Samples.Layout.Shape;
        int channels = (_colours, stored[2]) switch
        {
            (TiffColours.Palette, 1) when Samples is { Bits: <= 16, Layout.Type.Kind: 'u' } => 3,
            (TiffColours.Inks, 4 or 5) => stored[2] - 1,
            (TiffColours.Grey or TiffColours.WhiteIsZero, _) or (TiffColours.Rgb or TiffColours.YCbCr, >= 3) =>
                stored[2],
            _ => throw new InvalidDataException(
                $"TIFF's colour model ({_colours}) with {stored[2]} samples is not read. Save it as grey or RGB."),
        };
        int[] sizes = IsTransposed ? [stored[1], stored[0]] : [stored[0], stored[1]];
        Shape = channels == 1 ? new(sizes) : new([.. sizes, channels]);
        Type = _colours == TiffColours.Palette && Samples.Bits <= 8 ? StoredType.Of(typeof(byte)) : Samples.Layout.Type;
    }

    public TiffSamples Samples { get; }

    public Shape Shape { get; }

    public StoredType Type { get; }

    public bool IsComplex => Samples.Layout.IsInterleaved;

    public TiffDirectory Fields => _fields;

    public Stream Stream => _fields.Stream;

    /// <summary>What the pages of one array share.</summary>
    public (Shape Shape, StoredType Type, bool IsComplex) Kind => (Shape, Type, IsComplex);

    public IEnumerable<Notice> Notes
    {
        get
        {
            if (_colours == TiffColours.WhiteIsZero && Type.Kind != 'u')
            {
                yield return new(
                    "display-ignored",
                    "The TIFF has white at zero, but its values may be negative or fractions and were not " +
                    "inverted.");
            }

            if (_colours == TiffColours.Palette && Samples.Bits > 8)
            {
                yield return new(
                    "palette-applied",
                    "The TIFF's values were turned into colours by its palette. If they are measurements, " +
                    "save it as grey.");
            }

            if (_colours == TiffColours.Grey && IsIndexed())
            {
                yield return new(
                    "display-ignored",
                    "The values were read as they are stored, but their display table is like the palette " +
                    "of a colour picture. If it is one, save it as RGB.");
            }

            if (_fields[TiffTag.GelEncoding] is not null)
            {
                yield return new(
                    "display-ignored",
                    "This is a GEL file, whose values may be scaled square roots. They were read as stored.");
            }
        }
    }

    private bool IsTransposed => _orientation is >= 5 and <= 8;

    private double White =>
        Type.Kind == 'f' ? 1 : Math.Pow(2, Math.Max(8, Samples.Bits) - (Type.Kind == 'i' ? 1 : 0)) - 1;

    /// <param name="noted">The pixels in an inch that a microscope notes, which count before TIFF's own.</param>
    /// <param name="imageJ">ImageJ's description, whose unit does too.</param>
    public ArrayMetadata MetadataWith((double? X, double? Y) noted, ImageJDescription? imageJ)
    {
        (double? x, double? y) = (_fields.Fraction(TiffTag.XResolution), _fields.Fraction(TiffTag.YResolution));
        (double X, double Y)? inch = imageJ?.Unit is not null ? imageJ.UnitsPerInch
            : _fields[TiffTag.ResolutionUnit] switch
            {
                null or TiffResolution.Inch => (1, 1),
                TiffResolution.Centimetre => (2.54, 2.54),
                _ => null,
            };
        (double, double)? Upright(double? across, double? down) =>
            IsTransposed ? ArrayMetadata.Resolution(down, across) : ArrayMetadata.Resolution(across, down);

        // ImageJ takes a pixel to be one unit wide unless it is told otherwise.
        (x, y) = imageJ?.Unit is null ? (x, y) : (x ?? 1, y ?? x ?? 1);
        return new()
        {
            ColorProfile = _fields.Bytes(TiffTag.ColourProfile),
            PixelsPerInch = Upright(noted.X ?? (inch?.X * x), noted.Y ?? (inch?.Y * y)),
            HasChannels = Shape.Rank == 3,
            ImageJ = imageJ is null ? null : imageJ with { PixelsPerUnit = Upright(x, y) ?? (1, 1) },
        };
    }

    /// <summary>Reads the page, or one like it that lies so many bytes further on.</summary>
    public NdArray Read(long shift = 0)
    {
        bool needsCodec = Samples.Compression is null || _colours is TiffColours.Inks or TiffColours.YCbCr;
        if (needsCodec && shift != 0)
        {
            throw new InvalidDataException("A stack of CMYK or YCbCr needs a directory for each page. Save it as RGB.");
        }

        if (needsCodec)
        {
            Samples.RequireBlocks();
        }

        NdArray picture = needsCodec ? _fields.Codec.Value.Read(_fields.Index) : Interpret(Samples.Read(shift));
        if (picture.Shape.Count != Shape.Count || StoredType.Of(picture.ElementType) != Type
            || picture.IsComplex != IsComplex)
        {
            throw new InvalidDataException("This combination of TIFF's compression and samples is not supported.");
        }

        int[] flipped = _orientation switch { 2 or 6 => [1], 3 or 7 => [0, 1], 4 or 8 => [0], _ => [] };
        int[] order = [.. IsTransposed ? [1, 0] : (int[])[0, 1], .. Enumerable.Range(2, picture.Shape.Rank - 2)];
        return Axes.Reshape(_orientation is >= 2 and <= 8 ? Axes.Permute(picture, order, flipped) : picture, Shape);
    }

    /// <summary>Whether the inks are CMYK, each from none at zero to full at the highest level.</summary>
    private bool HasUsualInks() => _fields[TiffTag.InkSet] is null or 1
        && _fields.Integers(TiffTag.DotRange, most: 8).Index()
            .All(end => end.Item == (end.Index % 2 == 0 ? 0 : Math.Pow(2, Samples.Bits) - 1));

    /// <summary>Whether the table jumps from colour to colour, where one for display runs smoothly.</summary>
    private bool IsIndexed()
    {
        const int MostSweeps = 24;
        bool hasTable = Samples.Bits == 8 && _fields[TiffTag.Photometric] == (long)TiffColours.Palette;
        long[] table = hasTable ? _fields.Integers(TiffTag.ColourMap, most: 3 << 8) : [];
        return table.Zip(table.Skip(1), (first, second) => Math.Abs(1.0 * second - first)).Sum()
            > MostSweeps * (double)table.DefaultIfEmpty().Max();
    }

    private NdArray Interpret(NdArray samples)
    {
        if (_colours == TiffColours.Palette)
        {
            return LookUp(samples);
        }

        if (Samples.Bits < 8)
        {
            Levels.Stretch(((NdArray<byte>)samples).Values, (1 << Samples.Bits) - 1);
        }

        int colours = _colours == TiffColours.Rgb ? 3 : 1, channels = samples.Shape[2];
        bool isNegative = _colours == TiffColours.WhiteIsZero && Type.Kind == 'u';
        int extra = Array.IndexOf(_fields.Integers(TiffTag.ExtraSamples, most: channels - colours), PremultipliedAlpha);
        bool isPremultiplied = extra >= 0;
        if (!isNegative && !isPremultiplied)
        {
            return samples;
        }

        NdArray<double> picture = samples.ConvertTo<double>();
        double white = White;
        for (int pixel = 0; pixel < picture.Values.Length; pixel += channels)
        {
            double alpha = isPremultiplied ? picture.Values[pixel + colours + extra] : 0;
            foreach (ref double value in picture.Values.Slice(pixel, colours))
            {
                value = alpha > 0 ? value * white / alpha : value;
                value = Type.Kind == 'f' ? value : Math.Round(isNegative ? white - value : value);
            }
        }

        return Type.Convert(picture);
    }

    /// <summary>
    /// The palette holds all reds, all greens and all blues, in 16 bits; some writers use only the low 8.
    /// </summary>
    private NdArray LookUp(NdArray samples)
    {
        int entries = 1 << Samples.Bits;
        long[] palette = _fields.Integers(TiffTag.ColourMap, most: 3 * entries);
        if (palette.Length < 3 * entries)
        {
            throw TiffDirectory.Damaged();
        }

        int shift = Type.Size == 1 && palette.Max() > byte.MaxValue ? 8 : 0;
        Span<ushort> indices = samples.ConvertTo<ushort>().Values;
        var picture = new NdArray<ushort>(new Shape(samples.Shape[0], samples.Shape[1], 3));
        Span<ushort> colours = picture.Values;
        for (int i = 0; i < colours.Length; i++)
        {
            colours[i] = (ushort)(palette[(i % 3 * entries) + indices[i / 3]] >> shift);
        }

        return Type.Convert(picture);
    }
}
