namespace Cosparse.IO;

/// <summary>How JPEG has rounded the cosine transforms of a picture's 8×8 blocks.</summary>
public sealed record JpegQuantization
{
    private const int Side = 8;

    // Tables K.1 and K.2 of ITU-T T.81, which most encoders scale by a quality.
    private static readonly int[] StandardLuma =
    [
        16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55, 14, 13, 16, 24, 40, 57, 69, 56,
        14, 17, 22, 29, 51, 87, 80, 62, 18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92,
        49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99,
    ];

    private static readonly int[] StandardChroma =
    [
        17, 18, 24, 47, 99, 99, 99, 99, 18, 21, 26, 66, 99, 99, 99, 99, 24, 26, 56, 99, 99, 99, 99, 99, 47, 66,
        .. Enumerable.Repeat(99, 38),
    ];

    internal JpegQuantization(int[] luma, int[] chroma) => (Luma, Chroma) = (luma, chroma);

    /// <summary>The quality, from 1 to 100, whose usual table has the nearest steps at low frequencies.</summary>
    public int Quality => Enumerable.Range(1, 100).MinBy(quality => Scaled(StandardLuma, quality)
        .Select((step, k) => Math.Abs(Math.Log((double)step / Luma[k])) / (1 + (k / Side) + (k % Side))).Sum());

    /// <summary>The step of each coefficient of luma, row by row.</summary>
    internal int[] Luma { get; init; }

    internal int[] Chroma { get; init; }

    /// <summary>The pixels from one sample of chroma to the next.</summary>
    internal (int Down, int Across) Subsampling { get; init; } = (2, 2);

    /// <summary>Where the first whole block starts.</summary>
    internal (int Top, int Left) Start { get; init; }

    /// <summary>The quantisation of libjpeg and most other encoders at a quality.</summary>
    /// <exception cref="InvalidInputException">The quality is not from 1 to 100.</exception>
    public static JpegQuantization OfQuality(int quality) => new(
        Scaled(StandardLuma, Setting.Within(1, 100, quality, "quality of a JPEG")), Scaled(StandardChroma, quality));

    /// <summary>The same for a picture whose rows and columns have changed places.</summary>
    internal JpegQuantization Transposed() => this with
    {
        Luma = [.. Luma.Select((_, k) => Luma[(k % Side * Side) + (k / Side)])],
        Chroma = [.. Chroma.Select((_, k) => Chroma[(k % Side * Side) + (k / Side)])],
        Subsampling = (Subsampling.Across, Subsampling.Down),
    };

    private static int[] Scaled(int[] table, int quality)
    {
        int percent = quality < 50 ? 5000 / quality : 200 - (2 * quality);
        return Array.ConvertAll(table, step => Math.Clamp(((step * percent) + 50) / 100, 1, byte.MaxValue));
    }
}
