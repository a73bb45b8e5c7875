namespace Cosparse.Learning;

/// <summary>What a <see cref="CascadeModel"/> sees, and what it is told of the noise.</summary>
public enum CascadeKind
{
    /// <summary>One plane at a time, and the level of white Gaussian noise.</summary>
    White,

    /// <summary>One plane at a time, and the noise's spectrum and kind: photons, a camera's grain or JPEG.</summary>
    Grey,

    /// <summary>The three colours together, and the same of their noise.</summary>
    Color,
}
