using Cosparse.Noise;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Denoises pictures of one size with a cascade. A large one is cut into equal tiles, whose margins are wide enough
/// that no seam shows. One instance serves one caller at a time.
/// </summary>
internal sealed class CascadeDenoiser
{
    /// <summary>The most side of a tile, with its margins. That bounds the memory at about 250 MB.</summary>
    public const int UsualTile = 1024;

    /// <summary>Each of so many turns shows the cascade another mirror image, and so leaves another error.</summary>
    public const int Turns = 4;

    private const int Margin = 48;

    private readonly CascadePass _pass;
    private readonly Tiling _tiling;
    private readonly int _height, _width;
    private readonly Aligned<float> _y, _x;

    // The level of the tile over that of the picture.
    private readonly double _unit = 1;

    /// <param name="model">The cascade.</param>
    /// <param name="frame">Height × width.</param>
    /// <param name="noise">
    /// What a camera cascade is told of the planes that it is given. By default, white noise in one.
    /// </param>
    /// <param name="mostTile">The most side of a tile.</param>
    public CascadeDenoiser(CascadeModel model, Shape frame, NoiseProfile? noise = null, int mostTile = UsualTile)
    {
        (CascadeLayout layout, float[] weights, _height, _width) = (model.Layout, model.Weights, frame[0], frame[1]);
        if (layout.Kind != CascadeKind.White)
        {
            // A cascade for colour takes one plane as the brightness of a picture with no colour.
            noise ??= NoiseProfile.White(1, planes: 1);
            NoiseProfile all = noise with
            {
                Planes =
                [
                    .. noise.Planes,
                    .. Enumerable.Repeat(NoiseSpectrum.White(0), layout.Planes - noise.Planes.Length),
                ],
            };
            (weights, _unit) = (new float[weights.Length], Math.Sqrt(all.Strength / noise.Strength));
            new Conditioning<float>(layout, new(all)).Apply(model.Weights, weights);
        }

        // Each tile starts on the grid that the whole picture would have.
        _tiling = new(
            new(Blocks.RoundUp(_height, layout.Unit), Blocks.RoundUp(_width, layout.Unit)),
            mostTile,
            Margin,
            layout.Unit);
        _pass = new(layout, weights, _tiling.Shape[0], _tiling.Shape[1]);
        (_y, _x) = (new(layout.Planes * _tiling.Shape.Count), new(layout.Planes * _tiling.Shape.Count));
    }

    /// <summary>Removes noise of a level above zero from one plane. The result must not overlap it.</summary>
    public void Denoise(
        ReadOnlySpan<float> picture, double sigma, Span<float> result, int turn =
            0, CancellationToken cancellation = default)
    {
        for (int tile = 0; tile < _tiling.Count; tile++)
        {
            Cut(picture, 0, tile, sigma, turn);
            _pass.Run(_y, _x, cancellation);
            Paste(0, tile, sigma, turn, share: 1, result);
        }
    }

    /// <summary>The mean of the first few turns on a picture's planes.</summary>
    /// <param name="planes">One, or three for a cascade that sees colour.</param>
    /// <param name="sigma">The root of the noise's strength.</param>
    /// <param name="turns">From 1 to <see cref="Turns"/>.</param>
    /// <param name="progress">Hears the turn, and the share of all the work that is done.</param>
    /// <param name="cancellation">Is heeded between steps.</param>
    public float[][] Denoise(
        float[][] planes, double sigma, int turns, Action<int, double> progress, CancellationToken cancellation)
    {
        float[][] means = Array.ConvertAll(planes, plane => new float[plane.Length]);
        for (int job = 0; job < turns * _tiling.Count; job++)
        {
            (int turn, int tile) = Math.DivRem(job, _tiling.Count);
            progress(turn, (double)job / (turns * _tiling.Count));
            for (int plane = 0; plane < planes.Length; plane++)
            {
                Cut(planes[plane], plane, tile, sigma, turn);
            }

            _pass.Run(_y, _x, cancellation);
            for (int plane = 0; plane < planes.Length; plane++)
            {
                Paste(plane, tile, sigma, turn, share: 1.0 / (turn + 1), means[plane]);
            }
        }

        return means;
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

    private void Cut(ReadOnlySpan<float> picture, int plane, int tile, double sigma, int turn)
    {
        Window window = _tiling[tile].Window;
        Span<float> y = _y.Span.Slice(plane * window.Shape.Count, window.Shape.Count);
        for (int row = 0; row < _pass.Height; row++)
        {
            ReadOnlySpan<float> source = picture.Slice(Mirror.Index(window.Top + row, _height) * _width, _width);
            Mirror.Copy(source, window.Left, y.Slice(row * _pass.Width, _pass.Width));
        }

        Vectors<float>.Scale(1 / (_unit * sigma), y, y);
        Flip(y, turn);
    }

    /// <summary>Gives the tile's core a share in the result.</summary>
    private void Paste(int plane, int tile, double sigma, int turn, double share, Span<float> result)
    {
        (Window window, Window core) = _tiling[tile];
        Span<float> x = _x.Span.Slice(plane * window.Shape.Count, window.Shape.Count);
        Flip(x, turn);
        int left = window.Left + core.Left, columns = Math.Min(core.Shape[1], _width - left);
        for (int row = core.Top; row < Math.Min(core.Top + core.Shape[0], _height - window.Top); row++)
        {
            Span<float> target = result.Slice(((window.Top + row) * _width) + left, columns);
            Span<float> source = x.Slice((row * _pass.Width) + core.Left, columns);
            Vectors<float>.Combine(share * _unit * sigma, source, 1 - share, share == 1 ? source : target, target);
        }
    }
}
