namespace Cosparse.Tasks;

/// <summary>
/// The fit between two changes. At a time s after that of its first row, it is Level + Slope·s + Curvature·s²/2.
/// </summary>
/// <param name="Start">Its first row, counted from zero.</param>
/// <param name="Length">Its number of rows, with those whose value is missing.</param>
/// <param name="Level">The fit at its first row.</param>
/// <param name="Slope">The first derivative there, per unit of time.</param>
/// <param name="Curvature">The second derivative.</param>
public readonly record struct TrendSegment(int Start, int Length, double Level, double Slope, double Curvature);
