using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Denoises pictures of one size with a cascade. A large one is cut into equal tiles, whose margins are wide enough
/// that no seam shows. One instance serves one caller at a time.
/// </summary>
internal sealed class CascadeDenoiser
{
    /// <summary>The most side of a tile, with its margins. That bounds the memory at about 200 MB.</summary>
    public const int UsualTile = 1024;

    public const int Turns = 4;

    private const int Margin = 48;

    private readonly CascadePass _pass;
    private readonly Tiling _tiling;
    private readonly int _height, _width;
    private readonly Aligned<float> _y, _x;

    public CascadeDenoiser(CascadeModel model, int height, int width, int mostTile = UsualTile)
    {
        // Each tile starts on the grid that the whole picture would have.
        int unit = model.Layout.Unit;
        _tiling = new(new(Blocks.RoundUp(height, unit), Blocks.RoundUp(width, unit)), mostTile, Margin, unit);
        _pass = new(model.Layout, model.Weights, _tiling.Shape[0], _tiling.Shape[1]);
        (_height, _width, _y, _x) = (height, width, new(_tiling.Shape.Count), new(_tiling.Shape.Count));
    }

    /// <summary>Removes white noise of a level above zero. The result must not overlap the picture.</summary>
    /// <remarks>
    /// Each of <see cref="Turns"/> turns shows the cascade another mirror image, and so leaves another error.
    /// </remarks>
    public void Denoise(
        ReadOnlySpan<float> picture,
        double sigma,
        Span<float> result,
        int turn = 0,
        Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        for (int tile = 0; tile < _tiling.Count; tile++)
        {
            progress?.Invoke((double)tile / _tiling.Count);
            (Window window, Window core) = _tiling[tile];
            Cut(picture, window.Top, window.Left, 1 / sigma);
            Flip(_y, turn);
            _pass.Run(_y, _x, cancellation);
            Flip(_x, turn);

            int left = window.Left + core.Left, columns = Math.Min(core.Shape[1], _width - left);
            for (int row = core.Top; row < Math.Min(core.Top + core.Shape[0], _height - window.Top); row++)
            {
                Span<float> target = result.Slice(((window.Top + row) * _width) + left, columns);
                Vectors<float>.Scale(sigma, _x.Span.Slice((row * _pass.Width) + core.Left, columns), target);
            }
        }
    }

    private void Flip(Span<float> tile, int turn)
    {
        if ((turn & 1) != 0)
        {
            tile.Reverse();
        }

        for (int start = 0; (turn & 2) != 0 && start < tile.Length; start += _pass.Width)
        {
            tile.Slice(start, _pass.Width).Reverse();
        }
    }

    private void Cut(ReadOnlySpan<float> picture, int top, int left, double scale)
    {
        for (int row = 0; row < _pass.Height; row++)
        {
            ReadOnlySpan<float> source = picture.Slice(Mirror.Index(top + row, _height) * _width, _width);
            Mirror.Copy(source, left, _y.Span.Slice(row * _pass.Width, _pass.Width));
        }

        Vectors<float>.Scale(scale, _y, _y);
    }
}
