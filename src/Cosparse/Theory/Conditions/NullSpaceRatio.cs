using Cosparse.Numerics;

namespace Cosparse.Theory;

/// <summary>
/// The largest ⟨Ω_S·z, s⟩ / ‖Ω_Λ·z‖₁ over the null space of M, for one pattern s of signs. Analysis ℓ1 recovers the
/// signals with that pattern if and only if it is below 1 (Appendix A of Nam et al.).
/// </summary>
/// <remarks>
/// Every z gives a lower bound. Every u with N·Ω_Λᵀ·u = N·Ω_Sᵀ·s gives the upper bound ‖u‖∞, and is the certificate;
/// the u of least length gives the left side of (24). A search only proposes z and u, and this class checks them, so
/// the bounds hold wherever the search stops.
/// </remarks>
internal sealed class NullSpaceRatio
{
    private readonly double _start;

    private NullSpaceRatio(RecoveryMatrix matrix, double[] signs) =>
        (Matrix, Signs, _start) = (matrix, signs, matrix.Pair.System.Spent);

    public RecoveryMatrix Matrix { get; }

    public double[] Signs { get; }

    public double Lower { get; private set; }

    public double Upper { get; private set; }

    public bool IsClosed => Upper - Lower <= Quantity.Margin * Upper / 2;

    /// <summary>Whether it is known on which side of 1 the ratio lies.</summary>
    public bool IsDecided => Quantity.Between(Lower, Upper).IsBelow(1) is not null;

    /// <summary>The work so far, as a share of what one search may take.</summary>
    public double Effort => (Matrix.Pair.System.Spent - _start) / Inquiry.Work;

    public static Quantity Of(RecoveryMatrix matrix, double[] signs)
    {
        var ratio = new NullSpaceRatio(matrix, signs);
        if (matrix.Respond(signs) is not { } coefficients)
        {
            return Quantity.Unknown;
        }

        ratio.Upper = matrix.Range.LargestMagnitude(ratio.OnCosupport(coefficients));
        if (ratio.Upper > Inquiry.RankTolerance)
        {
            ratio.TrySignal(coefficients);
            switch (matrix.Pair.System)
            {
                case DenseNullSpaceSystem dense:
                    new NewtonSearch(ratio, dense).Run(coefficients);
                    break;
                case IterativeNullSpaceSystem iterative:
                    new BoxSearch(ratio, iterative).Run(ratio.OnCosupport(coefficients));
                    break;
            }
        }

        return ratio.IsClosed ? Quantity.Exactly(ratio.Upper) : Quantity.Between(ratio.Lower, ratio.Upper);
    }

    /// <summary>Raises the lower bound with Ω·z, for a z in the null space of M.</summary>
    public void TrySignal(double[] coefficients)
    {
        double inside = Vectors<double>.SumAbs(Matrix.Range.Magnitudes(OnCosupport(coefficients)));
        Lower = inside > 0 ? Math.Max(Lower, Math.Abs(Vectors<double>.Dot(Signs, coefficients)) / inside) : Lower;
    }

    /// <summary>Lowers the upper bound with a rough u, after the least change that makes it exact.</summary>
    public void TryCertificate(double[] dual)
    {
        double[] error = new double[dual.Length];
        Vectors<double>.Subtract(Signs, dual, error);
        if (Matrix.Apply(error) is { } corrected)
        {
            Vectors<double>.AddScaled(1, dual, corrected);
            Upper = Math.Min(Upper, Matrix.Range.LargestMagnitude(corrected));
        }
    }

    /// <summary>A copy that is zero outside the cosupport.</summary>
    public double[] OnCosupport(double[] coefficients)
    {
        double[] kept = new double[coefficients.Length];
        Vectors<double>.Multiply(Matrix.OnCosupport, coefficients, kept);
        return kept;
    }
}
