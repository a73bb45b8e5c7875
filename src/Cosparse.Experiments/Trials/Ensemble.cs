using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;

namespace Cosparse.Experiments;

/// <summary>
/// The random problems of Section 6.1 of Nam et al.: one tight frame Ω for all, and for each a Gaussian M and an
/// ℓ-cosparse signal, measured without noise.
/// </summary>
internal sealed class Ensemble
{
    // A trial holds about ten matrices of Ω's size, on every thread.
    private const int MostEntries = 1 << 24;

    private readonly LinearOperator<double> _analysis;

    /// <param name="length">d.</param>
    /// <param name="redundancy">σ = p/d.</param>
    /// <param name="seed">Selects Ω and every problem.</param>
    public Ensemble(int length, double redundancy, int seed)
    {
        double rows = Math.Round(redundancy * length, MidpointRounding.AwayFromZero);
        if (rows * length > MostEntries)
        {
            throw new InvalidInputException(
                $"An analysis operator of {rows}×{length} is too large. It may have up to {MostEntries} entries.");
        }

        (Length, Rows, Seed) = (length, (int)rows, seed);
        _analysis = TightFrame.Random<double>(Rows, length, seed);
    }

    /// <summary>d.</summary>
    public int Length { get; }

    /// <summary>p.</summary>
    public int Rows { get; }

    public int Seed { get; }

    /// <summary>The relative error below which a trial counts as recovered.</summary>
    public double Tolerance { get; init; } = Instance.ExactError;

    /// <summary>m = δd and ℓ = d − ρm, rounded so that there is a measurement and a signal other than zero.</summary>
    public (int Measurements, int Cosparsity) SizesAt(double delta, double rho)
    {
        int measurements = Whole(delta * Length);
        return (measurements, Length - Whole(rho * measurements));

        // The nudge keeps a half a half, however the product was rounded.
        static int Whole(double count) => Math.Max(1, (int)(count + 0.5 + 1e-9));
    }

    /// <summary>One problem. It depends on the seed and these numbers alone, and threads may draw at once.</summary>
    public Instance Draw(int measurements, int cosparsity, int repetition)
    {
        SeededRandom random = new SeededRandom(Seed).Fork(measurements).Fork(cosparsity).Fork(repetition);
        NdArray<double> truth = CosparseModel.Draw(_analysis, cosparsity, random.Next(int.MaxValue)).Signal;
        var matrix = new Matrix<double>(measurements, Length);
        for (int row = 0; row < measurements; row++)
        {
            random.FillGaussian(matrix.Row(row));
        }

        var measurement = new DenseMatrix<double>(matrix, truth.Shape);
        return new(
            new(measurement, _analysis, measurement.Apply(truth)) { Noise = 0 },
            truth,
            cosparsity,
            random.Next(int.MaxValue));
    }
}
