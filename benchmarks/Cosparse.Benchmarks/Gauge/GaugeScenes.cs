using Cosparse.IO;
using Cosparse.Learning;
using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Benchmarks;

/// <summary>Photographs, and pictures that are tiled with a square of each in which no part is plain.</summary>
internal sealed class GaugeScenes
{
    private const int Side = 384, TileSide = 96, Candidates = 5;

    public GaugeScenes(string[] files, bool isColour)
    {
        foreach ((int index, string file) in files.Index())
        {
            NdArray picture = ArrayFile.Read(file);
            NdArray<float>[] channels = isColour ? TrainingPicture.Colour(picture) : [TrainingPicture.Grey(picture)];
            Photographs.Add(channels);

            var random = new SeededRandom(index);
            var own = new CropSource(TileSide, random);
            own.Add(channels);
            float[][] tile =
                Enumerable.Range(0, Candidates).Select(_ => own.Draw(random, TileSide).Channels).MaxBy(Evenness);
            Textures.Add(Array.ConvertAll(tile, Tiled));
        }
    }

    public CropSource Photographs { get; } = new(Examples.Side, new(0)) { PieceSide = 512 };

    public CropSource Textures { get; } = new(Examples.Side, new(0)) { PieceSide = Side };

    /// <summary>The fine detail of the plainest block, over the root of that of the usual one.</summary>
    private static double Evenness(float[][] tile)
    {
        var blocks = new BlockPowers(PlaneRows.Of(new(TileSide, TileSide), tile[0]));
        double[] details = [.. blocks.Places.Select((_, block) => (double)blocks.Ring(block, 2)).Order()];
        return details[details.Length / 20] / Math.Sqrt(details[details.Length / 2] + 1);
    }

    private static NdArray<float> Tiled(float[] tile) => new(
        new(Side, Side),
        [
            .. Enumerable.Range(0, Side * Side)
                .Select(i => tile[(Mirror.Index(i / Side, TileSide) * TileSide) + Mirror.Index(i % Side, TileSide)]),
        ]);
}
