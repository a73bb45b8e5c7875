using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>A set Λ of the rows of Ω, held as the weights 1 and 0 that the least-squares step takes.</summary>
internal sealed class Cosupport<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Aligned<T> _weights;
    private readonly int[] _places;
    private readonly int _padded;

    /// <summary>Every row.</summary>
    /// <param name="places">Where each true row lies among the padded ones.</param>
    /// <param name="padded">The number of rows with the padding.</param>
    /// <param name="planes">2 if the rows are complex.</param>
    [MethodImpl(Kernel.Hot)]
    public Cosupport(int[] places, int padded, int planes)
    {
        (_weights, _places, _padded, Count) = (new(padded * planes), places, padded, places.Length);
        Span<T> weights = _weights;
        foreach (int place in places)
        {
            weights[place] = T.One;
        }

        weights[..padded].CopyTo(weights[^padded..]);
    }

    /// <summary>ℓ, the number of rows in the set.</summary>
    public int Count { get; private set; }

    /// <summary>One for each real number in the range of the padded Ω.</summary>
    public ReadOnlySpan<T> Weights => _weights;

    /// <summary>Removes rows, given by their padded places.</summary>
    public void Remove(ReadOnlySpan<int> places)
    {
        Span<T> weights = _weights;
        foreach (int place in places)
        {
            Count -= T.IsZero(weights[place]) ? 0 : 1;
            weights[place] = weights[weights.Length - _padded + place] = T.Zero;
        }
    }

    /// <summary>Keeps only the rows that another cosupport has too.</summary>
    public void IntersectWith(Cosupport<T> other)
    {
        Vectors<T>.Multiply(other.Weights, _weights, _weights);
        Count = (int)Vectors<T>.SumAbs(Weights[.._padded]);
    }

    /// <summary>Adds the rows that another cosupport has.</summary>
    public void UniteWith(Cosupport<T> other)
    {
        Vectors<T>.AddScaled(1, other.Weights, _weights);
        Vectors<T>.Clamp(_weights, 0, 1);
        Count = (int)Vectors<T>.SumAbs(Weights[.._padded]);
    }

    /// <summary>Sets to zero the magnitudes of the rows outside the set.</summary>
    public void Restrict(Span<T> magnitudes) => Vectors<T>.Multiply(Weights[.._padded], magnitudes, magnitudes);

    /// <summary>Whether each padded row is in the set.</summary>
    [MethodImpl(Kernel.Hot)]
    public bool[] ToFlags()
    {
        ReadOnlySpan<T> weights = Weights;
        bool[] flags = new bool[_padded];
        for (int place = 0; place < flags.Length; place++)
        {
            flags[place] = !T.IsZero(weights[place]);
        }

        return flags;
    }

    /// <summary>The padded places of the rows.</summary>
    public int[] ToPlaces() => AnalysisRows<T>.Above(Weights[.._padded], 0);

    /// <summary>The rows as the user numbers them.</summary>
    public IReadOnlyList<int> ToRows() =>
        [.. Enumerable.Range(0, _places.Length).Where(row => !T.IsZero(_weights[_places[row]]))];
}
