using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Noise;

/// <summary>Makes the built-in data terms. Each copies the arrays that it is given.</summary>
public static class DataTerm
{
    /// <summary>
    /// ½Σ wᵢ(zᵢ − yᵢ)²: Gaussian noise with the variance σ²/wᵢ, where σ is the problem's noise level.
    /// </summary>
    /// <param name="weights">One for each measurement; zero leaves it out. By default all are 1.</param>
    /// <exception cref="InvalidInputException">
    /// A weight is complex, below zero or not finite, or all are zero.
    /// </exception>
    public static DataTerm<T> Gaussian<T>(NdArray? weights = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        NdArray<T>? given = weights is null ? null : LinearOperator.Finite<T>(weights, "array of weights");
        T[] values = given is null ? [] : given.Values.ToArray();
        return given is not null && (given.IsComplex || values.Any(each => each < T.Zero) || values.All(T.IsZero))
            ? throw new InvalidInputException("The measurements' weights must be real, zero or more, and not all zero.")
            : new GaussianTerm<T>(values);
    }

    /// <summary>
    /// The negative log-likelihood of counts, for y = gain·Poisson(z/gain) plus Gaussian read noise. The read noise
    /// counts as (readNoise/gain)² more photons in each measurement, which gives the right variance.
    /// </summary>
    /// <remarks>
    /// A penalty dims the minimiser. Where its weight is chosen from the data, the estimate is scaled back until Mx
    /// holds as much light as y. Under a weight that you give, it is not.
    /// </remarks>
    /// <exception cref="InvalidInputException">The gain is not above zero, or the read noise is below zero.</exception>
    public static DataTerm<T> PoissonGaussian<T>(double gain = 1, double readNoise = 0)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new PoissonGaussianTerm<T>(
            Setting.AboveZero(gain, "gain")!.Value, Setting.AtLeastZero(readNoise, "read noise")!.Value);

    /// <summary>
    /// Huber's cost: ½r² for a residual up to the threshold, and rising only in a straight line beyond, so that a wild
    /// measurement pulls no harder than one at the threshold. Each part of a complex residual counts on its own.
    /// </summary>
    /// <exception cref="InvalidInputException">The threshold is not above zero.</exception>
    public static DataTerm<T> Huber<T>(double threshold)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new HuberTerm<T>(Setting.AboveZero(threshold, "threshold")!.Value);

    /// <summary>
    /// Half the squared distance of each zᵢ from its own interval, as after quantisation. An end may be infinite. With
    /// a noise level of zero, z ends all but within the intervals. y only sets the start and the reported residual,
    /// and marks by NaN what is missing.
    /// </summary>
    /// <exception cref="InvalidInputException">The shapes differ, or an interval holds no number.</exception>
    public static DataTerm<T> Intervals<T>(NdArray lower, NdArray upper)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(lower);
        ArgumentNullException.ThrowIfNull(upper);
        return new IntervalTerm<T>(Box<T>.Of(lower, upper, "intervals"));
    }

    /// <summary>
    /// The intervals of a sensor that saturates: a measurement at a level says only that z lies at or beyond it, and
    /// any other is Gaussian. A level may be infinite.
    /// </summary>
    /// <exception cref="InvalidInputException">The floor is not below the ceiling.</exception>
    public static DataTerm<T> Clipped<T>(double floor, double ceiling)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        floor < ceiling
            ? new IntervalTerm<T>(Vectors<T>.Of(floor), Vectors<T>.Of(ceiling))
            : throw new InvalidInputException(
                FormattableString.Invariant($"The floor, {floor}, must lie below the ceiling, {ceiling}."));
}
