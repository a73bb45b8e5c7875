using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Values at rising times, none of them missing.</summary>
internal readonly record struct Points(double[] Times, double[] Values)
{
    public int Count => Values.Length;
}

/// <summary>A user's series, in units in which a usual value and a usual step of time are near 1.</summary>
internal sealed class MeasuredSeries
{
    /// <summary>Squares of this, and sums of them, are still finite.</summary>
    private const double Largest = 1e100;

    public MeasuredSeries(ReadOnlySpan<double> values, ReadOnlySpan<double> times)
    {
        if (!times.IsEmpty && times.Length != values.Length)
        {
            throw new InvalidInputException($"There are {times.Length} times for {values.Length} values.");
        }

        Step = times.Length > 1 ? UsualStep(times) : 1;
        Times = new double[values.Length];
        int[] rows = new int[values.Length];
        int count = 0;
        for (int row = 0; row < values.Length; row++)
        {
            Times[row] = times.IsEmpty ? row : (times[row] - times[0]) / Step;
            rows[count] = row;
            count += double.IsFinite(values[row]) ? 1 : 0;
        }

        Rows = count == 0 ? throw new InvalidInputException("The series has no known value.")
            : count == rows.Length ? rows
            : rows[..count];
        double[] known = new double[count];
        for (int i = 0; i < count; i++)
        {
            known[i] = values[rows[i]];
        }

        Scale = ScaleOf(known);
        for (int i = 0; i < count; i++)
        {
            known[i] = Math.Clamp(known[i] / Scale, -Largest, Largest);
        }

        Known = new(count == Length ? Times : Array.ConvertAll(Rows, row => Times[row]), known);
    }

    public int Length => Times.Length;

    /// <summary>The time of every row, in steps since the first.</summary>
    public double[] Times { get; }

    public Points Known { get; }

    /// <summary>The row of each known point.</summary>
    public int[] Rows { get; }

    /// <summary>The unit of the values: a power of two, so that scaling loses nothing.</summary>
    public double Scale { get; }

    /// <summary>The unit of the times.</summary>
    public double Step { get; }

    /// <summary>
    /// The step of a regular clock at which each known point falls, so that a season keeps its phase where rows are
    /// absent. If the times follow no such clock, the rows serve.
    /// </summary>
    public int[] Beats()
    {
        int[] beats = Times[^1] < 4.0 * Length ? Array.ConvertAll(Known.Times, time => (int)Math.Round(time)) : Rows;
        for (int i = 1; i < beats.Length; i++)
        {
            if (beats[i] == beats[i - 1] || Math.Abs(beats[i] - Known.Times[i]) > 0.25)
            {
                return Rows;
            }
        }

        return beats;
    }

    /// <summary>‖y − x‖ over the known values, for an x at every row. Both are in the user's units.</summary>
    public double DistanceFrom(double[] x)
    {
        double squares = 0;
        for (int i = 0; i < Rows.Length; i++)
        {
            double error = Known.Values[i] - (x[Rows[i]] / Scale);
            squares += error * error;
        }

        return Math.Sqrt(squares) * Scale;
    }

    private static double ScaleOf(double[] values)
    {
        double usual = Quantiles.Median(values.Length, i => Math.Abs(values[i]));
        usual = usual > 0 ? usual : values.Max(Math.Abs);
        return usual > 0 ? Math.ScaleB(1, Math.ILogB(usual)) : 1;
    }

    private static double UsualStep(ReadOnlySpan<double> times)
    {
        double[] steps = new double[times.Length - 1];
        for (int i = 0; i < steps.Length; i++)
        {
            steps[i] = times[i + 1] - times[i];
            if (steps[i] is not (> 0 and <= double.MaxValue))
            {
                throw new InvalidInputException(
                    $"The times must be finite and rise, but that of row {i + 1} does not.");
            }
        }

        return Quantiles.Median(steps.Length, i => steps[i]);
    }
}
