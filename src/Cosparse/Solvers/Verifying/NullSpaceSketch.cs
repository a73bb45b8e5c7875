using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// Tests every change of a <see cref="ChangeFamily{T}"/>, and every pair within one, for a change that the measurements
/// do not show. It takes a few products in all.
/// </summary>
/// <remarks>
/// A change v does not show if Mv lies in M·W, where the estimate's own levels make up for it. For random data g with
/// their fit on W removed, ⟨Mᵀg, v⟩ is zero for just those v, and otherwise about as large as the part of Mv that
/// shows. So a few such Mᵀg give each simple change a short signature. One near zero is that of an unseen change, and
/// two that are parallel are those of changes that pass for each other.
/// </remarks>
internal sealed class NullSpaceSketch<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Length = 3;

    // Each suspect costs a solve.
    private const int MostSuspects = 6;

    private readonly Workspace<T> _work;
    private readonly Changes<T> _changes;
    private readonly SubspaceLeastSquares<T> _fit;
    private readonly T[][] _sketch = new T[Length][];

    public NullSpaceSketch(Workspace<T> work, Changes<T> changes, SubspaceLeastSquares<T> fit)
    {
        (_work, _changes, _fit) = (work, changes, fit);
        SeededRandom random = work.Random.Fork(4);

        // Where all places are alike, BlindSpots finds the pairs, and so the changes that W makes up for.
        bool removesFit = fit is FactoredSubspaceLeastSquares<T> || !work.Equations.IsUniform;
        for (int i = 0; i < Length; i++)
        {
            T[] data = random.Uniform<T>(work.Data.Length);
            NoiseGain = removesFit ? double.Hypot(NoiseGain, fit.RemoveFit(data) / Math.Sqrt(Length)) : 0;
            work.Measurement.ApplyAdjoint(data, _sketch[i] = new T[work.Signal.Length]);
        }
    }

    /// <summary>The length of the error that noise of level 1 leaves in the fit on W; 0 if not found.</summary>
    public double NoiseGain { get; }

    // What the solves leave in the signature of an unseen change.
    private double Rounding => 30 * _fit.Accuracy * _work.Equations.MeanGain;

    // A random combination of the cosupport's rows. It is orthogonal to the changes within W, which are no changes.
    private T[] Control => field ??= NewControl();

    /// <summary>A simple change that does not show, in words; null if there is none.</summary>
    /// <param name="leastGain">A change shows if one of size 1 moves the data by this much.</param>
    public string? FindUnseen(double leastGain)
    {
        bool needsPairs = !_work.Equations.IsDetermined && !_work.Equations.IsUniform;
        foreach (ChangeFamily<T> family in ChangeFamily<T>.AllOf(_work))
        {
            T[][] signatures = Array.ConvertAll(_sketch, family.Analyse);
            if ((FindSingle(family, signatures, leastGain)
                ?? (needsPairs ? FindPair(family, signatures, leastGain) : null)) is { } change)
            {
                return change;
            }
        }

        return null;
    }

    private string? FindSingle(ChangeFamily<T> family, T[][] signatures, double leastGain)
    {
        T[] squares = SquaredLengths(signatures);
        T[]? control = null;
        for (int place = 0, suspects = 0; suspects < MostSuspects; place++)
        {
            // A signature may be several times as long as it should be.
            if ((place = NextBelow(squares, place, 9 * Length * Math.Pow(Math.Max(leastGain, Rounding), 2))) < 0)
            {
                break;
            }

            control ??= family.Analyse(Control);
            if (Math.Abs(double.CreateTruncating(control[place])) > _work.Rows.Tolerance)
            {
                suspects++;
                if (IsUnseen(family, family.Change(place), leastGain))
                {
                    return $"a change in {family.NameOf(place)}";
                }
            }
        }

        return null;
    }

    // Parallel signatures point the same way up to sign, so sorting by one component's share makes them neighbours.
    private string? FindPair(ChangeFamily<T> family, T[][] signatures, double leastGain)
    {
        T[] squares = SquaredLengths(signatures);
        double[] keys = new double[squares.Length];
        for (int place = 0; place < keys.Length; place++)
        {
            double length = Math.Sqrt(double.CreateTruncating(squares[place]));
            double first = Math.Abs(double.CreateTruncating(signatures[0][place]));
            keys[place] = length > Math.Max(leastGain, Rounding) ? first / length : -1;
        }

        int[] order = RadixOrder.Of(keys);
        double tolerance = 10 * _fit.Accuracy;
        T[]? control = null;
        for (int i = 0, suspects = 0; i < order.Length && suspects < MostSuspects; i++)
        {
            int first = order[i];
            for (int j = i + 1; keys[first] >= 0 && j < order.Length && keys[order[j]] - keys[first] <= tolerance; j++)
            {
                int second = order[j];
                if (RatioOf(signatures, first, second, tolerance) is not { } ratio)
                {
                    continue;
                }

                control ??= family.Analyse(Control);
                double outside = double.CreateTruncating(control[first] - (Vectors<T>.Of(ratio) * control[second]));
                if (Math.Abs(outside) <= 100 * tolerance * (1 + Math.Abs(ratio)))
                {
                    continue;
                }

                suspects++;
                if (IsUnseen(family, family.Change(first, second, -ratio), leastGain))
                {
                    return $"the difference between {family.NameOf(first)} and {family.NameOf(second)}";
                }

                break;
            }
        }

        return null;
    }

    // The number that turns the second signature into the first, if they are parallel.
    private static double? RatioOf(T[][] signatures, int first, int second, double tolerance)
    {
        double product = 0, squared = 0, left = 0;
        foreach (T[] component in signatures)
        {
            product += double.CreateTruncating(component[first]) * double.CreateTruncating(component[second]);
            squared += Math.Pow(double.CreateTruncating(component[second]), 2);
        }

        double ratio = product / squared;
        foreach (T[] component in signatures)
        {
            left += Math.Pow(double.CreateTruncating(component[first] - (Vectors<T>.Of(ratio) * component[second])), 2);
        }

        return left <= tolerance * tolerance * product * ratio ? ratio : null;
    }

    // A signature only raises a suspicion. This is the test.
    private bool IsUnseen(ChangeFamily<T> family, T[] change, double leastGain)
    {
        T[] data = new T[_work.Data.Length], magnitudes = _work.Rows.MagnitudesOf(change);
        _work.Measurement.Apply(change, data);
        _fit.RemoveFit(data);
        _changes.Cosupport.Restrict(magnitudes);
        double size = Vectors<T>.Norm(magnitudes) / Math.Sqrt(_work.Rows.SquaredNorm);
        return Vectors<T>.Norm(data) <= 2 * Math.Max(leastGain * size, Rounding * Vectors<T>.Norm(change))
            && size > _work.Rows.Tolerance
            && _changes.SizeOf(_work.Rows.ZerosOf(change))
                <= Math.Clamp(_changes.Simple, _work.Signal.Planes, family.MostDimensions);
    }

    private T[] NewControl()
    {
        T[] weights = _work.Random.Fork(5).Uniform<T>(_work.Analysis.Range.Length);
        var control = new T[_work.Signal.Length];
        Vectors<T>.Multiply(_changes.Cosupport.Weights, weights, weights);
        _work.Analysis.ApplyAdjoint(weights, control);
        Vectors<T>.Scale(1 / Math.Sqrt(_work.Rows.SquaredNorm), control, control);
        return control;
    }

    private static T[] SquaredLengths(T[][] signatures)
    {
        var squares = new T[signatures[0].Length];
        using var square = new Scratch<T>(squares.Length);
        foreach (T[] component in signatures)
        {
            Vectors<T>.Multiply(component, component, square.Span);
            Vectors<T>.AddScaled(1, square.Span, squares);
        }

        return squares;
    }

    [MethodImpl(Kernel.Hot)]
    private static int NextBelow(T[] values, int start, double level)
    {
        for (int place = start; place < values.Length; place++)
        {
            if (double.CreateTruncating(values[place]) <= level)
            {
                return place;
            }
        }

        return -1;
    }
}
