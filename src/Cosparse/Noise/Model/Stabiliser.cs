using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Noise;

/// <summary>
/// The variance-stabilising transform t = ∫ dv / σ(v), after which noise has the same level at every brightness. For
/// photon noise it is the generalised Anscombe transform (Murtagh, Starck and Bijaoui, "Image restoration with noise
/// suppression using a multiresolution support").
/// </summary>
internal sealed class Stabiliser
{
    // Anscombe's constant, in photons.
    private const double Shift = 3.0 / 8;

    // Piece 0 lies below the first knot, and piece k + 1 starts at knot k.
    private readonly Piece[] _pieces;

    /// <param name="curve">The noise, whose variance is above zero unless it has a gain.</param>
    /// <param name="level">The level that the noise is to have.</param>
    /// <param name="centre">The brightness that becomes zero.</param>
    public Stabiliser(NoiseCurve curve, double level, double centre)
    {
        curve = curve.Scaled(1, Shift * curve.Gain * curve.Gain).Scaled(1 / (level * level));
        _pieces = new Piece[curve.Brightness.Length + 1];
        _pieces[0] = new(curve.Brightness[0], 0, Math.Sqrt(curve.Variance[0]), 0);
        for (int knot = 0; knot < curve.Brightness.Length; knot++)
        {
            double start = curve.Brightness[knot];
            _pieces[knot + 1] =
                new(start, _pieces[knot].Forward(start), Math.Sqrt(curve.Variance[knot]), curve.SlopeAfter(knot));
        }

        double zero = Forward(centre);
        _pieces = Array.ConvertAll(_pieces, piece => piece with { Image = piece.Image - zero });
    }

    [MethodImpl(Kernel.Inline)]
    public double Forward(double value)
    {
        int at = 0;
        for (int next = 1; next < _pieces.Length; next++)
        {
            at += value > _pieces[next].Start ? 1 : 0;
        }

        return _pieces[at].Forward(value);
    }

    [MethodImpl(Kernel.Hot)]
    public void Forward(Span<float> values)
    {
        foreach (ref float value in values)
        {
            value = (float)Forward(value);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private ref readonly Piece PieceOf(double image)
    {
        int at = 0;
        for (int next = 1; next < _pieces.Length; next++)
        {
            at += image > _pieces[next].Image ? 1 : 0;
        }

        return ref _pieces[at];
    }

    /// <summary>
    /// The mean brightness that a denoised value stands for. The transform is curved, so the plain inverse of a mean
    /// misses the mean by Jensen's gap. That is measured on the picture's own residuals, which needs no assumption on
    /// how the noise is distributed (Duan, "Smearing estimate: a nonparametric retransformation method").
    /// </summary>
    internal sealed class Inverse
    {
        private const int Knots = 32, Caution = 4;

        private readonly Stabiliser _transform;
        private readonly Regressogram _gaps;
        private readonly double _least;

        /// <param name="transform">What is to be undone.</param>
        /// <param name="denoised">Some transformed pixels without their noise.</param>
        /// <param name="noisy">The same pixels as they were measured.</param>
        [MethodImpl(Kernel.Hot)]
        public Inverse(Stabiliser transform, float[] denoised, float[] noisy)
        {
            (_transform, _least) = (transform, denoised.Length == 0 ? 0 : denoised.Min());

            // The gap changes fastest in the dark, so the knots are even in the root.
            _gaps = new(0, denoised.Length == 0 ? 0 : Math.Sqrt(denoised.Max() - _least), Knots, Caution);
            for (int i = 0; i < denoised.Length; i++)
            {
                ref readonly Piece piece = ref transform.PieceOf(denoised[i]);
                double residual = transform.Forward(noisy[i]) - denoised[i];
                _gaps.Add(
                    Math.Sqrt(denoised[i] - _least),
                    noisy[i] - piece.ValueOf(denoised[i]) - (piece.DeviationAt(denoised[i]) * residual));
            }
        }

        [MethodImpl(Kernel.Inline)]
        public double At(double image) =>
            _transform.PieceOf(image).ValueOf(image) + _gaps.At(Math.Sqrt(Math.Max(image - _least, 0)));
    }

    /// <summary>Where the variance is Deviation² + Slope·(v − Start), and Start becomes Image.</summary>
    private readonly record struct Piece(double Start, double Image, double Deviation, double Slope)
    {
        [MethodImpl(Kernel.Inline)]
        public double Forward(double value)
        {
            double variance = Math.Max((Deviation * Deviation) + (Slope * (value - Start)), 0);
            return Image + (2 * (value - Start) / (Deviation + Math.Sqrt(variance)));
        }

        [MethodImpl(Kernel.Inline)]
        public double ValueOf(double image) => Start + ((image - Image) * (Deviation + (Slope * (image - Image) / 4)));

        [MethodImpl(Kernel.Inline)]
        public double DeviationAt(double image) => Deviation + (Slope * (image - Image) / 2);
    }
}
