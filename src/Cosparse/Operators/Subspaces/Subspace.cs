using System.Numerics;

namespace Cosparse.Operators;

/// <summary>The signals that some rows of an operator send to zero, such as W_Λ. An instance serves one thread.</summary>
internal abstract class Subspace<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The real dimension; null if there is no basis at hand, and a projection is an iteration.</summary>
    public abstract int? Dimension { get; }

    /// <summary>The subspace, if the operator's structure gives it at little cost; otherwise null.</summary>
    public static Subspace<T>? Structured(LinearOperator<T> source, bool[] chosen)
    {
        var components = new Components(source.Domain.Count);
        return source.TryConnect(chosen, components) ? new GraphSubspace<T>(source.Domain, components)
            : OrthogonalSubspace<T>.Suits(source) ? new OrthogonalSubspace<T>(source, chosen)
            : null;
    }

    /// <summary>Replaces x by its orthogonal projection. False if an iteration only came near it.</summary>
    public abstract bool Project(Span<T> x);

    /// <summary>Overwrites a signal with one of the <see cref="Dimension"/> vectors of an orthonormal basis.</summary>
    public abstract void GetBasisVector(int index, Span<T> vector);
}
