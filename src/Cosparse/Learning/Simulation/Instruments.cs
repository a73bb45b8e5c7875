using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>Draws an instrument and a scene for it, in the shares in which a camera cascade is to meet them.</summary>
internal static class Instruments
{
    // Of cameras, photon counters, JPEG alone, correlated noise and white noise.
    private static readonly double[] GreyShares = [0.15, 0.43, 0.22, 0.14, 0.06];
    private static readonly double[] ColourShares = [0.48, 0.09, 0.13, 0.12, 0.18];

    /// <summary>A picture with as many channels as the photographs, and a side that is a multiple of 16.</summary>
    public static Exposure Expose(CropSource photographs, int side, SeededRandom random, double share)
    {
        var frame = new Shape(side, side);
        var scenes = new Scenes(photographs, frame, random);
        double[] shares = photographs.Channels == 1 ? GreyShares : ColourShares;
        int kind = 0;
        while (kind < shares.Length - 1 && (share -= shares[kind]) > 0)
        {
            kind++;
        }

        return kind switch
        {
            0 => Saved(new DigitalCamera(frame, random).Expose(
                scenes.Blurred(scenes.Photograph(ownShare: 0.1, mostZoom: 3.5), random.Between(0.3, 0.8))), 0.6),
            1 => PhotonCounter.Expose(
                random.Chance(photographs.Channels == 1 ? 0.6 : 0.2) ? scenes.Specimen() : Sharp(), frame, random),
            2 => Compressor.Compress(Unchanged(Sharp()), (int)random.Scale(5, 90), random),
            3 =>
                Saved(Grain.Expose(scenes.Photograph(ownShare: 0.3, mostZoom: 3), frame, isWhite: false, random), 0.15),
            _ => Saved(Grain.Expose(Sharp(), frame, isWhite: true, random), 0.1),
        };

        float[][] Sharp() => scenes.Photograph(ownShare: 0.6, mostZoom: 2.2);

        Exposure Unchanged(float[][] scene) =>
            new(frame, scene, Array.ConvertAll(scene, channel => channel.ToArray())) { Curve = NoiseCurve.Flat(1) };

        Exposure Saved(Exposure exposure, double chance) => random.Chance(chance)
            ? Compressor.Compress(exposure, 101 - (int)random.Scale(2, 50), random)
            : exposure;
    }
}
