using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

public sealed class TilingTests
{
    [Theory]
    [InlineData(401, 523, 1, 0)]
    [InlineData(1, 50_000, 1, 0)]
    [InlineData(193, 192, 1, 0)]
    [InlineData(150, 211, 3, 13)]
    public void TilesAddUpToThePlaneAndTheirCoresCoverItOnce(int height, int width, int factor, int kernelSide)
    {
        var tiling = new TiledPlane(new(height, width), mostSide: 1, factor, kernelSide);
        float[] plane = new SeededRandom(1).Gaussian<float>(height * width * factor * factor);
        int[] covers = new int[height * width];
        int tiles = 0;
        PlaneResult result = tiling.Restore("", (tile, _) =>
        {
            (Window window, Window core) = (tile.Window, tile.Core);
            for (int i = 0; i < core.Shape.Count; i++)
            {
                (int row, int column) = Math.DivRem(i, core.Shape[1]);
                covers[((window.Top + core.Top + row) * width) + window.Left + core.Left + column]++;
            }

            var shape = new Shape(factor * window.Shape[0], factor * window.Shape[1]);
            float[] part = new Window(factor * window.Top, factor * window.Left, shape).Cut(plane, factor * width);
            return new(part, ++tiles, Converged: tiles != 1);
        });

        Assert.InRange(tiles, 2, 1000);
        Assert.Equal((tiles, false), (result.Iterations, result.Converged));
        Assert.Equal([1], covers.Distinct());
        Assert.InRange(Vectors<float>.Distance(plane, result.Estimate) / Vectors<float>.Norm(plane), 0, 1e-6);
    }

    [Theory]
    [InlineData("denoise", 10)]
    [InlineData("inpaint", 0)]
    [InlineData("inpaint", 10)]
    [InlineData("upscale", 2)]
    [InlineData("deblur", 2)]
    public void TilesGiveThePictureThatTheWholeDoes(string task, double noise)
    {
        NdArray<double> picture = Of(task == "upscale" ? new(90, 260) : new(150, 480), (row, column, _) =>
            120 + (60 * Math.Tanh(3 * Math.Sin((0.05 * column) + (0.08 * row))))).PlusNoise(noise);

        // With noise, some tiles have no hole.
        NdArray<double> mask = Of(picture.Shape, (row, column, _) =>
            (noise == 0 || column < 100) && ((row * 7) + (column * 3)) % 10 < 3 ? 1 : 0);
        var options = new RestoreOptions { Model = PictureModel.Goal, Noise = noise, MaxIterations = 10 };
        Restoration whole = Run(options), tiled = Run(options with { TileSide = 1 });

        Assert.InRange(whole.Picture.Values().Zip(tiled.Picture.Values(), (a, b) => Math.Abs(a - b)).Max(), 1e-9, 2);
        Assert.Equal(whole.Residual, tiled.Residual, 0.02 * whole.Residual);

        Restoration Run(RestoreOptions settings) => task switch
        {
            "denoise" => Restore.Denoise(picture, settings),
            "inpaint" => Restore.Inpaint(picture, mask, settings),
            "upscale" => Restore.Upscale(picture, 2, null, settings),
            _ => Restore.Deblur(picture, PointSpread.Gaussian(1), settings),
        };
    }
}
