using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>
/// Mixes a scan's coils into virtual ones: dead coils are left out, the noise is made white at the same mean level,
/// and the strongest principal components are kept.
/// </summary>
internal sealed class VirtualCoils
{
    // Up to this many coils are cheap, and past the most, more add little to what the others resolve.
    private const int Few = 8, Most = 16;

    // The share of the signal's energy that compression may lose.
    private const double Loss = 1e-3;

    // A component this much weaker than the strongest is rounding error.
    private const double Negligible = 1e-12;

    // Whitening lifts no direction by more than the root of the inverse of this.
    private const double LeastNoiseShare = 1e-3;

    private readonly NdArray<double> _mixing;
    private readonly NdArray<double>? _unmixing;

    public VirtualCoils(NdArray<double> samples, bool[] dead, NdArray? noiseSamples, int? most, Action<Notice> warn)
    {
        int coils = dead.Length;
        int[] live = [.. Enumerable.Range(0, coils).Where(coil => !dead[coil])];
        NdArray<double> whitening = ComplexMatrices.Create(live.Length, coils, (i, coil) => live[i] == coil ? 1 : 0);
        NdArray<double>? colouring = null;
        if (noiseSamples is not null && NoiseOf(noiseSamples, whitening, warn) is { } noise)
        {
            double mean = noise.Values.Average();
            double[] levels =
                Array.ConvertAll(noise.Values, value => Math.Sqrt(Math.Max(value / mean, LeastNoiseShare)));
            int n = live.Length;
            whitening = ComplexMatrices.Multiply(
                ComplexMatrices.Create(n, n, (i, j) => noise.Rows.At((i * n) + j) / levels[i]), whitening);
            colouring = ComplexMatrices.Create(n, n, (i, j) => i == j ? levels[i] : 0);
        }

        var components = new HermitianEigen(ComplexMatrices.Multiply(
            ComplexMatrices.Multiply(whitening, ComplexMatrices.Gram(samples)),
            ComplexMatrices.Adjoint(whitening, live.Length)));
        int useful = components.Values.Count(value => value > Negligible * components.Values[0]);
        Count = Math.Min(useful, most ?? Math.Clamp(Needed(components.Values), Few, Most));

        NdArray<double> basis = ComplexMatrices.Adjoint(components.Rows, Count);
        _mixing = ComplexMatrices.Multiply(ComplexMatrices.Adjoint(basis, live.Length), whitening);
        _unmixing = colouring is null ? null : ComplexMatrices.Multiply(colouring, basis);
    }

    public int Count { get; }

    public bool IsWhitened => _unmixing is not null;

    /// <summary>Turns an array whose first axis is the scan's coils into one of virtual coils.</summary>
    public NdArray<double> Mix(NdArray<double> values) => ComplexMatrices.Multiply(_mixing, values);

    /// <summary>Undoes the whitening, but for a rotation, which leaves a root sum of squares as it is.</summary>
    public NdArray<double> Unmix(NdArray<double> values) =>
        _unmixing is null ? values : ComplexMatrices.Multiply(_unmixing, values);

    /// <summary>The weakest component stands for the noise, which every one holds.</summary>
    private static int Needed(double[] energies)
    {
        double total = energies.Sum() - (energies.Length * energies[^1]), lost = 0;
        int count = energies.Length;
        while (count > 1 && (lost += energies[count - 1] - energies[^1]) <= Loss * total)
        {
            count--;
        }

        return count;
    }

    private static HermitianEigen? NoiseOf(NdArray noiseSamples, NdArray<double> choice, Action<Notice> warn)
    {
        (int live, int coils) = (choice.Shape[0], choice.Shape[1]);
        Shape shape = noiseSamples.Shape;
        if (shape.Rank < 2 || shape[0] != coils)
        {
            throw new InvalidInputException($"The noise samples must be {coils} coils × samples, not {shape}.");
        }

        double[] values = new Space(shape, true).VectorOf<double>(LinearOperator.Finite<double>(noiseSamples, "noise"));
        double largest = Vectors<double>.MaxAbs(values);
        if (largest == 0 || live == 1)
        {
            return null;
        }

        if (shape.Count / coils < 4 * live)
        {
            warn(new(
                "noise-samples-ignored",
                $"{shape.Count / coils} samples of noise are too few to whiten {live} coils, and were not used."));
            return null;
        }

        Vectors<double>.Scale(1 / largest, values, values);
        var noise = new HermitianEigen(
            ComplexMatrices.Gram(ComplexMatrices.Multiply(choice, new(shape, values, true))));
        return noise.Values[0] > 0 ? noise : null;
    }
}
