using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

/// <summary>Every kind of operator, for the contract test. A new operator adds a line here.</summary>
internal static class Catalogue<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static Dictionary<string, Func<LinearOperator<T>>> All { get; } = new()
    {
        ["interval sums"] = () => new IntervalSums<T>(new(2, 5, 3), axis: 1, [new(0, 5), new(1, 3), new(4, 5)]),
        ["probed mask"] = () => ProbedGram<T>.Of(
            LinearOperator.Identity<T>(new(6)).Rows([4, 1, 1]) * LinearOperator.Identity<T>(new(6)), new(6)),
        ["probed Fourier samples"] = () => ProbedGram<T>.Of(
            FourierSampling.Of<T>(SamplingMask.Radial(6, 2)) * LinearOperator.Identity<T>(new(6, 6)), new(6, 6)),
        ["identity"] = () => LinearOperator.Identity<T>(new(3, 4)),
        ["axes last"] = () => new AxesLast<T>(new(5, 2, 1, 6), [0, 2]),
        ["diagonal"] = () => LinearOperator.Diagonal<T>(Gaussian(1, new(5, 7))),
        ["complex diagonal"] = () => LinearOperator.Diagonal<T>(Gaussian(1, new(19), isComplex: true)),
        ["mask"] = () => LinearOperator.Mask<T>(Mask(6, 5)),
        ["dense"] = () => Dense(11, 35),
        ["complex dense"] = () => Dense(21, 9, isComplex: true),
        ["complex dense on real"] = () => Dense(21, 9, isComplex: true).OnReal(),
        ["sparse"] = () => Sparse(isComplex: false),
        ["complex sparse"] = () => Sparse(isComplex: true),
        ["Fourier 1-D"] = () => FourierSampling.Of<T>(Mask(17)),
        ["Fourier 2-D"] = () => FourierSampling.Of<T>(Mask(6, 9)),
        ["Fourier 3-D"] = () => FourierSampling.Of<T>(Mask(3, 4, 5)),
        ["Fourier 1-D on real"] = () => FourierSampling.Of<T>(Mask(18)).OnReal(),
        ["Fourier 2-D on real"] = () => FourierSampling.Of<T>(Mask(7, 1, 6)).OnReal(),
        ["Fourier 3-D on real"] = () => FourierSampling.Of<T>(Mask(4, 3, 4)).OnReal(),
        ["non-uniform Fourier"] = () => FourierSampling.At<T>(new(5, 6), Gaussian(6, new(23, 2))),
        ["coils"] = () => CoilEncoding.Of(FourierSampling.Of<T>(Mask(4, 5)), Gaussian(7, new(5, 4, 5), true)),
        ["two sets of coils"] = () =>
            CoilEncoding.Of(FourierSampling.Of<T>(Mask(3, 4)), Gaussian(7, new(2, 3, 3, 4), true)),
        ["differences of one point"] = () => FiniteDifferences.Of<T>(new(1, 1)),
        ["differences 1-D"] = () => FiniteDifferences.Of<T>(new(37)),
        ["differences 2-D"] = () => FiniteDifferences.Of<T>(new(5, 9)),
        ["differences 2-D with diagonals"] = () => FiniteDifferences.Of<T>(new(9, 2), diagonals: true),
        ["differences 3-D with diagonals"] = () => FiniteDifferences.Of<T>(new(3, 4, 5), diagonals: true),
        ["differences on complex"] = () => FiniteDifferences.Of<T>(new(4, 5)).OnComplex(),
        ["graph"] = () => FiniteDifferences.OnGraph<T>(6, [(0, 1), (1, 2), (2, 0), (4, 3), (1, 0)]),
        ["wavelets of one point"] = () => Wavelets.Orthogonal<T>(new(1, 1), 2),
        ["wavelets 1-D"] = () => Wavelets.Orthogonal<T>(new(71), 4),
        ["wavelets 2-D"] = () => Wavelets.Orthogonal<T>(new(7, 1, 10), 8),
        ["wavelets 3-D"] = () => Wavelets.Orthogonal<T>(new(3, 4, 5), 2),
        ["undecimated 1-D"] = () => Wavelets.Undecimated<T>(new(37), 3, levels: 4),
        ["undecimated 2-D"] = () => Wavelets.Undecimated<T>(new(5, 1, 6), 2, levels: 2),
        ["undecimated 3-D"] = () => Wavelets.Undecimated<T>(new(3, 2, 4), 1, levels: 2),
        ["undecimated with coarse band"] = () => Wavelets.Undecimated<T>(new(4, 7), 5, levels: 3, coarse: true),
        ["undecimated on complex"] = () => Wavelets.Undecimated<T>(new(3, 4), 1).OnComplex(),
        ["tight frame"] = () => TightFrame.Random<T>(24, 20),
        ["patches"] = () => Patches(new(5, 7), size: 3, stride: 1),
        ["patches at a stride"] = () => Patches(new(7, 6), size: 4, stride: 3),
        ["blur"] = () => new Blur<T>(new(6, 7), new(4, 4), Gaussian(5, new(3, 4)), stride: 1),
        ["reduction"] = () => new Blur<T>(new(8, 10), new(3, 4), Gaussian(5, new(4, 3)), stride: 2),
        ["parallel beam"] = () => Projection.ParallelBeam<T>(7, [0, 45, 90, 121, -170], bins: 19, center: 8.3),
        ["fan beam"] = () => Projection.FanBeam<T>(8, [0, 45, 100, 250], distance: 14, bins: 17, center: 7.6),
        ["scaled"] = () => -2.5 * FiniteDifferences.Of<T>(new(4, 5)),
        ["scaled Fourier on real"] = () => (3 * FourierSampling.Of<T>(Mask(4, 5))).OnReal(),
        ["composition"] = () => FiniteDifferences.Of<T>(new(3, 4)) * Dense(12, 7),
        ["complex after real"] = () => FourierSampling.Of<T>(Mask(3, 4)) * Dense(12, 7),
        ["real after complex"] = () => Dense(5, 12) * Dense(12, 7, isComplex: true),
        ["stack"] = () =>
            LinearOperator.Stack(FiniteDifferences.Of<T>(new(4, 5)), 0.5 * LinearOperator.Identity<T>(new(4, 5))),
        ["mixed stack"] = () =>
            LinearOperator.Stack(Dense(3, 20), FourierSampling.Of<T>(Mask(4, 5)), FiniteDifferences.Of<T>(new(4, 5))),
        ["stack on real"] = () => LinearOperator.Stack(Dense(3, 20), FourierSampling.Of<T>(Mask(4, 5)).OnReal()),
        ["spread spectrum"] = () => SpreadSpectrum.Of<T>(new(5, 6), 11),
        ["spread spectrum on real"] = () => SpreadSpectrum.Of<T>(new(5, 6), 11).OnReal(),
        ["squared entries"] = () => Dense(4, 6, isComplex: true).Squared(),
        ["mean squared entry"] = () => FourierSampling.Of<T>(Mask(6, 9)).Squared(),
        ["rows"] = () => FiniteDifferences.Of<T>(new(4, 5)).Rows([7, 0, 7, 30]),
        ["increasing rows"] = () => FiniteDifferences.Of<T>(new(4, 5)).OnComplex().Rows([0, 1, 7, 15, 16, 30]),
        ["weighted differences"] = () => Weights(31) * FiniteDifferences.Of<T>(new(4, 5)),
        ["weighted stack on complex"] = () => 2 * Weights(51) * LinearOperator.Stack(
            FiniteDifferences.Of<T>(new(4, 5)), LinearOperator.Identity<T>(new(4, 5))).OnComplex(),
        ["complex weights"] = () =>
            LinearOperator.Diagonal<T>(Gaussian(1, new(31), true).Map(value => 1 + (value / 20)))
            * FiniteDifferences.Of<T>(new(4, 5)),
        ["weighted Fourier"] = () => Weights(12) * FourierTransform.Of<T>(new(3, 4)),
        ["differences along axes"] = () => FiniteDifferences.Along<T>(new(3, 1, 4, 5), [3, 0], [2, 7, 1, 0.5], true),
        ["differences along an axis of one"] = () => FiniteDifferences.Along<T>(new(5, 1), [1]),
        ["differences of second order 1-D"] = () => FiniteDifferences.SecondOrder<T>(new(9)),
        ["differences of second order 3-D"] = () => FiniteDifferences.SecondOrder<T>(new(4, 5, 6), [], [1, 2, 1.5]),
        ["differences of second order along axes"] = () => FiniteDifferences.SecondOrder<T>(new(6, 2, 5), [0, 2]),
        ["wavelets along axes"] = () => Wavelets.OrthogonalAlong<T>(new(5, 2, 2, 6), [0, 3], 2),
        ["wavelets along the first axis"] = () => Wavelets.OrthogonalAlong<T>(new(7, 17), [0], 3),
        ["wavelets of colours"] = () => Wavelets.OrthogonalAlong<T>(new(4, 5, 3), [0, 1], 2),
        ["undecimated along axes"] = () => Wavelets.UndecimatedAlong<T>(new(5, 2, 4, 3), [0, 2], 1),
        ["cosines"] = () => CosineFrame.Of<T>(new(5, 6)),
        ["tight cosines along an axis"] = () => CosineFrame.Of<T>(new(7, 3), size: 6, coarse: true, axes: [0]),
        ["periodic convolution"] = () => Blurring(new(5, 6), new(3, 4), Boundary.Periodic),
        ["convolution with zeros"] = () => Blurring(new(3, 4, 5), new(2, 3), Boundary.Zero, 2, 0),
        ["mirrored convolution"] = () => Blurring(new(11, 2), new(4), Boundary.Mirror, 0),
        ["valid convolution"] = () => Blurring(new(13, 11), new(3, 2), Boundary.Valid),
        ["complex convolution"] = () => Convolution.Of<T>(new(9), Gaussian(5, new(3), true), Boundary.Zero),
        ["mirroring"] = () => new Reindexing<T>(new(3, 70), [[1, -1, 0, 1], [1, 0, .. Enumerable.Range(0, 70), -1, 9]]),
        ["subsampling"] = () => Subsampling.Of<T>(new(7, 2, 9), 3, [0, 2]),
        ["Fourier transform in panels"] = () => FourierTransform.Of<T>(new(3, 5, 3), [1]),
        ["Fourier transform of a few"] = () => FourierTransform.Of<T>(new(4, 2, 3), [0, 2]),
        ["Fourier with a mask for each"] = () => FourierSampling.Of<T>(Mask(3, 4, 5), [1, 2]),
        ["Fourier with one mask"] = () => FourierSampling.Of<T>(
            new NdArray<double>(new(5, 2), [1, 1, 0, 0, 1, 1, 1, 1, 0, 0]), [0]),
        ["non-uniform Fourier for each"] = () => FourierSampling.At<T>(new(4, 2, 3), Gaussian(6, new(2, 7, 2)), [2, 0]),
        ["matrix along an axis"] = () => Dense(3, 4, isComplex: true).Along(new(2, 4, 3), [1]).OnReal(),
        ["differences in a batch"] = () => FiniteDifferences.Of<T>(new(4, 3)).Along(new(3, 2, 4), [2, 0]),
        ["differences in place"] = () => FiniteDifferences.Of<T>(new(5)).Along(new(5, 3), [0]),
        ["Fourier in a batch"] = () => FourierSampling.Of<T>(Mask(4, 3)).Along(new(3, 2, 4), [2, 0]),
        ["adjoint"] = () => LinearOperator.Adjoint(Dense(4, 6, isComplex: true)),
        ["adjoint of wavelets"] = () => LinearOperator.Adjoint(Wavelets.Orthogonal<T>(new(16), 2)),
        ["block row"] = () => LinearOperator.BlockRow(Dense(6, 4), Dense(6, 3, isComplex: true)),
        ["block diagonal"] = () => LinearOperator.BlockDiagonal(
            FiniteDifferences.Of<T>(new(3, 4)), Wavelets.Orthogonal<T>(new(3, 4), 1)),
        ["declared"] = () =>
        {
            LinearOperator<T> inner = Wavelets.Undecimated<T>(new(6), 1, levels: 1, coarse: true);
            return LinearOperator.FromDelegates<T>(inner.Domain, inner.Range, inner.Apply, inner.ApplyAdjoint).With(
                new() { GramDiagonal = Vector(1), GroupSize = 2, NormBound = 1.1, SquaredEntries = inner.Squared() });
        },
        ["delegates"] = () =>
        {
            LinearOperator<T> inner = Dense(6, 8, isComplex: true);
            return LinearOperator.FromDelegates<T>(inner.Domain, inner.Range, inner.Apply, inner.ApplyAdjoint);
        },
    };

    private static NdArray<double> Mask(params int[] sizes) => Gaussian(2, new(sizes)).Map(value => Math.Max(value, 0));

    private static LinearOperator<T> Weights(int count) =>
        LinearOperator.Diagonal<T>(Vector([.. Enumerable.Range(0, count).Select(i => i == 5 ? 0 : 3 - (i % 4 / 8.0))]));

    private static LinearOperator<T> Blurring(Shape shape, Shape kernel, Boundary boundary, params int[] axes) =>
        Convolution.Of<T>(shape, Gaussian(5, kernel), boundary, axes);

    private static LinearOperator<T> Patches(Shape shape, int size, int stride) =>
        PatchAnalysis.Of<T>(shape, Gaussian(4, new(7, size, size)), stride);

    private static LinearOperator<T> Dense(int rows, int columns, bool isComplex = false) =>
        LinearOperator.Matrix<T>(Gaussian(3, new(rows, columns), isComplex));

    private static LinearOperator<T> Sparse(bool isComplex) => LinearOperator.Matrix<T>(new SparseArray(
        new(5, 7), [4, 0, 2, 2, 0], [6, 1, 3, 3, 0], [1, -2, 3, 4, 5], isComplex ? [0.5, 0, 1, -1, 2] : []));
}
