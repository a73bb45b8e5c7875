using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>
/// Coil maps by the method of Uecker et al., "ESPIRiT: an eigenvalue approach to autocalibrating parallel MRI". The
/// patches of the calibration region span a subspace. Projecting every patch of k-space on it is, at each pixel, a
/// product with a small matrix, and the maps are that matrix's eigenvectors of eigenvalue 1.
/// </summary>
internal sealed class Espirit
{
    // The least height and width of a calibration region.
    private const int LeastSide = 6;

    // Singular values below this share of the largest, or within the noise, are left out of the subspace.
    private const double LeastSingularValue = 0.015;

    // A second set is used if one alone would lose this share of the energy. Without folding it loses a tenth of that.
    private const double LeastFoldedShare = 2e-4;

    private readonly int _coils, _kernelHeight, _kernelWidth, _patches;
    private readonly HermitianEigen _subspace;

    public Espirit(CalibrationRegion region)
    {
        if (!Suits(region))
        {
            throw new Advice("no-calibration", "Give the maps, or sample the centre fully.").ToInvalidInput(
                $"There is no calibration region: coil maps need a fully sampled centre of at least {LeastSide}×" +
                $"{LeastSide}, and this one is {region.Height}×{region.Width}.");
        }

        // Many coils pin the maps down with a smaller kernel, and the cost grows with its sixth power.
        _coils = region.Coils;
        int side = _coils < 8 ? 6 : 5;
        (_kernelHeight, _kernelWidth) = (Math.Min(side, region.Height / 2), Math.Min(side, region.Width / 2));
        int across = region.Width - _kernelWidth + 1;
        _patches = (region.Height - _kernelHeight + 1) * across;
        _subspace = new(ComplexMatrices.Gram(Patches(region, across)));

        int rank = Math.Min(_patches, Length);
        Noise = Math.Sqrt(Math.Max(0, _subspace.Values[rank / 2]) / (2 * Math.Max(_patches, Length)));
    }

    /// <summary>The noise level by the median singular value. It is too high where signal reaches that far.</summary>
    public double Noise { get; }

    private int Taps => _kernelHeight * _kernelWidth;

    private int Length => _coils * Taps;

    public static bool Suits(CalibrationRegion region) => Math.Min(region.Height, region.Width) >= LeastSide;

    /// <summary>
    /// Sets × coils × height × width. At each pixel, a set has length 1, or 0 where there is no signal.
    /// </summary>
    /// <param name="blurred">The coils' images at low resolution.</param>
    /// <param name="noise">The noise level of the region.</param>
    /// <param name="sets">The number of sets, or null to decide it from the data.</param>
    public NdArray<float> Maps(NdArray<float> blurred, double noise, int? sets)
    {
        double noiseEdge = noise * Math.Sqrt(2) * (Math.Sqrt(_patches) + Math.Sqrt(Length));
        double least = Math.Max(LeastSingularValue * Math.Sqrt(_subspace.Values[0]), noiseEdge);
        int rank = Math.Max(1, _subspace.Values.Count(value => value > least * least));
        NdArray<double> projection = ComplexMatrices.Gram(ComplexMatrices.Adjoint(_subspace.Rows, rank));

        var pixels = new EspiritPixels(Convolution(projection), blurred);
        if ((sets ?? (pixels.SecondShare > LeastFoldedShare ? 2 : 1)) == 2)
        {
            return pixels.Maps;
        }

        var first = new NdArray<float>(new([1, .. blurred.Shape.Sizes]), isComplex: true);
        ComplexPlanes<float>.Of(pixels.Maps.Values, 0, blurred.Shape.Count)
            .CopyTo(ComplexPlanes<float>.Of(first.Values));
        return first;
    }

    /// <summary>The calibration matrix, with a row for each coil and tap, and a column for each patch.</summary>
    private NdArray<double> Patches(CalibrationRegion region, int across)
    {
        NdArray<double> patches = ComplexMatrices.Zeros(Length, _patches);
        for (int row = 0; row < 2 * Length; row++)
        {
            (int plane, int tap) = Math.DivRem(row, Taps);
            int corner = (((plane * region.Height) + (tap / _kernelWidth)) * region.Width) + (tap % _kernelWidth);
            for (int line = 0; line < _patches / across; line++)
            {
                region.Values.Values.Slice(corner + (line * region.Width), across)
                    .CopyTo(patches.Values[((row * _patches) + (line * across))..]);
            }
        }

        return patches;
    }

    /// <summary>
    /// The mean of the projections of all patches that hold a sample is a convolution. This gives its kernel, as
    /// shifts down × pairs of coils in the lower triangle × shifts across.
    /// </summary>
    private NdArray<double> Convolution(NdArray<double> projection)
    {
        int pairs = _coils * (_coils + 1) / 2, shifts = (2 * _kernelWidth) - 1;
        NdArray<double> kernel = ComplexMatrices.Zeros((2 * _kernelHeight) - 1, pairs, shifts);
        for (int row = 0; row < Length; row++)
        {
            (int coil, int tap) = Math.DivRem(row, Taps);
            for (int column = 0; column < (coil + 1) * Taps; column++)
            {
                (int otherCoil, int otherTap) = Math.DivRem(column, Taps);
                int down = (tap / _kernelWidth) - (otherTap / _kernelWidth) + _kernelHeight - 1;
                int across = (tap % _kernelWidth) - (otherTap % _kernelWidth) + _kernelWidth - 1;
                int index = (((down * pairs) + (coil * (coil + 1) / 2) + otherCoil) * shifts) + across;
                Complex term = projection.At((row * Length) + column) / Taps;
                kernel.Set(index, kernel.At(index) + term);
            }
        }

        return kernel;
    }
}
