using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Patches of length 1, drawn evenly and without repeats from all positions in a stream of pictures. It is a
/// reservoir (Li's Algorithm L), so it never holds more than the patches that it will keep.
/// </summary>
internal sealed class PatchSample(int side, int capacity, bool removeMean, SeededRandom random)
{
    /// <summary>Patches are stored, and their costs summed, in groups of so many.</summary>
    public const int GroupSize = 2048;

    // Rounding to single precision leaves ripples below this share of a level.
    private const double Flatness = 1e-6;

    private readonly List<Aligned<float>> _groups = [];

    /// <summary>The chance that the next patch belongs in the sample.</summary>
    private double _chance = 1;

    /// <summary>The positions to pass over before the next patch is taken.</summary>
    private long _gap;

    /// <summary>The number of pixels in a patch.</summary>
    public int Length => side * side;

    public int Count { get; private set; }

    public int GroupCount => _groups.Count;

    public int PictureCount { get; private set; }

    /// <summary>A group's patches, one in each row.</summary>
    public MatrixSpan<float> Group(int index) =>
        new(_groups[index].Span, Math.Min(GroupSize, Count - (index * GroupSize)), Length);

    /// <summary>Offers the patches of a <see cref="TrainingPicture"/>, except flat ones and those with NaN.</summary>
    public void Add(NdArray<float> picture)
    {
        PictureCount++;
        int down = Math.Max(0, picture.Shape[0] - side + 1), across = Math.Max(0, picture.Shape[1] - side + 1);
        long positions = (long)down * across, at = _gap;
        Span<double> patch = stackalloc double[Length];
        for (; at < positions; at += 1 + NextGap())
        {
            if (TryCut(picture, (int)(at / across), (int)(at % across), patch))
            {
                Keep(patch);
            }
        }

        _gap = at - positions;
    }

    /// <summary>A fingerprint of the patches, in hexadecimal.</summary>
    public string Digest()
    {
        using var fingerprint = new Fingerprint();
        foreach (Aligned<float> group in _groups)
        {
            fingerprint.Add(group.Span);
        }

        return fingerprint.ToString();
    }

    private long NextGap() => _chance < 1 ? (long)(Math.Log(random.NextDouble()) / Math.Log(1 - _chance)) : 0;

    private bool TryCut(NdArray<float> picture, int top, int left, Span<double> patch)
    {
        double sum = 0, energy = 0, rest = 0;
        for (int row = 0; row < side; row++)
        {
            ReadOnlySpan<float> pixels = picture.Values.Slice(((top + row) * picture.Shape[1]) + left, side);
            for (int column = 0; column < side; column++)
            {
                double pixel = patch[(row * side) + column] = pixels[column];
                (sum, energy) = (sum + pixel, energy + (pixel * pixel));
            }
        }

        double mean = removeMean ? sum / Length : 0;
        foreach (ref double pixel in patch)
        {
            pixel -= mean;
            rest += pixel * pixel;
        }

        Vectors<double>.Scale(1 / Math.Sqrt(rest), patch, patch);
        return rest > Flatness * Flatness * energy;
    }

    private void Keep(ReadOnlySpan<double> patch)
    {
        int slot = Count < capacity ? Count++ : random.Next(capacity);
        if (slot == _groups.Count * GroupSize)
        {
            _groups.Add(new(GroupSize * Length));
        }

        Span<float> target = _groups[slot / GroupSize].Span.Slice(slot % GroupSize * Length, Length);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = (float)patch[i];
        }

        if (Count == capacity)
        {
            _chance *= Math.Pow(random.NextDouble(), 1.0 / capacity);
        }
    }
}
