namespace Cosparse.Operators;

/// <summary>Overwrites all of <paramref name="result"/> with a linear function of <paramref name="input"/>.</summary>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public delegate void LinearMap<T>(ReadOnlySpan<T> input, Span<T> result);
