using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Runs a cascade on pictures of one size, in units of the noise level. Of all that the steps work out it keeps only
/// two maps of groups for each level.
/// </summary>
internal sealed class CascadePass
{
    // So many patches, with all that a step makes of them, fit in the second-level cache.
    private const int BandPatches = 256;

    // Strips of so many rows of patches overlap their neighbours alone, so every other one can run at once.
    private const int StripRows = 4;

    private readonly CascadeLayout _layout;
    private readonly float[] _weights;
    private readonly GroupMap<float>[] _maps;
    private readonly (PatchPlane<float> X, PatchPlane<float> Push)[] _planes;

    /// <summary>Makes room for a size that is a multiple of the layout's unit.</summary>
    public CascadePass(CascadeLayout layout, float[] weights, int height, int width)
    {
        (_layout, _weights, Height, Width) = (layout, weights, height, width);
        _maps = new GroupMap<float>[layout.Steps];
        _planes = new (PatchPlane<float>, PatchPlane<float>)[layout.Steps];
        for (int step = 0; step < layout.Steps; step++)
        {
            int level = layout.Levels[step], last = layout.LastAtLevel(step);
            int spent = last < 0 ? -1 : layout.LastAtLevel(last);
            _planes[step] = last >= 0
                ? _planes[last]
                : (new(height, width, level, layout), new(height, width, level, layout));
            _maps[step] = spent >= 0 ? _maps[spent] : new(_planes[step].X, layout.Groups);
        }
    }

    public int Height { get; }

    public int Width { get; }

    public void Run(ReadOnlySpan<float> y, Span<float> x, CancellationToken cancellation)
    {
        y.CopyTo(x);
        for (int step = 0; step < _layout.Steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            (PatchPlane<float> plane, PatchPlane<float> push) = _planes[step];
            plane.Take(x, 1);
            push.Clear();
            int strips = Blocks.Count(plane.Rows, StripRows);
            Kernel.Run<float, Strips>(new(this, step, parity: 0), (strips + 1) / 2);
            Kernel.Run<float, Strips>(new(this, step, parity: 1), strips / 2);
            new StepWeights<float>(_layout, _weights, step).Advance(x, y, push);
        }
    }

    private readonly struct Strips(CascadePass pass, int step, int parity) : IKernel<float>
    {
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, float>
        {
            CascadeLayout layout = pass._layout;
            (PatchPlane<float> plane, PatchPlane<float> push) = pass._planes[step];
            var weights = new StepWeights<float>(layout, pass._weights, step);
            var maps = StepMaps<float>.Of(layout, step, pass._maps);
            int first = ((2 * block) + parity) * StripRows, end = Math.Min(first + StripRows, plane.Rows);
            int rows = Math.Clamp(BandPatches / plane.Columns, 1, StripRows);
            using var memory = new Scratch<float>(StepBand<float>.Length(layout, rows * plane.Columns));
            for (int row = first; row < end; row += rows)
            {
                var band = new StepBand<float>(layout, Math.Min(rows, end - row) * plane.Columns, memory.Span);
                CascadeStep<float, TV>.Run(weights, plane, maps, row, band, band.Patches, push);
            }
        }
    }
}
