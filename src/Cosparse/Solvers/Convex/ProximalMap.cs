namespace Cosparse.Solvers;

/// <summary>Replaces a point by the v that minimises step·g(v) + ½‖v − point‖², for some g.</summary>
internal delegate void ProximalMap<T>(Span<T> point, double step);
