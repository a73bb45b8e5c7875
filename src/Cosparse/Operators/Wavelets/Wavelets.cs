using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Daubechies wavelet transforms as analysis operators. They are periodic, and take signals of any size and any
/// number of axes. Axes of size 1 are ignored.
/// </summary>
public static class Wavelets
{
    // Pictures and scans recovered by ℓ1 gain less than 0.1 dB from more levels.
    private const int OrthogonalLevels = 4;

    // Each further level gains a little from Fourier samples, but loses about 3 dB where pixels are missing.
    private const int UndecimatedLevels = 2;

    /// <summary>
    /// The orthogonal transform, whose adjoint is its inverse. The result has the signal's shape: each level splits
    /// the coarse corner along every axis into a low half, rounded up, and then a high half.
    /// </summary>
    /// <remarks>
    /// Where 2^levels divides every size, this is <c>coeffs_to_array(wavedecn(x, mode="periodization"))</c> of
    /// PyWavelets. At other sizes the samples left over at the end of an axis take Haar steps, weighted so that a
    /// constant still has no details.
    /// </remarks>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="order">The number of vanishing moments, from 1 (Haar) to 8: 4 gives db4.</param>
    /// <param name="levels">The number of halvings. By default 4, or as many as the signal allows.</param>
    /// <exception cref="InvalidInputException">The signal is empty, or an argument is out of range.</exception>
    public static LinearOperator<T> Orthogonal<T>(Shape shape, int order, int? levels = null)
        where T : unmanaged, IFloatingPointIeee754<T> => OrthogonalAlong<T>(shape, [], order, levels);

    /// <summary>
    /// <see cref="Orthogonal"/> along chosen axes, counted from 0, and alike at every index of the others.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The signal is empty, an argument is out of range, or an axis does not exist or is named twice.
    /// </exception>
    public static LinearOperator<T> OrthogonalAlong<T>(
        Shape shape, ReadOnlySpan<int> axes, int order, int? levels = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] chosen = AxisList.Check(LinearOperator.NotEmpty(shape), axes);
        Shape item = AxisList.SizesOf(shape, chosen);
        int halvings = CheckedLevels(item, order, levels, OrthogonalLevels);
        return chosen.Length > 0 && Grid.Strides(shape)[chosen[^1]] is > 1 and < AxisLines.FewLines
            ? Orthogonal<T>(item, order, halvings).Along(shape, chosen)
            : new OrthogonalWavelets<T>(shape, chosen, order, halvings);
    }

    /// <summary>
    /// The shift-invariant (à trous) transform. The result is a stack of bands of the signal's shape, from the finest
    /// level to the coarsest. A level has one band in one dimension. In two it has three: high-pass along the last
    /// axis, along the first, and along both.
    /// </summary>
    /// <remarks>The bands are those of PyWavelets' <c>swtn(x, norm=True)</c>, at the sizes that it accepts.</remarks>
    /// <param name="shape">The signal's shape.</param>
    /// <param name="order">The number of vanishing moments, from 1 (Haar) to 8: 4 gives db4.</param>
    /// <param name="levels">The number of scales. By default 2, or as many as the signal allows.</param>
    /// <param name="coarse">
    /// Whether to end with the coarse band, which makes a Parseval frame: ΩᵀΩ = I. A signal's coarse band is not
    /// sparse, so a prior is better without it.
    /// </param>
    /// <exception cref="InvalidInputException">The signal is empty, or an argument is out of range.</exception>
    public static LinearOperator<T> Undecimated<T>(Shape shape, int order, int? levels = null, bool coarse = false)
        where T : unmanaged, IFloatingPointIeee754<T> => UndecimatedAlong<T>(shape, [], order, levels, coarse);

    /// <summary>
    /// <see cref="Undecimated"/> along chosen axes, counted from 0, and alike at every index of the others.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// The signal is empty, an argument is out of range, or an axis does not exist or is named twice.
    /// </exception>
    public static LinearOperator<T> UndecimatedAlong<T>(
        Shape shape, ReadOnlySpan<int> axes, int order, int? levels = null, bool coarse = false)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] chosen = AxisList.Check(LinearOperator.NotEmpty(shape), axes);
        int scales = CheckedLevels(AxisList.SizesOf(shape, chosen), order, levels, UndecimatedLevels);
        return new UndecimatedFrame<T>(shape, chosen, FrameFilters.OfDaubechies(order), scales, coarse);
    }

    private static int CheckedLevels(Shape shape, int order, int? levels, int usual)
    {
        if (order is < 1 or > Daubechies.HighestOrder)
        {
            throw new InvalidInputException(
                $"The wavelets are db1 to db{Daubechies.HighestOrder}; there is no db{order}.");
        }

        // So many halvings bring the longest axis down to one sample.
        int most = 1;
        foreach (int size in shape.Sizes)
        {
            most = Math.Max(most, int.Log2(size - 1) + 1);
        }

        return levels < 1 || levels > most
            ? throw new InvalidInputException(
                $"A signal of {shape} takes from 1 to {most} wavelet levels, not {levels}.")
            : levels ?? Math.Min(usual, most);
    }
}
