using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Makes scenes on 0..255 from training photographs. Those are small and sharp to the last pixel, while a camera's own
/// pictures are soft, and a microscope's are mostly dark.
/// </summary>
internal sealed class Scenes(CropSource photographs, Shape frame, SeededRandom random)
{
    private const float White = 255;

    /// <summary>A photograph at about its own scale, or else enlarged by up to a factor.</summary>
    public float[][] Photograph(double ownShare, double mostZoom)
    {
        float[][] scene = Zoomed(random.Chance(ownShare) ? 1 : random.Scale(0.6, mostZoom));
        if (random.Chance(0.15))
        {
            Overlay(scene);
        }

        if (scene.Length == 3 && random.Chance(0.5))
        {
            Recolour(scene);
        }

        return random.Chance(0.15) ? Blurred(scene, random.Scale(0.6, 3)) : scene;
    }

    /// <summary>Bright cells, fibres and spots on a dark ground, as soft as diffraction leaves them.</summary>
    public float[][] Specimen()
    {
        float[][] scene = Zoomed(random.Scale(0.6, 2.5));
        float[] cover = Mask(random.Between(0.2, 0.9), softness: random.Scale(0.02, 0.5));
        (bool isFibrous, bool isInverted) = (random.Chance(0.4), random.Chance(0.5));
        (double haze, double outside) = (random.Scale(0.02, 1), random.Chance(0.3) ? 1 : random.Scale(0.003, 0.3));
        double power = random.Between(1, 2.5), width = random.Between(1, 3);
        foreach (float[] channel in scene)
        {
            float[] smooth = Smoothing.Gaussian(channel, frame, width);
            for (int i = 0; i < channel.Length; i++)
            {
                double level = Math.Clamp(isInverted ? 1 - (channel[i] / White) : channel[i] / White, 0, 1);
                double ridge = Math.Max((isInverted ? -1 : 1) * (channel[i] - smooth[i]) / White, 0);
                level = isFibrous ? (5 * ridge) + (haze * level * level) : Math.Pow(level, power);
                channel[i] = (float)(White * level * double.Lerp(outside, 1, cover[i]));
            }
        }

        for (int spots = random.Chance(0.3) ? (int)(frame.Count * random.Scale(3e-4, 5e-3)) : 0; spots > 0; spots--)
        {
            scene[random.Next(scene.Length)][random.Next(frame.Count)] += (float)(White * random.Scale(0.5, 10));
        }

        return Blurred(scene, random.Scale(0.5, 2.2));
    }

    public float[][] Blurred(float[][] scene, double width) =>
        Array.ConvertAll(scene, channel => Smoothing.Gaussian(channel, frame, width));

    private float[][] Zoomed(double zoom)
    {
        (float[][] crop, int side) = photographs.Draw(random, (int)Math.Round(frame[0] / zoom));
        return side == frame[0]
            ? crop
            : Array.ConvertAll(crop, channel => Resampling.Resize(channel, new(side, side), frame));
    }

    /// <summary>Shapes from 0 to 1, which leave out about a share of the frame.</summary>
    private float[] Mask(double share, double softness)
    {
        float[] mask = Smoothing.Gaussian(Zoomed(random.Scale(1, 4))[0], frame, random.Scale(1, 4));
        float threshold = Quantiles.Of([.. mask], share);
        double spread = (softness * Intensity.Deviation(mask, mask.Length)) + 1e-3;
        return Array.ConvertAll(mask, value => (float)Math.Clamp(0.5 + ((value - threshold) / spread), 0, 1));
    }

    /// <summary>Paints flat shapes, as of print, labels and walls.</summary>
    private void Overlay(float[][] scene)
    {
        for (int layer = random.Next(3); layer >= 0; layer--)
        {
            float[] cover = Smoothing.Gaussian(Mask(random.Between(0.2, 0.8), 0.03), frame, random.Between(0.3, 0.8));
            (double grey, double colour) = (random.Between(0, White), random.Between(0, 90));
            foreach (float[] channel in scene)
            {
                float paint = (float)Math.Clamp(grey + (colour * random.Between(-1, 1)), 0, White);
                for (int i = 0; i < channel.Length; i++)
                {
                    channel[i] += cover[i] * (paint - channel[i]);
                }
            }
        }
    }

    /// <summary>
    /// Other hues, and tints that give chroma the fine detail that the photographs' compression took.
    /// </summary>
    private void Recolour(float[][] scene)
    {
        ColourSpace.Opponent.FromChannels(scene);
        (double sine, double cosine) = Math.SinCos(random.Between(0, Math.Tau));
        double saturation = random.Between(0.7, 1.8);
        float[] first = [.. scene[1]];
        Vectors<float>.Combine(saturation * cosine, first, saturation * sine, scene[2], scene[1]);
        Vectors<float>.Combine(-saturation * sine, first, saturation * cosine, scene[2], scene[2]);
        ColourSpace.Opponent.ToChannels(scene);
        double tint = random.Between(0, 0.8);
        foreach (float[] channel in scene)
        {
            Vectors<float>.Scale(1 - (tint * random.NextDouble()), channel, channel);
            Vectors<float>.Clamp(channel, 0, White);
        }
    }
}
