using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// The loss of a cascade on one square crop, log(floor + mean squared error), and its gradient. The logarithm makes
/// it a PSNR, and the floor keeps flat crops from outweighing all others.
/// </summary>
internal sealed class CropLoss<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly CascadeLayout _layout;
    private readonly PatchPlane<T>[] _planes, _pushes;
    private readonly GroupMap<T>[] _maps, _mapSlopes;
    private readonly Aligned<T>[] _bands, _residuals;
    private readonly Aligned<T> _spare, _x, _slope;
    private readonly T[] _fitted;

    /// <summary>Makes room for all that the steps work out on a crop whose side is a multiple of the unit.</summary>
    public CropLoss(CascadeLayout layout, int side)
    {
        _layout = layout;
        int[] levels = layout.Levels.ToArray();
        _planes = [.. levels.Select(level => new PatchPlane<T>(side, side, level, layout))];
        _pushes = [.. levels.Select(level => new PatchPlane<T>(side, side, level, layout))];
        _maps = [.. _planes.Select(plane => new GroupMap<T>(plane, layout.Groups))];
        _mapSlopes = [.. _planes.Select(plane => new GroupMap<T>(plane, layout.Groups))];
        _bands = [.. _planes.Select(plane => new Aligned<T>(StepBand<T>.Length(layout, plane.Rows * plane.Columns)))];
        int samples = layout.Planes * side * side;
        _residuals = [.. levels.Select(_ => new Aligned<T>(samples))];
        (_spare, _x, _slope) = (new(_bands.Max(band => band.Length)), new(samples), new(samples));
        _fitted = new T[layout.Kind == CascadeKind.White ? 0 : layout.Count];
    }

    /// <summary>Returns the loss, and overwrites its gradient. The crops are in units of the noise level.</summary>
    public double Evaluate<TV>(
        Span<T> weights, ReadOnlySpan<T> noisy, ReadOnlySpan<T> clean, Example example, Span<T> gradient)
        where TV : unmanaged, ISimd<TV, T>
    {
        gradient.Clear();
        Conditioning<T>? conditioning = example.Noise is null ? null : new(_layout, example.Noise);
        conditioning?.Apply(weights, _fitted);
        double loss = OfSteps<TV>(conditioning is null ? weights : _fitted, noisy, clean, example.Floor, gradient);
        conditioning?.Backward(gradient);
        return loss;
    }

    private double OfSteps<TV>(
        Span<T> weights, ReadOnlySpan<T> noisy, ReadOnlySpan<T> clean, double floor, Span<T> gradient)
        where TV : unmanaged, ISimd<TV, T>
    {
        noisy.CopyTo(_x);
        for (int step = 0; step < _layout.Steps; step++)
        {
            Forward<TV>(step, new(_layout, weights, step), noisy);
        }

        Vectors<T>.Subtract(_x, clean, _slope);
        double error = floor + (Vectors<T>.Dot(_slope, _slope) / clean.Length);
        Vectors<T>.Scale(2 / (error * clean.Length), _slope, _slope);
        for (int step = _layout.Steps - 1; step >= 0; step--)
        {
            Backward<TV>(step, new(_layout, weights, step), new(_layout, gradient, step));
        }

        return Math.Log(error);
    }

    private void Forward<TV>(int step, StepWeights<T> weights, ReadOnlySpan<T> noisy)
        where TV : unmanaged, ISimd<TV, T>
    {
        Vectors<T>.Subtract(noisy, _x, _residuals[step]);
        _planes[step].Take(_x, 1);
        _pushes[step].Clear();
        var maps = StepMaps<T>.Of(_layout, step, _maps);
        MatrixSpan<T> spare = Band(step, _spare).Patches;
        CascadeStep<T, TV>.Run(weights, _planes[step], maps, 0, Band(step, _bands[step]), spare, _pushes[step]);
        weights.Advance(_x, noisy, _pushes[step]);
    }

    private void Backward<TV>(int step, StepWeights<T> weights, StepWeights<T> gradient)
        where TV : unmanaged, ISimd<TV, T>
    {
        PatchPlane<T> plane = _pushes[step];
        StepBand<T> slope = Band(step, _spare);
        gradient[Part.Data][0, 0] += Vectors<T>.Of(Vectors<T>.Dot(_slope, _residuals[step]));
        plane.Take(_slope, -_layout.StepLength);
        plane.Gather(0, slope.Patches);

        StepMaps<T> maps = StepMaps<T>.Of(_layout, step, _maps), mapSlopes = StepMaps<T>.Of(_layout, step, _mapSlopes);
        CascadeStepGradient<T, TV>.Run(weights, maps, Band(step, _bands[step]), gradient, mapSlopes, slope);
        mapSlopes.Own.Clear();

        plane.Clear();
        plane.Scatter(0, slope.Patches);
        Vectors<T>.Scale(1 - double.CreateTruncating(weights[Part.Data][0, 0]), _slope, _slope);
        plane.AddTo(_slope, 1);
    }

    private StepBand<T> Band(int step, Span<T> memory) =>
        new(_layout, _planes[step].Rows * _planes[step].Columns, memory);
}
