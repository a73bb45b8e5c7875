using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>Searches the null space of a small M for a simple change, by information-set decoding.</summary>
/// <remarks>
/// With r dimensions in the null space, a change that M loses can be made zero on any r − 1 rows of the cosupport. In
/// general position it then has no other zeros than those which Ω's own dependencies force, and those are the zeros
/// that a random subspace has after the same pivots. Any more are a vanishing minor, as matrices of whole numbers, of
/// bands or of blocks have many. The walk over pivots goes on for longer once it has met one.
/// </remarks>
internal sealed class GeneralPosition<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Multiplications for the first reduction.
    private const double MostWork = 2e7;
    private const int FirstSteps = 4;
    private const int MostSteps = 400;

    private readonly Workspace<T> _work;
    private readonly Changes<T> _changes;
    private readonly DenseBasis<T> _nullSpace;
    private readonly int[] _places;
    private readonly Tableau<T> _lost;
    private readonly bool[] _isZero;
    private Tableau<T>? _control;

    public GeneralPosition(Workspace<T> work, Changes<T> changes)
    {
        (_work, _changes, _nullSpace) = (work, changes, work.Equations.NullSpace!);
        _places = AnalysisRows<T>.Above(changes.Cosupport.Weights, 0);
        _isZero = new bool[changes.Cosupport.Count];
        _lost = OnCosupport(_nullSpace.Analysis.Transposed());
    }

    // An entry this far below the largest of its row is a zero.
    private static double Zero => typeof(T) == typeof(float) ? 2e-5 : 1e-10;

    public static bool Suits(Workspace<T> work) =>
        work.Equations.NullSpace is { } nullSpace && Math.Pow(nullSpace.Size, 2) * nullSpace.Analysis.Rows <= MostWork;

    /// <summary>The verdict if M loses a simple change; otherwise null.</summary>
    public Verdict? Doubt()
    {
        SeededRandom random = _work.Random.Fork(9);
        for (int row = 0; row < _nullSpace.Size; row++)
        {
            _lost.PivotAtRandom(row, random);
        }

        // In single precision, one entry in some thousands passes for a zero.
        int simple = Math.Min(_changes.Simple, _changes.Spare - (typeof(T) == typeof(float) ? 2 : 0));
        double least = 1;
        for (int step = 0; step < (least < 1 ? MostSteps : FirstSteps); step++)
        {
            (int row, double share) = Sparsest();
            if (share < least && _changes.SizeOf(ZerosOf(row)) is int size && size <= simple)
            {
                return Verdict.Doubt(
                    $"the measurements are not in general position, and miss a change that has {size} free values");
            }

            least = Math.Min(least, share);
            _lost.PivotAtRandom(random.Next(_nullSpace.Size), random);
        }

        return null;
    }

    // The row with the fewest non-zeros, as a share of those that it has in general position.
    private (int Row, double Share) Sparsest()
    {
        (int Row, double Share) best = (0, 1);
        int unforced = _isZero.Length - ((_nullSpace.Size - 1) / _work.Analysis.Range.Planes);
        for (int row = 0; row < _nullSpace.Size; row++)
        {
            if (CountNonZeros(_lost.Row(row)) is int count && count < unforced)
            {
                double share = count / (double)CountNonZeros(Control().Row(row));
                best = share < best.Share ? (row, share) : best;
            }
        }

        return best;
    }

    private Tableau<T> Control()
    {
        if (_control is null)
        {
            SeededRandom random = _work.Random.Fork(10);
            var coefficients = new Matrix<T>(_nullSpace.Size, _work.Analysis.Range.Length);
            for (int row = 0; row < coefficients.Rows; row++)
            {
                _work.Analysis.Apply(random.Uniform<T>(_work.Signal.Length), coefficients.Row(row));
            }

            _control = OnCosupport(coefficients);
        }

        for (int done = _control.History.Count; done < _lost.History.Count; done += 2)
        {
            _control.Pivot(_lost.History[done], _lost.History[done + 1]);
        }

        return _control;
    }

    private Tableau<T> OnCosupport(Matrix<T> coefficients)
    {
        var kept = new Matrix<T>(coefficients.Rows, _places.Length);
        var gather = new Operators.Gather<T>(new(coefficients.Columns), _places);
        for (int row = 0; row < kept.Rows; row++)
        {
            gather.Apply(coefficients.Row(row), kept.Row(row));
        }

        return new(kept);
    }

    private Cosupport<T> ZerosOf(int row)
    {
        CountNonZeros(_lost.Row(row));
        Cosupport<T> zeros = _work.Rows.All();
        zeros.Remove([.. _places.Take(_isZero.Length).Where((_, index) => !_isZero[index])]);
        return zeros;
    }

    // Also marks the zeros. A complex row has its imaginary part in the second half.
    [MethodImpl(Kernel.Hot)]
    private int CountNonZeros(ReadOnlySpan<T> entries)
    {
        T level = Vectors<T>.Of(Zero * Vectors<T>.MaxAbs(entries));
        bool[] isZero = _isZero;
        ReadOnlySpan<T> second = entries[^isZero.Length..];
        int count = 0;
        for (int i = 0; i < isZero.Length; i++)
        {
            isZero[i] = (T.Abs(entries[i]) <= level) & (T.Abs(second[i]) <= level);
            count += isZero[i] ? 0 : 1;
        }

        return count;
    }
}
