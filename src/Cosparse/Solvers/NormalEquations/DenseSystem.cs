using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The Cholesky factor of ΩᵀWΩ + shift·I + MᵀM/λ in a basis, kept current as the weights change. A few changed rows
/// cost a rank-one update each. A ridge at the level of rounding keeps a singular system solvable.
/// </summary>
internal sealed class DenseSystem<T>(DenseBasis<T> basis, double lambda, double shift = 0)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Updates beat a new factorisation until about one row in this many has changed.
    private const int RowsForEachUpdate = 12;

    private readonly Cholesky<T> _factor = new(basis.Size);
    private readonly Matrix<T> _weighted = new(basis.Analysis.Rows, basis.Size);
    private readonly Matrix<T> _gram = new(basis.Size, basis.Size);
    private readonly T[] _weights = new T[basis.Analysis.Rows];
    private readonly List<int> _changed = [];
    private double _ridge;

    public DenseBasis<T> Basis => basis;

    public double Lambda => lambda;

    [MethodImpl(Kernel.Hot)]
    public void SetWeights(ReadOnlySpan<T> weights)
    {
        _changed.Clear();
        for (int row = 0; row < weights.Length; row++)
        {
            if (weights[row] != _weights[row])
            {
                _changed.Add(row);
            }
        }

        if (_ridge > 0 && _changed.Count <= 2 + (weights.Length / RowsForEachUpdate)
            && TryUpdate(weights, rising: true) && TryUpdate(weights, rising: false))
        {
            weights.CopyTo(_weights);
        }
        else
        {
            Factor(weights);
        }
    }

    public void Solve(Span<T> coordinates) => _factor.Solve(coordinates);

    /// <summary>Whether the ridge is all that holds up some direction.</summary>
    public bool IsSingular(SeededRandom random)
    {
        T[] probe = random.Gaussian<T>(basis.Size);
        for (int step = 0; step < 3 && probe.Length > 0; step++)
        {
            Vectors<T>.Scale(_ridge / Vectors<T>.Norm(probe), probe, probe);
            Solve(probe);
        }

        return Vectors<T>.Norm(probe) > 0.5;
    }

    private bool TryUpdate(ReadOnlySpan<T> weights, bool rising)
    {
        using var vector = new Scratch<T>(basis.Size);
        foreach (int row in _changed)
        {
            double change = double.CreateTruncating(weights[row] - _weights[row]);
            if (change > 0 != rising)
            {
                continue;
            }

            Vectors<T>.Scale(Math.Sqrt(Math.Abs(change)), basis.Analysis.Row(row), vector.Span);
            if (rising)
            {
                _factor.Update(vector.Span);
            }
            else if (!_factor.TryDowndate(vector.Span))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Factors afresh.</summary>
    public void Factor(ReadOnlySpan<T> weights)
    {
        weights.CopyTo(_weights);
        Matrix<T> weighted = _weighted, gram = _gram;
        for (int row = 0; row < _weights.Length; row++)
        {
            Vectors<T>.Scale(double.CreateTruncating(_weights[row]), basis.Analysis.Row(row), weighted.Row(row));
        }

        MatrixProduct.Multiply(weighted, basis.Analysis, gram, transposeA: true);
        for (int row = 0; row < basis.DataGram.Rows; row++)
        {
            Vectors<T>.AddScaled(1 / lambda, basis.DataGram.Row(row), gram.Row(row)[..basis.DataGram.Columns]);
        }

        double size = basis.MeanEigenvalue > 0 ? basis.MeanEigenvalue : 1;
        _ridge = Math.Pow(Vectors<T>.Epsilon, 0.8) * size;
        for (double added = shift + _ridge; ; added = 9 * _ridge, _ridge *= 10)
        {
            for (int i = 0; i < basis.Size; i++)
            {
                gram[i, i] += Vectors<T>.Of(added);
            }

            if (_factor.TryFactor(gram))
            {
                return;
            }

            if (!T.IsFinite(Vectors<T>.Of(_ridge)))
            {
                throw new InvalidInputException("The operators' values are too large, or are NaN.");
            }
        }
    }
}
