using Cosparse.Numerics;

namespace Cosparse.Theory;

/// <summary>A signal from <see cref="CosparseModel.Draw"/>.</summary>
/// <param name="Signal">x, in the shape that Ω takes.</param>
/// <param name="Cosupport">
/// The rows of Ω that are zero at x, in increasing order: those that were drawn, and any that depend on them.
/// </param>
public sealed record CosparseSignal(NdArray<double> Signal, IReadOnlyList<int> Cosupport);
