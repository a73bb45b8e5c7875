using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>diag(w) · A. The rows stay in their groups, so an isotropic penalty stays isotropic.</summary>
/// <param name="weighting">diag(w), real or complex, which takes what the source gives.</param>
/// <param name="source">A.</param>
internal sealed class RowWeighted<T>(LinearOperator<T> weighting, LinearOperator<T> source)
    : LinearOperator<T>(source.Domain, weighting.Range)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    internal override string? UsersName => source.UsersName;

    internal override bool IsDiagonal => source.IsDiagonal;

    /// <summary>
    /// AᴴA times the largest |w|² is a bound. An exact Gram matrix of so few rows that each could be one frequency
    /// gives way, since weights may leave it diagonal, and probing then finds it.
    /// </summary>
    internal override DiagonalGram? Gram =>
        source.Gram is { Frequencies: not null } gram && (!gram.IsExact || Range.Count > Domain.Count)
            ? gram.Times(Math.Pow(Vectors<T>.MaxAbs(Magnitudes), 2)) with { IsExact = false }
            : null;

    internal override PaddedForm<T> Padded
    {
        get
        {
            PaddedForm<T> form = source.Padded;
            return form.Rows is null ? form with { Operator = this } : form.Weighted(Weights);
        }
    }

    /// <summary>w, which is real unless some weight has an imaginary part.</summary>
    private NdArray<T> Weights => field ??= WeightsOf(weighting);

    private T[] Magnitudes => field ??= MagnitudesOf(Weights);

    private T[] Squares => field ??=
        Array.ConvertAll(Range.IsComplex ? [.. Magnitudes, .. Magnitudes] : Magnitudes, w => w * w);

    internal override LinearOperator<T> Squared() =>
        Weights.IsComplex ? base.Squared() : Diagonal<T>.Of(Weights).Squared() * source.Squared();

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => source.WeightedNormal(Squares, x, result);

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result)
    {
        if (Weights.IsComplex)
        {
            base.WeightedNormal(weights, x, result);
            return;
        }

        using var both = new Scratch<T>(weights.Length);
        Vectors<T>.Multiply(Squares, weights, both.Span);
        source.WeightedNormal(both.Span, x, result);
    }

    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components)
    {
        bool[] binding = new bool[chosen.Length];
        T[] magnitudes = Magnitudes;
        for (int row = 0; row < binding.Length; row++)
        {
            binding[row] = chosen[row] && !T.IsZero(magnitudes[row]);
        }

        return source.TryConnect(binding, components);
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        using var between = new Scratch<T>(source.Range.Length);
        source.Apply(x, between.Span);
        weighting.Apply(between.Span, result);
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        using var between = new Scratch<T>(source.Range.Length);
        weighting.ApplyAdjoint(y, between.Span);
        source.ApplyAdjoint(between.Span, result);
    }

    private static NdArray<T> WeightsOf(LinearOperator<T> diagonal)
    {
        var weights = new NdArray<T>(new(diagonal.Range.Count), diagonal.Range.IsComplex);
        diagonal.Apply(diagonal.Domain.Ones<T>(), weights.Values);
        return Vectors<T>.MaxAbs(weights.Imaginary) > 0 ? weights : new(weights.Shape, weights.Real.ToArray());
    }

    private static T[] MagnitudesOf(NdArray<T> weights)
    {
        T[] magnitudes = weights.Real.ToArray();
        for (int row = 0; row < magnitudes.Length; row++)
        {
            magnitudes[row] = T.Hypot(magnitudes[row], weights.IsComplex ? weights.Imaginary[row] : T.Zero);
        }

        return magnitudes;
    }
}
