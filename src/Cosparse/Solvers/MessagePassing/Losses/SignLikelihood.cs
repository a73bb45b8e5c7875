using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>y = sign(z + e) in each real component: the probit loss, or in the MAP form the squared hinge.</summary>
/// <param name="signs">±1.</param>
/// <param name="isMap">The form.</param>
internal sealed class SignLikelihood(double[] signs, bool isMap) : Likelihood(signs)
{
    private readonly Within _positive = new(0, double.PositiveInfinity, isMap);

    /// <summary>Rounding to a sign is itself noise.</summary>
    public override double NoiseShare => 1;

    /// <summary>
    /// Signs that some x explains in full would take the noise to zero, and leave no margin to converge in.
    /// </summary>
    protected override double LeastNoiseShare => 1e-3;

    protected override double[] Noiseless(ReadOnlySpan<double> z) =>
        Array.ConvertAll(z.ToArray(), value => value > 0 ? 1.0 : -1.0);

    // The part of z that has the wrong sign, as a share of the whole.
    protected override IEnumerable<double> Errors(ReadOnlySpan<double> z)
    {
        double length = Vectors<double>.Norm(z);
        return z.ToArray().Zip(Data, (value, sign) => length > 0 ? Math.Min(0, value * sign) / length : 1);
    }

    protected override void EstimateSum(ScalarBlock block)
    {
        using var other = new Scratch<double>(block.Imaginary.Length);
        block.Variance[..other.Span.Length].CopyTo(other.Span);
        EstimatePlane(DataOf(block, 0), block.Real, block.Variance);
        if (!block.Imaginary.IsEmpty)
        {
            EstimatePlane(DataOf(block, 1), block.Imaginary, other.Span);
            Vectors<double>.Combine(0.5, other.Span, 0.5, block.Variance, block.Variance);
        }
    }

    private void EstimatePlane(ReadOnlySpan<double> seen, Span<double> values, Span<double> variances)
    {
        Vectors<double>.Multiply(seen, values, values);
        _positive.Estimate(new(0, values, [], variances));
        Vectors<double>.Multiply(seen, values, values);
    }
}
