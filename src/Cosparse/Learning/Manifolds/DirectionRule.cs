namespace Cosparse.Learning;

/// <summary>How conjugate gradients weigh the last direction in the next.</summary>
public enum DirectionRule
{
    /// <summary>The lesser of the Hestenes-Stiefel and Dai-Yuan weights, and at least zero.</summary>
    Hybrid,

    /// <summary>The Fletcher-Reeves weight, for which convergence is proven. It is slower.</summary>
    FletcherReeves,
}
