namespace Cosparse.Learning;

/// <summary>All that the next step of a descent depends on.</summary>
/// <param name="Point">The point on the manifold.</param>
/// <param name="Value">The cost there.</param>
/// <param name="Gradient">The tangent part of the cost's gradient there.</param>
/// <param name="Direction">The tangent along which to search.</param>
/// <param name="Guess">The step to try first.</param>
internal sealed record DescentState(double[] Point, double Value, double[] Gradient, double[] Direction, double Guess);
