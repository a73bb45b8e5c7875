namespace Cosparse.Tasks;

/// <summary>One number for each of a piece's three basis polynomials.</summary>
internal readonly record struct Terms(double Constant, double Linear, double Quadratic)
{
    public static Terms operator *(Terms a, Terms b) =>
        new(a.Constant * b.Constant, a.Linear * b.Linear, a.Quadratic * b.Quadratic);

    public static Terms operator *(double factor, Terms a) => new Terms(factor, factor, factor) * a;

    public static Terms operator +(Terms a, Terms b) =>
        new(a.Constant + b.Constant, a.Linear + b.Linear, a.Quadratic + b.Quadratic);

    public double Dot(Terms other) =>
        (Constant * other.Constant) + (Linear * other.Linear) + (Quadratic * other.Quadratic);
}

/// <summary>
/// The least-squares polynomial of a run of points. Its basis is orthogonal over those points, so the errors of its
/// coefficients are independent.
/// </summary>
internal readonly struct Piece
{
    private readonly double _centre, _skew, _spread;

    public Piece(in Moments moments, int degree)
    {
        Degree = Math.Min(degree, (int)moments.Count - 1);
        (_centre, _skew, _spread) =
            (moments.Time, Degree > 1 ? moments.S3 / moments.S2 : 0, moments.S2 / moments.Count);
        Variances = new(1 / moments.Count, Degree > 0 ? 1 / moments.S2 : 0, Degree > 1 ? 1 / moments.BendNorm : 0);
        Coefficients = new(
            moments.Value, moments.SY * Variances.Linear, Degree > 1 ? moments.BendProduct * Variances.Quadratic : 0);
    }

    public int Degree { get; }

    public Terms Coefficients { get; init; }

    /// <summary>The variance of each coefficient under white noise of variance 1.</summary>
    public Terms Variances { get; }

    public double Curvature => 2 * Coefficients.Quadratic;

    /// <summary>The basis at a time if the derivative is 0, and its slopes if it is 1.</summary>
    public Terms Basis(double time, int derivative)
    {
        double s = time - _centre;
        return derivative == 0 ? new(1, s, (s * (s - _skew)) - _spread) : new(0, 1, (2 * s) - _skew);
    }

    public double At(double time) => Coefficients.Dot(Basis(time, 0));

    public double SlopeAt(double time) => Coefficients.Dot(Basis(time, 1));

    /// <summary>The covariance of two of its values or slopes.</summary>
    public double Covariance(Terms first, Terms second) => (first * Variances).Dot(second);
}
