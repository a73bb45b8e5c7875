using System.Runtime.CompilerServices;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Priors;

/// <summary>
/// A second look at noisy data, as in an empirical Wiener filter: a patch keeps each coefficient as far as a first
/// estimate shows it to stand above the noise. That brings back texture which the cost's minimiser flattens.
/// </summary>
internal sealed class GuidedShrinkage
{
    // A coefficient whose estimate is so many deviations keeps half of itself.
    private const double HalfPoint = 1.1;

    // The errors of the two estimates differ, so a blend beats either.
    private const double Share = 0.75;

    // Rounding leaves less than this of ΩᵀΩ in a direction that no atom sees.
    private const double Ridge = 1e-4;

    private readonly int _side, _height, _width;
    private readonly Matrix<float> _atoms, _inverse, _patches, _guide, _coefficients;
    private readonly float[] _trust, _line;

    public GuidedShrinkage(GoalModel model, Shape shape)
    {
        (_side, _height, _width) = (model.PatchSize, shape[0], shape[1]);
        int columns = _width + _side - 1;
        float[] atoms = Turned(model.Atoms, _side);
        _atoms = new(model.AtomCount, _side * _side, atoms);
        _inverse = PseudoInverse(model, atoms);
        (_guide, _coefficients) = (new(_atoms.Rows, columns), new(_atoms.Rows, columns));
        (_patches, _trust, _line) = (new(_atoms.Columns, columns), new float[columns], new float[columns + _side - 1]);
    }

    /// <summary>Improves an estimate x of the plane y, which has this much noise.</summary>
    public void Refine(float[] y, double noise, float[] x, CancellationToken cancellation)
    {
        float[] removed = new float[y.Length], weights = new float[y.Length];
        for (int top = 1 - _side; top < _height; top++)
        {
            cancellation.ThrowIfCancellationRequested();
            Analyse(x, top, _guide);
            Analyse(y, top, _coefficients);
            KeepWhatIsNoise(HalfPoint * noise);
            MatrixProduct.Multiply(_inverse, _coefficients, _patches);
            Scatter(top, removed, weights);
        }

        Blend(y, removed, weights, x);
    }

    /// <summary>The atoms after a quarter turn. The first estimate has not been fitted to their noise.</summary>
    private static float[] Turned(ReadOnlySpan<float> atoms, int side)
    {
        float[] turned = new float[atoms.Length];
        for (int i = 0; i < turned.Length; i++)
        {
            (int row, int column) = Math.DivRem(i % (side * side), side);
            turned[i] = atoms[i - (i % (side * side)) + (column * side) + side - 1 - row];
        }

        return turned;
    }

    private static Matrix<float> PseudoInverse(GoalModel model, float[] turned)
    {
        int pixels = model.PatchSize * model.PatchSize;
        double[] entries = Array.ConvertAll(turned, entry => (double)entry);
        Matrix<double> atoms = new(model.AtomCount, pixels, entries), gram = new(pixels, pixels);
        MatrixProduct.Multiply(atoms, atoms, gram, transposeA: true);
        for (int i = 0; i < pixels; i++)
        {
            gram[i, i] += Ridge;
        }

        var factor = new Cholesky<double>(pixels);
        _ = factor.TryFactor(gram);
        var duals = new Matrix<float>(model.AtomCount, pixels);
        for (int atom = 0; atom < model.AtomCount; atom++)
        {
            factor.Solve(atoms.Row(atom));
            Precision.Narrow(atoms.Row(atom), duals.Row(atom));
        }

        return duals.Transposed();
    }

    [MethodImpl(Kernel.Hot)]
    private static void Blend(float[] y, float[] removed, float[] weights, float[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] += (float)Share * (y[i] - (removed[i] / weights[i]) - x[i]);
        }
    }

    /// <summary>The coefficients of all patches that start in a row and touch the plane, which is mirrored.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Analyse(float[] plane, int top, Matrix<float> result)
    {
        for (int down = 0, margin = _side - 1; down < _side; down++)
        {
            ReadOnlySpan<float> row = plane.AsSpan(Mirror.Index(top + down, _height) * _width, _width);
            Mirror.Copy(row, -margin, _line);
            for (int across = 0; across < _side; across++)
            {
                _line.AsSpan(across, _patches.Columns).CopyTo(_patches.Row((down * _side) + across));
            }
        }

        MatrixProduct.Multiply(_atoms, _patches, result);
    }

    /// <summary>Leaves the part of each coefficient that is to go. A patch that keeps less noise counts more.</summary>
    [MethodImpl(Kernel.Hot)]
    private void KeepWhatIsNoise(double halfPoint)
    {
        Array.Fill(_trust, 1);
        float scale = (float)Math.Min(1 / halfPoint, 1e9);
        for (int atom = 0; atom < _atoms.Rows; atom++)
        {
            Elementwise.For<float, Gate>(_trust.Length, new(_guide.Row(atom), scale, _coefficients.Row(atom), _trust));
        }

        foreach (ref float kept in _trust.AsSpan())
        {
            kept = 1 / (kept * kept);
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Scatter(int top, float[] removed, float[] weights)
    {
        for (int row = Math.Max(top, 0); row < Math.Min(top + _side, _height); row++)
        {
            for (int across = 0; across < _side; across++)
            {
                Span<float> part = _patches.Row(((row - top) * _side) + across).Slice(_side - 1 - across, _width);
                Span<float> trust = _trust.AsSpan(_side - 1 - across, _width);
                Vectors<float>.Multiply(part, trust, part);
                Vectors<float>.AddScaled(1, part, removed.AsSpan(row * _width, _width));
                Vectors<float>.AddScaled(1, trust, weights.AsSpan(row * _width, _width));
            }
        }
    }

    /// <summary>Scales z by 1 − g and sums g², for the gain g = t³ / (1 + t³) of a guide t.</summary>
    private readonly ref struct Gate(ReadOnlySpan<float> guide, float scale, Span<float> z, Span<float> kept)
        : IStep<float>
    {
        private readonly ref float _guide = ref Vectors<float>.First(guide, kept.Length);
        private readonly ref float _z = ref Vectors<float>.First(z, kept.Length);
        private readonly ref float _kept = ref Vectors<float>.First(kept, z.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<float>.At<TV>(nint i)
        {
            TV one = TV.Create(1), size = TV.Abs(TV.Load(in _guide, i) * TV.Create(scale));
            TV lost = one / TV.MultiplyAdd(size * size, size, one), gain = one - lost;
            (lost * TV.Load(in _z, i)).Store(ref _z, i);
            TV.MultiplyAdd(gain, gain, TV.Load(in _kept, i)).Store(ref _kept, i);
            return default;
        }
    }
}
