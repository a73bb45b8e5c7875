using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>A symmetric positive semi-definite system A·x = b, known by its products.</summary>
internal interface ISymmetricSystem<T>
{
    /// <summary>result = A·x.</summary>
    void Multiply(ReadOnlySpan<T> x, Span<T> result);

    /// <summary>
    /// result ≈ A⁻¹·residual, by a symmetric positive semi-definite map. If that map is singular, the iteration
    /// stays within its range, which is how a linear constraint is kept.
    /// </summary>
    void Precondition(ReadOnlySpan<T> residual, Span<T> result);
}

/// <summary>When an iteration stops.</summary>
/// <param name="Steps">After this many steps.</param>
/// <param name="Reduction">When the residual has fallen by this factor.</param>
/// <param name="Floor">When the residual is this small.</param>
internal readonly record struct Accuracy(int Steps, double Reduction, double Floor = 0);

/// <summary>Preconditioned conjugate gradients. An instance owns the work vectors, and serves one thread.</summary>
/// <remarks>
/// Hestenes and Stiefel, "Methods of Conjugate Gradients for Solving Linear Systems", with a preconditioner P ≈ A⁻¹
/// and the residual r = b − A·x:
/// <code>
/// ρ ← rᵀP·r
/// p ← P·r + (ρ / the last ρ)·p
/// α ← ρ / pᵀA·p
/// x ← x + α·p,  r ← r − α·A·p
/// </code>
/// </remarks>
internal sealed class ConjugateGradients<T>(int length)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Aligned<T> _direction = new(length);
    private readonly Aligned<T> _product = new(length);

    /// <summary>The steps taken by all calls so far.</summary>
    public int Steps { get; private set; }

    /// <summary>Improves x, given its residual b − A·x, which is kept current.</summary>
    /// <returns>Whether the residual, in the preconditioner's norm, met the accuracy within the steps.</returns>
    public bool Solve(
        ISymmetricSystem<T> system, Span<T> x, Span<T> residual, Accuracy accuracy, CancellationToken cancellation)
    {
        double previous = 0, goal = 0;
        for (int step = 0; ; step++, Steps++)
        {
            cancellation.ThrowIfCancellationRequested();
            system.Precondition(residual, _product);
            double energy = Vectors<T>.Dot(residual, _product);
            if (step == 0)
            {
                goal = Math.Max(accuracy.Reduction * accuracy.Reduction * energy, accuracy.Floor * accuracy.Floor);
            }

            if (!(energy > Math.Max(goal, 0)) || step == accuracy.Steps)
            {
                return energy <= Math.Max(goal, 0);
            }

            Vectors<T>.Combine(1, _product, step == 0 ? 0 : energy / previous, _direction, _direction);
            system.Multiply(_direction, _product);
            double curvature = Vectors<T>.Dot(_direction, _product);
            if (!(curvature > 0))
            {
                // Only rounding leaves a residual outside the range of a singular system.
                return true;
            }

            Elementwise.For<T, Advance>(
                length, new(Vectors<T>.Of(energy / curvature), _direction, _product, x, residual));
            previous = energy;
        }
    }

    private readonly ref struct Advance(
        T size, ReadOnlySpan<T> direction, ReadOnlySpan<T> product, Span<T> x, Span<T> residual)
        : IStep<T>
    {
        private readonly ref T _direction = ref Vectors<T>.First(direction, x.Length);
        private readonly ref T _product = ref Vectors<T>.First(product, x.Length);
        private readonly ref T _x = ref Vectors<T>.First(x, x.Length);
        private readonly ref T _residual = ref Vectors<T>.First(residual, x.Length);

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV.MultiplyAdd(TV.Create(size), TV.Load(in _direction, i), TV.Load(in _x, i)).Store(ref _x, i);
            TV.MultiplyAdd(TV.Create(-size), TV.Load(in _product, i), TV.Load(in _residual, i)).Store(ref _residual, i);
            return default;
        }
    }
}
