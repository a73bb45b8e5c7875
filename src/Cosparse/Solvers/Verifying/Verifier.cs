using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Tests, without the truth, whether an exactly cosparse estimate is the signal behind the data.</summary>
/// <remarks>
/// Let W be the subspace of its cosupport Λ. Suppose that y lies in M·W, and M loses no signal of W. Then any other
/// signal that gives y differs from one of W by a change that M loses. Proposition 3 of Nam et al. rules out a simple
/// one by counting dimensions, which needs M to be in general position. Each of these three premises is tested.
/// </remarks>
internal sealed class Verifier<T>(Workspace<T> work, Cosupport<T> cosupport)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A signal that was itself computed on a subspace of a dense Ω lies off it by the square of its condition.
    private const double MostSquaredCondition = 1e5;

    // A step of this share of the estimate's least must show in the data. Under a blur, the steps of a wrong
    // estimate dwindle until rounding hides them.
    private const double FaintStep = 0.02;

    private const int MostTiedRegions = 32;

    // The share of zeros from which a matrix counts as sparse.
    private const double SparseShare = 0.8;
    private const int ColumnProbes = 4;

    private readonly SubspaceLeastSquares<T> _fit = work.LeastSquaresOn(cosupport);

    // The residual may be this many roundings of the data. Text with 15 digits needs more than binary files do.
    private double Roundings => work.Rows.Tolerance > 1e-5 ? 6 : 16;

    /// <summary>Judges x, and moves it to the best fit on the cosupport.</summary>
    public Verdict Judge(T[] x)
    {
        if (!work.Setup.HasTrueAdjoints)
        {
            return Verdict.Doubt($"the test relies on the operators' adjoints");
        }

        if (!_fit.IsInjective())
        {
            return Verdict.Doubt($"the measurements do not fix the levels between its zeros");
        }

        double product = Vectors<T>.Epsilon * work.Equations.MeanGain * Vectors<T>.Norm(x);
        double rounding = work.Rounding + product;
        double amplification =
            Math.Min(_fit.Condition * _fit.Condition, typeof(T) == typeof(float) ? 16 : MostSquaredCondition);
        double allowed = Roundings * (work.Rounding + (amplification * product));
        double residual = _fit.Fit(work.Data, x, floor: Roundings * rounding / 2);
        if (!(residual <= allowed))
        {
            return Verdict.Residual(
                $"the fit on the cosupport leaves a residual of {residual * work.DataScale:G2}, more than rounding");
        }

        return HasDataOutOfReach(x)
            ? Verdict.Residual($"some measurements are lost in the rounding of much larger ones")
            : DoubtOf(x, Math.Max(residual, rounding / 4)) ?? Verdict.Verified;
    }

    private Verdict? DoubtOf(T[] x, double residual)
    {
        var changes = new Changes<T>(work, cosupport, x);
        if (work.Equations.IsDetermined && changes.Dimension > MostTiedRegions && changes.HasWholeSteps)
        {
            return Verdict.Doubt($"its many repeated levels may be those of rounding or of low counts");
        }

        var sketch = new NullSpaceSketch<T>(work, changes, _fit);
        double error = sketch.NoiseGain * residual / Math.Sqrt(Math.Max(1, changes.Spare));
        if (!(error <= work.Rows.Tolerance * Vectors<T>.Norm(x)))
        {
            return Verdict.Doubt($"the measurements fix its levels too weakly for the precision of the data");
        }

        if (sketch.FindUnseen(residual == 0 ? 0 : residual / (FaintStep * changes.LeastStep)) is { } change)
        {
            return Verdict.Doubt($"the measurements do not show {change}");
        }

        return work.Equations.IsDetermined ? null
            : HasSparseColumns() && changes.HasTies ? Verdict.Doubt(
                $"its levels repeat, and a sparse matrix can give the same data for other such signals")
            : GeneralPosition<T>.Suits(work) ? new GeneralPosition<T>(work, changes).Doubt()
            : new BlindSpots<T>(work, changes).Doubt();
    }

    // A few sparse columns cancel far more often than a search would find, as the ghosts of discrete tomography do.
    private bool HasSparseColumns()
    {
        SeededRandom random = work.Random.Fork(13);
        int zeros = 0, rows = 0;
        for (int probe = 0; probe < ColumnProbes && !work.Equations.IsUniform; probe++)
        {
            var spike = new T[work.Signal.Length];
            spike[random.Next(spike.Length)] = T.One;
            zeros += work.Data.Length - AnalysisRows<T>.Above(ImageOf(spike), 0).Length;
            rows += work.Data.Length;
        }

        return zeros > SparseShare * rows;
    }

    // Rounding is relative to each measurement. One that the large entries of x do not reach has none of theirs.
    private bool HasDataOutOfReach(T[] x)
    {
        if (work.Equations.IsUniform)
        {
            return false;
        }

        double level = work.Rows.Tolerance * Vectors<T>.MaxAbs(x);
        T[] probe = work.Random.Fork(6).Uniform<T>(x.Length), large = new T[x.Length];
        foreach (int entry in AnalysisRows<T>.Above(x, level))
        {
            large[entry] = probe[entry];
        }

        T[] reach = ImageOf(large);
        if (!reach.Contains(T.Zero))
        {
            return false;
        }

        T[] whole = ImageOf(probe), fitted = ImageOf(x);
        double data = 0, misfit = 0;
        for (int row = 0; row < reach.Length; row++)
        {
            if (T.IsZero(reach[row])
                && T.Abs(whole[row]) > Vectors<T>.Of(work.Rows.Tolerance * work.Equations.MeanGain))
            {
                data = Math.Max(data, Math.Abs(double.CreateTruncating(work.Data[row])));
                misfit = Math.Max(misfit, Math.Abs(double.CreateTruncating(work.Data[row] - fitted[row])));
            }
        }

        return data > 0 && misfit > 10 * work.Rows.Tolerance * data;
    }

    private T[] ImageOf(T[] signal)
    {
        var image = new T[work.Data.Length];
        work.Measurement.Apply(signal, image);
        return image;
    }
}
