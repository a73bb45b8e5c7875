namespace Cosparse.Operators;

/// <summary>What a <see cref="Convolution"/> finds beyond the ends of the signal.</summary>
public enum Boundary
{
    /// <summary>The signal wraps around: <c>c d | a b c d | a b</c>. Solvers are fastest with this.</summary>
    Periodic,

    /// <summary>Zeros.</summary>
    Zero,

    /// <summary>The signal's mirror image: <c>b a | a b c d | d c</c>, SciPy's <c>reflect</c>.</summary>
    Mirror,

    /// <summary>
    /// Nothing is assumed, and only the results that need nothing from beyond are given: size − kernel + 1 along each
    /// axis. This is the model of a camera, whose scene goes on past the frame.
    /// </summary>
    Valid,
}
