using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>x ↦ the listed entries of x, as a vector. An entry may be listed more than once.</summary>
internal sealed class Gather<T>(Shape shape, int[] entries) : LinearOperator<T>(new(shape), new(new(entries.Length)))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override int[]? Picks => entries;

    internal override DiagonalGram? Gram
    {
        get
        {
            double[] counts = new double[Domain.Count];
            Array.ForEach(entries, entry => counts[entry]++);
            return new(counts);
        }
    }

    /// <summary>The places of a mask's non-zero entries.</summary>
    /// <exception cref="InvalidInputException">The mask holds NaN or infinity, or only zeros.</exception>
    [MethodImpl(Kernel.Hot)]
    public static int[] EntriesOf(NdArray mask)
    {
        NdArray<double> values = LinearOperator.Finite<double>(mask, "mask");
        ReadOnlySpan<double> real = values.Real, imaginary = values.Imaginary;
        var entries = new List<int>();
        for (int i = 0; i < real.Length; i++)
        {
            if (real[i] != 0 || (!imaginary.IsEmpty && imaginary[i] != 0))
            {
                entries.Add(i);
            }
        }

        return entries.Count > 0
            ? [.. entries]
            : throw new InvalidInputException("The mask is empty: it is zero everywhere.");
    }

    internal override LinearOperator<T> Squared() => this;

    internal override NdArray<T>? SamplesOf(NdArray grid) => Domain.Fits(grid.Shape) ? Apply(grid) : null;

    [MethodImpl(Kernel.Hot)]
    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        int[] list = entries;
        for (int i = 0; i < list.Length; i++)
        {
            result[i] = x[list[i]];
        }
    }

    [MethodImpl(Kernel.Hot)]
    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        int[] list = entries;
        result.Clear();
        for (int i = 0; i < list.Length; i++)
        {
            result[list[i]] += y[i];
        }
    }

    private protected override LinearOperator<T> Restrict(int[] rows) =>
        new Gather<T>(Domain.Shape, Array.ConvertAll(rows, row => entries[row]));
}
