namespace Cosparse.Priors;

/// <summary>Overwrites the result with a signal less its white Gaussian noise, whose deviation is the level.</summary>
public delegate void Denoiser<T>(ReadOnlySpan<T> noisy, double level, Span<T> result);
