using System.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Line integrals through a square picture, as in CT. The result is a sinogram of views × bins. A pixel is as wide as
/// a bin at the axis of rotation, which passes through pixel (size / 2, size / 2).
/// </summary>
/// <remarks>
/// At 0° the rays run up the columns and the bins count to the right, and a greater angle turns the rays
/// anticlockwise, as in scikit-image's <c>radon</c>. Each ray interpolates linearly in every row or column that it
/// crosses (Joseph, "An improved algorithm for reprojecting rays through pixel images").
/// </remarks>
public static class Projection
{
    /// <summary>The rays of each view are parallel.</summary>
    /// <param name="size">The picture's height and width.</param>
    /// <param name="angles">The angle of each view, in degrees and in any order.</param>
    /// <param name="bins">The bins of a view. By default, the size.</param>
    /// <param name="center">The bin, counted from zero, that the axis falls on. By default, bins / 2.</param>
    /// <exception cref="InvalidInputException">There is no view, or the centre is off the detector.</exception>
    public static LinearOperator<T> ParallelBeam<T>(
        int size, ReadOnlySpan<double> angles, int? bins = null, double? center = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new Projector<T>(size, new Beam(angles.ToArray(), bins ?? size, center, distance: null));

    /// <summary>The rays of each view spread from a point to a flat detector. At 0° that point is below.</summary>
    /// <param name="size">The picture's height and width.</param>
    /// <param name="angles">The angle of each view, in degrees and in any order.</param>
    /// <param name="distance">
    /// From the source to the detector in bin widths, which is also from the source to the axis in pixels.
    /// </param>
    /// <param name="bins">The bins of a view. By default, the size.</param>
    /// <param name="center">The bin, counted from zero, that the axis falls on. By default, bins / 2.</param>
    /// <exception cref="InvalidInputException">
    /// There is no view, the centre is off the detector, or the distance is below ¾ of the size or of the bins.
    /// </exception>
    public static LinearOperator<T> FanBeam<T>(
        int size, ReadOnlySpan<double> angles, double distance, int? bins = null, double? center = null)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        new Projector<T>(size, new Beam(angles.ToArray(), bins ?? size, center, distance));
}
