namespace Cosparse.Noise;

/// <summary>What most of a picture's noise is.</summary>
public enum NoiseKind
{
    /// <summary>There is none.</summary>
    None,

    /// <summary>The same at every brightness and frequency.</summary>
    White,

    /// <summary>Its variance rises in a straight line with brightness. It may be correlated too.</summary>
    Photon,

    /// <summary>White, at a level that follows brightness in some other way.</summary>
    Varying,

    /// <summary>
    /// Shared by neighbouring pixels or by channels, as after demosaicing. It may follow brightness too.
    /// </summary>
    Correlated,

    /// <summary>The blocks and ringing of JPEG.</summary>
    Jpeg,
}
