using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// A sample of a plane's 16×16 blocks, each with its power in the cells of a <see cref="NoiseSpectrum"/>.
/// </summary>
internal sealed class BlockPowers
{
    public const int Side = NoiseSpectrum.BlockSide;

    private const int Cells = NoiseSpectrum.Cells, Rings = NoiseSpectrum.Rings;

    // Blocks that overlap by more than about half add little. Odd steps do not lock onto the blocks of a JPEG.
    private const int LeastStep = 7, MostBlocks = 4000;

    private readonly Matrix<float> _powers;

    /// <summary>Samples the blocks that have no missing pixel. Every plane of a picture gives the same ones.</summary>
    public BlockPowers(PlaneRows plane)
    {
        (int height, int width) = (plane.Shape[0], plane.Shape[1]);
        (int tall, int wide) = (Math.Max(height - Side + 1, 0), Math.Max(width - Side + 1, 0));
        int step = Math.Max((int)Math.Ceiling(Math.Sqrt((double)tall * wide / MostBlocks)) | 1, LeastStep);
        int across = Blocks.Count(wide, step), strips = across == 0 ? 0 : Blocks.Count(tall, step), count = 0;
        var places = new Place[strips * across];
        _powers = new(places.Length, Cells + Rings);
        Kernel.Run<float, BlockStrips>(new(plane, step, across, places, _powers), strips);
        for (int block = 0; block < places.Length; block++)
        {
            if (plane.Missing is null || IsWhole(plane, places[block]))
            {
                _powers.Row(block).CopyTo(_powers.Row(count));
                places[count++] = places[block];
            }
        }

        (Places, Sampled, Step) = (places[..count], places.Length, step);
    }

    public Place[] Places { get; }

    /// <summary>The number of blocks that were looked at, whole or not.</summary>
    public int Sampled { get; }

    /// <summary>The pixels from one block to the next.</summary>
    public int Step { get; }

    /// <summary>A block's mean power in a ring.</summary>
    [MethodImpl(Kernel.Inline)]
    public float Ring(int block, int ring) => _powers[block, Cells + ring];

    /// <summary>A block's mean power in the cell of the highest frequencies.</summary>
    public float Corner(int block) => _powers[block, Cells - 1];

    /// <summary>The sum of some blocks' spectra, each times the weight of its place in the list.</summary>
    public NoiseSpectrum Sum(ReadOnlySpan<int> blocks, Func<int, double> weightOf)
    {
        double[] cells = new double[Cells];
        for (int i = 0; i < blocks.Length; i++)
        {
            ReadOnlySpan<float> powers = _powers.Row(blocks[i]);
            double weight = weightOf(i);
            for (int cell = 0; cell < Cells; cell++)
            {
                cells[cell] += weight * powers[cell];
            }
        }

        return new(cells);
    }

    /// <summary>
    /// For each ring, how much more some blocks' spectra differ in shape from their mean than Gaussian noise would make
    /// them. Texture has its own direction in each block.
    /// </summary>
    public double[] Dispersions(ReadOnlySpan<int> blocks)
    {
        ReadOnlySpan<double> usual = Sum(blocks, _ => 1).Powers;
        double[] dispersions = new double[Rings], cells = new double[Rings], ratios = new double[Cells];
        foreach (int block in blocks)
        {
            ReadOnlySpan<float> powers = _powers.Row(block);
            double level = 1e-30;
            for (int cell = 1; cell < Cells; cell++)
            {
                level += (ratios[cell] = powers[cell] / (usual[cell] + 1e-30)) / (Cells - 1);
            }

            for (int cell = 1; cell < Cells; cell++)
            {
                dispersions[NoiseSpectrum.RingOf(cell)] +=
                    Math.Abs((ratios[cell] / level) - 1) * Math.Sqrt(NoiseSpectrum.CountOf(cell));
                cells[NoiseSpectrum.RingOf(cell)]++;
            }
        }

        return [.. dispersions.Zip(cells, (sum, count) => sum / Math.Max(count, 1))];
    }

    private static bool IsWhole(PlaneRows plane, Place place)
    {
        int row = 0;
        while (row < Side && !plane.MissingFrom(place.Top + row).Slice(place.Left, Side).Contains(true))
        {
            row++;
        }

        return row == Side;
    }

    /// <summary>A block.</summary>
    /// <param name="Top">Its first row.</param>
    /// <param name="Left">Its first column.</param>
    /// <param name="Mean">Its mean.</param>
    /// <param name="Least">Its least pixel.</param>
    /// <param name="Repeats">The share of its pixels that repeat the last.</param>
    /// <param name="Evenness">
    /// The squared mean of its steps over their mean square: 2/π for Gaussian noise, and less with edges.
    /// </param>
    internal readonly record struct Place(int Top, int Left, float Mean, float Least, float Repeats, float Evenness);
}
