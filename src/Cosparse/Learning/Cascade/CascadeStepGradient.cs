using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary><see cref="CascadeStep{T, TV}"/> backwards, on all patches of a crop at once.</summary>
internal static class CascadeStepGradient<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    /// <summary>
    /// Takes the loss's gradient at the step's result in the patches of <paramref name="slope"/>, and leaves that at
    /// its input there. It adds to the gradients of the weights and of the earlier maps.
    /// </summary>
    public static void Run(
        StepWeights<T> weights,
        StepMaps<T> maps,
        StepBand<T> band,
        StepWeights<T> gradient,
        StepMaps<T> mapSlopes,
        StepBand<T> slope)
    {
        int rows = maps.Own.Rows;
        MatrixSpan<T> groups = maps.Own.Band(0, rows), groupSlopes = mapSlopes.Own.Band(0, rows);

        Through(Part.Synthesis, weights, gradient, band.Influences, slope.Patches, slope.Influences, add: false);
        Shrink(weights[Part.Own], band, gradient[Part.Own], gradient[Part.GateBias], slope);
        Through(Part.Gating, weights, gradient, groups, slope.Gates, groupSlopes, add: true);
        for (int row = 0; row < rows; row++)
        {
            Activate(maps.Own.Band(row, 1), gradient[Part.GroupBias], mapSlopes.Own.Band(row, 1));
            Context<T, TV>.Backward(weights, maps, row, gradient, mapSlopes);
        }

        Through(Part.Grouping, weights, gradient, band.Sizes, groupSlopes, slope.Sizes, add: true);
        Measure(band, slope);
        Through(Part.Analysis, weights, gradient, band.Patches, slope.Coefficients, slope.Patches, add: false);
    }

    /// <summary>Goes back through output = input · part.</summary>
    private static void Through(
        Part part,
        StepWeights<T> weights,
        StepWeights<T> gradient,
        MatrixSpan<T> input,
        MatrixSpan<T> atOutput,
        MatrixSpan<T> atInput,
        bool add)
    {
        MatrixProduct.Multiply<T>(new(input, isTransposed: true), new(atOutput), gradient[part], accumulate: true);
        MatrixProduct.Multiply<T>(new(atOutput), new(weights[part], isTransposed: true), atInput, accumulate: add);
    }

    [MethodImpl(Kernel.Hot)]
    private static void Shrink(
        MatrixSpan<T> own, StepBand<T> band, MatrixSpan<T> atOwn, MatrixSpan<T> atBias, StepBand<T> slope)
    {
        ref T z = ref band.Coefficients[0, 0], size = ref band.Sizes[0, 0], gate = ref band.Gates[0, 0];
        ref T atZ = ref slope.Coefficients[0, 0], atSize = ref slope.Sizes[0, 0], atGate = ref slope.Gates[0, 0];
        ref T atInfluence = ref slope.Influences[0, 0];
        for (nint i = 0, filters = own.Columns, count = band.Gates.Rows * filters; i < count;)
        {
            for (nint f = 0; f < filters; f += TV.Count, i += TV.Count)
            {
                TV passed = TV.Load(in atInfluence, i), coefficient = TV.Load(in z, i);
                TV share = Curves<T, TV>.ShareAndSlope(TV.Load(in gate, i), out TV shareSlope);
                Curves<T, TV>.WhereFree(coefficient, passed * share).Store(ref atZ, i);
                TV atT = passed * shareSlope * Curves<T, TV>.Held(coefficient);
                atT.Store(ref atGate, i);
                (atT * TV.Load(in own[0, 0], f)).Store(ref atSize, i);
                (atT + TV.Load(in atBias[0, 0], f)).Store(ref atBias[0, 0], f);
                TV.MultiplyAdd(atT, TV.Load(in size, i), TV.Load(in atOwn[0, 0], f)).Store(ref atOwn[0, 0], f);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Activate(MatrixSpan<T> groups, MatrixSpan<T> atBias, MatrixSpan<T> slope)
    {
        for (int patch = 0; patch < groups.Rows; patch++)
        {
            for (nint g = 0; g < groups.Columns; g += TV.Count)
            {
                TV passed = TV.WhereGreater(TV.Load(in groups[patch, 0], g), default, TV.Load(in slope[patch, 0], g));
                passed.Store(ref slope[patch, 0], g);
                (passed + TV.Load(in atBias[0, 0], g)).Store(ref atBias[0, 0], g);
            }
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Measure(StepBand<T> band, StepBand<T> slope)
    {
        ref T z = ref band.Coefficients[0, 0], atSize = ref slope.Sizes[0, 0], atZ = ref slope.Coefficients[0, 0];
        for (nint i = 0, count = (nint)band.Sizes.Rows * band.Sizes.Columns; i < count; i += TV.Count)
        {
            TV sizeSlope = Curves<T, TV>.SizeSlope(TV.Load(in z, i));
            TV.MultiplyAdd(TV.Load(in atSize, i), sizeSlope, TV.Load(in atZ, i)).Store(ref atZ, i);
        }
    }
}
