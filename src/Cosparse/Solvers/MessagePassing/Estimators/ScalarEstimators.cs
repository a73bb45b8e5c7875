using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>The built-in estimators for Ωx and for x. Those for y follow from <see cref="Problem{T}.Loss"/>.</summary>
public static class ScalarEstimators
{
    /// <summary>
    /// SNIPE, equation (12) of Borgerding et al.: the MMSE estimate under a spike at zero and a slab of unbounded
    /// width. It has no scale of its own.
    /// </summary>
    /// <param name="omega">ω, the log-odds of zero for an observation of zero. Larger is sparser.</param>
    public static IScalarEstimator Snipe(double omega) =>
        new Snipe(double.IsFinite(omega) ? omega : throw new InvalidInputException("ω must be a finite number."));

    /// <summary>The MAP estimate under the penalty rate·|z|.</summary>
    public static IScalarEstimator SoftThreshold(double rate) =>
        new SoftThreshold(Setting.AtLeastZero(rate, "rate")!.Value);

    /// <summary>The MMSE estimate of a number that is zero or else Gaussian.</summary>
    /// <param name="share">The probability that it is not zero.</param>
    /// <param name="variance">The variance of each real component when it is not.</param>
    public static IScalarEstimator BernoulliGaussian(double share, double variance) =>
        new BernoulliGaussian(Setting.Fraction(share, "share")!.Value, Setting.AboveZero(variance, "variance")!.Value);

    /// <summary>The MMSE or the MAP estimate of a real number that lies anywhere within bounds.</summary>
    public static IScalarEstimator Within(Bounds bounds, bool isMap = false)
    {
        ArgumentNullException.ThrowIfNull(bounds);
        return new Within(bounds.Lower, bounds.Upper, isMap);
    }

    /// <summary>
    /// Zero wherever a mask of the signal's shape is zero, and elsewhere what another estimator says, if any.
    /// </summary>
    /// <exception cref="InvalidInputException">The mask is zero everywhere, or is not finite.</exception>
    public static IScalarEstimator ZeroOutside(NdArray support, IScalarEstimator? inside = null) =>
        new ZeroOutside(support, inside);
}
