using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>
/// The jumps of the piecewise-constant series that is nearest to a given one. A segment's mean explains sum²/length
/// of its energy, so the best k jumps before an entry are the best k − 1 before some earlier one, plus that segment.
/// </summary>
internal sealed class OptimalSegmentation : CosupportSelection
{
    private const double MostSteps = 1e11;
    private const double MostEntries = 1e8;

    public override void Choose(
        ReadOnlySpan<double> signal, ReadOnlySpan<double> magnitudes, int cosparsity, Span<bool> cosupport)
    {
        int length = magnitudes.Length + 1, jumps = magnitudes.Length - cosparsity;
        RequireSeries(signal, magnitudes, jumps);
        var sums = new Sums(signal, length);

        // explained[k][end] is the most that k jumps explain of the entries before `end`.
        double[][] explained = new double[jumps + 1][];
        explained[0] = [0, .. Enumerable.Range(1, length).Select(end => sums.Explained(0, end))];
        for (int k = 1; k <= jumps; k++)
        {
            explained[k] = new double[length + 1];
            Workers.Run(new Layer(sums, explained[k - 1], explained[k], k), Layer.Blocks, Elementwise.IsWorthThreads(
                (long)length * length / 16));
        }

        cosupport.Fill(true);
        for (int k = jumps, end = length; k > 0; k--)
        {
            end = Enumerable.Range(k, end - k).MaxBy(start => explained[k - 1][start] + sums.Explained(start, end));
            cosupport[end - 1] = false;
        }
    }

    private static void RequireSeries(ReadOnlySpan<double> signal, ReadOnlySpan<double> magnitudes, int jumps)
    {
        int length = magnitudes.Length + 1;
        double[] steps = new double[magnitudes.Length];
        bool isSeries = signal.Length == length || signal.Length == 2 * length;
        for (int i = 0; isSeries && i < steps.Length; i++)
        {
            steps[i] = double.Hypot(
                signal[i + 1] - signal[i], signal.Length > length ? signal[length + i + 1] - signal[length + i] : 0);
        }

        double product = Vectors<double>.Norm(steps) * Vectors<double>.Norm(magnitudes);
        if (!isSeries || Vectors<double>.Dot(steps, magnitudes) < (1 - 1e-4) * product)
        {
            throw new InvalidInputException(
                "The optimal selection needs the differences of a series as the analysis operator.");
        }

        if (jumps * (double)length * length / 2 > MostSteps || (double)jumps * length > MostEntries)
        {
            throw new InvalidInputException(
                $"The optimal selection of {jumps} jumps among {length} entries would take too long. " +
                $"Use thresholding.");
        }
    }

    /// <summary>Running sums of each plane, taken about its mean so that an offset costs no digits.</summary>
    private sealed class Sums
    {
        public Sums(ReadOnlySpan<double> signal, int length)
        {
            (Real, Imaginary) = (Running(signal[..length], length), Running(signal[length..], length));
            Reciprocals = [.. Enumerable.Range(0, length).Select(i => 1.0 / (length - i))];
        }

        public double[] Real { get; }

        public double[] Imaginary { get; }

        /// <summary>1/length down to 1/1, so that a run of starts meets its reciprocals in order.</summary>
        public double[] Reciprocals { get; }

        public double Explained(int start, int end) =>
            (Math.Pow(Real[end] - Real[start], 2) + Math.Pow(Imaginary[end] - Imaginary[start], 2)) / (end - start);

        private static double[] Running(ReadOnlySpan<double> plane, int length)
        {
            double[] sums = new double[length + 1];
            double mean = plane.IsEmpty ? 0 : plane.ToArray().Average();
            for (int i = 0; i < plane.Length; i++)
            {
                sums[i + 1] = sums[i] + (plane[i] - mean);
            }

            return sums;
        }
    }

    private readonly struct Layer(Sums sums, double[] before, double[] result, int jumps) : IJob
    {
        public const int Blocks = 16;

        public void Run(int block)
        {
            for (int end = jumps + 1 + block; end < result.Length; end += Blocks)
            {
                result[end] = Elementwise.Max<double, LastSegment>(end - jumps, new(sums, before, jumps, end));
            }
        }
    }

    private readonly ref struct LastSegment(Sums sums, double[] before, int first, int end) : IStep<double>
    {
        private readonly ref double _before = ref before[first];
        private readonly ref double _real = ref sums.Real[first];
        private readonly ref double _imaginary = ref sums.Imaginary[first];
        private readonly ref double _reciprocals = ref sums.Reciprocals[^(end - first)];
        private readonly double _realAtEnd = sums.Real[end];
        private readonly double _imaginaryAtEnd = sums.Imaginary[end];

        [MethodImpl(Kernel.Inline)]
        TV IStep<double>.At<TV>(nint i)
        {
            TV real = TV.Create(_realAtEnd) - TV.Load(in _real, i),
                imaginary = TV.Create(_imaginaryAtEnd) - TV.Load(in _imaginary, i);
            return TV.MultiplyAdd(
                TV.MultiplyAdd(real, real, imaginary * imaginary), TV.Load(in _reciprocals, i), TV.Load(in _before, i));
        }
    }
}
