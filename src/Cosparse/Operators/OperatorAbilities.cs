using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// What is known of an operator A beyond its two products, for <see cref="LinearOperator{T}.With"/>. Each is optional.
/// </summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed record OperatorAbilities<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>x ↦ AᴴA·x, where that is faster than the two products.</summary>
    public LinearMap<T>? Normal { get; init; }

    /// <summary>
    /// The diagonal of the Gram matrix AᴴA, if it has no other entries: an array of the signal's shape, or a single
    /// number for a multiple of the identity. Solvers then solve their systems by a division.
    /// </summary>
    public NdArray? GramDiagonal { get; init; }

    /// <summary>
    /// The eigenvalues of AᴴA, if it is a periodic convolution: an array of the signal's shape with frequency zero
    /// first, such as <c>abs(fftn(kernel))**2</c>. Solvers then solve their systems by a pair of FFTs.
    /// </summary>
    public NdArray? GramSpectrum { get; init; }

    /// <summary>
    /// Whether <see cref="GramDiagonal"/> or <see cref="GramSpectrum"/> only bounds AᴴA from above. It then sets step
    /// sizes and preconditions.
    /// </summary>
    public bool IsGramBound { get; init; }

    /// <summary>An upper bound on the largest singular value ‖A‖, which spares the power iteration.</summary>
    public double? NormBound
    {
        get;
        init => field = Setting.AboveZero(value, "bound on the norm");
    }

    /// <summary>For a λ above zero, the map x ↦ (AᴴA + λI)⁻¹·x, where it can be solved directly.</summary>
    public Func<double, LinearMap<T>>? DampedInverse { get; init; }

    /// <summary>
    /// The result is this many blocks of equal length, and an isotropic penalty takes the entries at one index of
    /// every block together: 2 for the gradient of a picture, as 2 × height × width.
    /// </summary>
    public int? GroupSize
    {
        get;
        init => field = Setting.AtLeast(1, value, "size of a group");
    }

    /// <summary>
    /// The operator whose entries are the squares of those of A, with which message passing carries variances. For a
    /// complex A these are the entries of the real matrix that acts on both planes.
    /// </summary>
    public LinearOperator<T>? SquaredEntries { get; init; }
}
