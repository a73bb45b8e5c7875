using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Noise;

/// <summary>
/// How the measurements y scatter about z = Mx, as a convex cost f(z; y) that is zero where z explains y perfectly.
/// <see cref="DataTerm"/> makes the built-in ones. A term holds no y, so it serves any number of problems at once.
/// </summary>
/// <remarks>
/// For one of your own, override <see cref="Evaluate"/> and <see cref="Proximal"/>. A complex vector is all real parts,
/// then all imaginary parts. A missing measurement shows as zero in y, and in the z of <see cref="Evaluate"/>. What is
/// made of it must be finite, and has no effect on x.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public abstract class DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>What errors call it.</summary>
    public virtual string Name => UsersPart.NameOf(GetType());

    /// <summary>Whether f is ½(z − y)ᵀW(z − y), so that the gradient at y = 0 is the product with W.</summary>
    internal virtual bool IsQuadratic => false;

    /// <summary>The diagonal of W for each measurement, if f is quadratic and W diagonal; empty for all 1.</summary>
    internal virtual T[]? Weights => null;

    /// <summary>Whether f″ is bounded, and not far above <see cref="Curvature"/>.</summary>
    internal virtual bool HasLipschitzGradient => true;

    /// <summary>The root mean square of √(2f) at the true z, if the term fixes it.</summary>
    internal virtual double? OwnNoise => null;

    /// <summary>Returns f(z; y), and overwrites its gradient in z.</summary>
    protected internal abstract double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient);

    /// <summary>Replaces z by the v that minimises strength·f(v; y) + ½‖v − z‖².</summary>
    protected internal abstract void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength);

    /// <summary>The usual size of f″ near y, from which solvers take their steps. It is 1 for ½‖z − y‖².</summary>
    /// <remarks>By default it is measured, from the gradient on either side of y.</remarks>
    protected internal virtual double Curvature(ReadOnlySpan<T> y)
    {
        const double Share = 0.05;
        T[] z = new T[y.Length], above = new T[y.Length], below = new T[y.Length];
        Vectors<T>.Scale(1 + Share, y, z);
        Evaluate(y, z, above);
        Vectors<T>.Scale(1 - Share, y, z);
        Evaluate(y, z, below);
        Vectors<T>.Subtract(above, below, above);
        double curvature = Vectors<T>.Dot(above, y) / (2 * Share * Vectors<T>.Dot(y, y));
        return curvature is > 0 and < double.PositiveInfinity ? curvature : 1;
    }

    /// <summary>An unbiased estimate of each measurement's variance, if the term fixes them.</summary>
    internal virtual T[]? Variances(ReadOnlySpan<T> y) => null;

    /// <summary>The term as it acts on the vectors of a space.</summary>
    /// <exception cref="InvalidInputException">It does not suit that space, or these data.</exception>
    internal virtual DataTerm<T> On(Space range, ReadOnlySpan<T> y) => new GuardedTerm<T>(this);

    /// <summary>The term on some of the measurements. Only one that keeps data of its own changes.</summary>
    /// <param name="present">1 for each that is, and 0 for the others; empty if all are.</param>
    internal virtual DataTerm<T> Over(ReadOnlySpan<T> present) => this;

    /// <summary>For a term that fixes its own noise: Gaussian noise of level 1, weighted as it would be at z.</summary>
    internal virtual DataTerm<T> GaussianNear(T[] z) => this;

    /// <summary>The term for data that have moved by a shift. Only one that keeps data of its own changes.</summary>
    internal virtual DataTerm<T> Moved(ReadOnlySpan<T> shift) => this;

    private protected void RequireReal(Space range)
    {
        if (range.IsComplex)
        {
            throw new InvalidInputException(
                $"The {Name} loss needs real measurements, and these are complex. Use gaussian or robust.");
        }
    }
}
