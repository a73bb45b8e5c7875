using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// For problems small enough for matrices. One pivoted QR of M gives an orthonormal basis whose first vectors span M's
/// rows and whose others span its null space. In those coordinates the constraint just fixes the first few, so it
/// is met exactly, however M's rows repeat or depend on each other.
/// </summary>
internal sealed class DenseEquations<T> : NormalEquations<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PivotedQr<T> _qr;
    private readonly Matrix<T> _analysis;
    private readonly Matrix<T> _basis;
    private DenseBasis<T>? _whole;
    private object? _wholeGate;

    public DenseEquations(LinearOperator<T> measurement, AnalysisRows<T> rows, Space signal)
        : base(measurement, rows, signal)
    {
        _qr = new(measurement.ToMatrix(), RankTolerance);
        _analysis = rows.Operator.ToMatrix();
        _basis = _qr.Basis();
        NullSpace = new(_basis.Block(Rank.., ..), _analysis, _qr.Lower.Block(..0, ..0));
        Gain = Enumerable.Range(0, _qr.Lower.Rows).Sum(row => Vectors<T>.Dot(_qr.Lower.Row(row), _qr.Lower.Row(row)))
            / Math.Max(Rank, 1);
    }

    public override int Rank => _qr.Rank;

    public override double Gain { get; }

    public override DenseBasis<T> NullSpace { get; }

    private static double RankTolerance => Math.Pow(Vectors<T>.Epsilon, 0.7);

    /// <summary>The directions in which x may move: M's null space if λ is zero, and otherwise all.</summary>
    public DenseBasis<T> BasisFor(double lambda) =>
        lambda == 0 ? NullSpace : LazyInitializer.EnsureInitialized(
            ref _whole, ref _wholeGate, () => new(_basis, _analysis, _qr.Lower));

    public override bool FitLeastNorm(ReadOnlySpan<T> data, Span<T> x, CancellationToken cancellation)
    {
        _qr.SolveLeastSquares(data, x);
        return true;
    }

    public override LinearMap<T> Preconditioner(double lambda, double shift = 0)
    {
        DenseBasis<T> basis = BasisFor(lambda);
        DenseSystem<T> system = NewSystem(lambda, shift);
        var coordinates = new Aligned<T>(basis.Size);
        return (right, result) =>
        {
            MatrixVector.Multiply(basis.Directions, right, coordinates.Span);
            system.Solve(coordinates);
            MatrixVector.MultiplyTransposed(basis.Directions, coordinates.Span, result);
        };
    }

    public override Subspace<T> UnstructuredSubspaceOf(Cosupport<T> cosupport, CancellationToken cancellation) =>
        new DenseSubspace<T>(
            new DenseMatrix<T>(_analysis, new(_analysis.Columns)).Rows(AnalysisRows<T>.Above(cosupport.Weights, 0))
                .ToMatrix(),
            RankTolerance);

    protected override bool FindsSharedNullSpace(SeededRandom random, CancellationToken cancellation) =>
        NewSystem(0, 0).IsSingular(random);

    private DenseSystem<T> NewSystem(double lambda, double shift)
    {
        var system = new DenseSystem<T>(BasisFor(lambda), lambda, shift);
        system.Factor(Rows.Present);
        return system;
    }
}
