namespace Cosparse.Learning;

/// <summary>A differentiable function to minimise.</summary>
internal interface ICost
{
    /// <summary>The value at a point; infinity outside the function's domain.</summary>
    /// <param name="point">The point.</param>
    /// <param name="gradient">The Euclidean gradient is added to this, unless it is empty.</param>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);
}
