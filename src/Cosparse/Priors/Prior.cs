using System.Numerics;
using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>Makes the built-in priors. Give one a weight by <c>prior with { Weight = 0.1 }</c>.</summary>
/// <remarks>The learned, shrinkage and steered priors work in single precision inside.</remarks>
public static class Prior
{
    /// <summary>The sum of the magnitudes of Ωx, which with differences is total variation.</summary>
    /// <param name="analysis">Ω.</param>
    /// <param name="isIsotropic">Whether a group of rows, such as a point's gradient, counts by its length.</param>
    public static Prior<T> L1<T>(LinearOperator<T> analysis, bool isIsotropic = true)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new L1Prior<T>(analysis ?? throw new ArgumentNullException(nameof(analysis)), isIsotropic);

    /// <summary>A trained model of pictures: the cascade as a denoiser, or GOAL's smooth penalty.</summary>
    /// <param name="model">The model.</param>
    /// <param name="shape">Height × width. Any axes before those count pictures.</param>
    /// <exception cref="InvalidInputException">The shape has fewer than two axes.</exception>
    public static Prior<T> Learned<T>(PictureModel model, Shape shape)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        OnPictures<T>(shape, plane => model switch
        {
            GoalModel goal => new GoalPrior(goal, plane),
            CascadeModel cascade => new CascadePrior(cascade, plane),
            _ => throw new ArgumentNullException(nameof(model)),
        });

    /// <summary>
    /// A denoiser that shrinks each coefficient in the frame of 4×4 cosines by the energy of its neighbours. It takes
    /// pictures to be periodic, and is the default of MRI.
    /// </summary>
    /// <inheritdoc cref="Learned" path="/param[@name='shape']|/exception"/>
    public static Prior<T> Shrinkage<T>(Shape shape)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        OnPictures<T>(shape, plane => new ShrinkagePrior(plane));

    /// <summary>
    /// A total variation that charges less for crossing the estimate's own edges than for varying along them. It is
    /// the default of CT.
    /// </summary>
    /// <inheritdoc cref="Learned" path="/param[@name='shape']|/exception"/>
    public static Prior<T> SteeredVariation<T>(Shape shape)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        OnPictures<T>(shape, plane => new SteeredPrior(plane));

    /// <summary>A denoiser of your own, for plug-and-play recovery. Several threads may call it at once.</summary>
    /// <param name="shape">The real signals that it takes.</param>
    /// <param name="denoiser">The function.</param>
    /// <param name="name">What reports and errors call it.</param>
    public static Prior<T> FromDenoiser<T>(Shape shape, Denoiser<T> denoiser, string name = "denoiser")
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new DenoiserPrior<T>(new(shape), denoiser ?? throw new ArgumentNullException(nameof(denoiser)), name);

    /// <summary>A prior along chosen axes: the sum of its penalty over all places on the others.</summary>
    /// <param name="shape">The whole signal's.</param>
    /// <param name="axes">Counted from zero. They keep the order that they have in the signal.</param>
    /// <param name="prior">Makes the prior for the shape of those axes alone. Its weight is kept.</param>
    /// <exception cref="InvalidInputException">
    /// An axis does not exist, or the prior has another size, or takes complex signals and is no ℓ1 prior.
    /// </exception>
    public static Prior<T> Along<T>(Shape shape, ReadOnlySpan<int> axes, Func<Shape, Prior<T>> prior)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(shape);
        ArgumentNullException.ThrowIfNull(prior);
        int[] chosen = AxisList.Check(shape, axes);
        var part = new Shape(Array.ConvertAll(chosen, axis => shape[axis]));
        Prior<T> inner = Require(prior(part), part);
        var order = new AxesLast<T>(shape, chosen);
        Prior<T> whole = inner.Over(order.Range with { IsComplex = inner.Domain.IsComplex });
        return whole.Analysis is not null ? ((L1Prior<T>)whole).After(order)
            : chosen[0] == shape.Rank - chosen.Length ? whole
            : new Reordered<T>(whole, inner.Domain.IsComplex ? order.OnComplex() : order) { Weight = inner.Weight };
    }

    /// <summary>The prior, after checking that it takes signals of a shape.</summary>
    internal static Prior<T> Require<T>(Prior<T>? prior, Shape signal)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        prior is null ? throw new InvalidInputException("A prior is null.")
        : prior.Domain.Fits(signal) ? prior
        : throw new InvalidInputException(
            $"The prior {prior.Name} takes a signal of {prior.Domain.Shape}, but the signal is {signal}.");

    private static Prior<T> OnPictures<T>(Shape shape, Func<Shape, Prior<float>> make)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(shape);
        Prior<float> plane = shape.Sizes is [.., > 0, > 0]
            ? make(new(shape.Sizes[^2..]))
            : throw new InvalidInputException(
                $"This prior needs pictures of height × width, but the signal is {shape}.");
        Prior<float> all = shape.Rank == 2 ? plane : plane.Over(new(shape));
        return all as Prior<T> ?? (Prior<T>)(object)new Narrowed(all);
    }
}
