using Cosparse.Numerics;

namespace Cosparse.Tests.Learning;

/// <summary>Small pictures to learn from.</summary>
internal static class Scenes
{
    /// <summary>Overlapping rectangles of random levels.</summary>
    public static NdArray<float> Rectangles(int side, int seed)
    {
        var random = new SeededRandom(seed);
        var picture = new NdArray<float>(new Shape(side, side));
        for (int count = 0; count < side; count++)
        {
            int top = random.Next(side), left = random.Next(side), level = random.Next(256);
            int bottom = Math.Min(side, top + 3 + random.Next(side / 3));
            int width = Math.Min(side - left, 3 + random.Next(side / 3));
            for (int row = top; row < bottom; row++)
            {
                picture.Values.Slice((row * side) + left, width).Fill(level);
            }
        }

        return picture;
    }

    public static NdArray<float> Noise(int height, int width, int seed) =>
        new(new Shape(height, width), new SeededRandom(seed).Gaussian<float>(height * width));
}
