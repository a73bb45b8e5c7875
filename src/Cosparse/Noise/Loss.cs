namespace Cosparse.Solvers;

/// <summary>How each measurement y arises from its entry z of Mx.</summary>
public enum Loss
{
    /// <summary>y = z + e, with Gaussian noise e.</summary>
    Gaussian,

    /// <summary>y is a Poisson count with the mean z, which is real and not negative.</summary>
    Poisson,

    /// <summary>
    /// y is the sign of z + e, as ±1 or as 0 and 1, for each real component. Signs hold no scale, so x is returned with
    /// a root mean square of 1 in z, and the noise level and bounds count in that unit.
    /// </summary>
    Sign,

    /// <summary>y = |z + e|: phase retrieval. x is found up to a global phase, or a sign if it is real.</summary>
    Magnitude,

    /// <summary>
    /// Gaussian, but a few measurements are wild. They are found first, and are then left out as missing, so every
    /// solver serves this loss.
    /// </summary>
    Robust,

    /// <summary>Gaussian, but cut off at the least and the greatest measurement, where several lie at one.</summary>
    Clipped,
}
