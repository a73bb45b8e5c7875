namespace Cosparse.Experiments;

/// <summary>The ρ at which the rate of recovery falls through 50%.</summary>
internal static class Transition
{
    private const double Half = 0.5;

    /// <summary>The values of δ or ρ on a grid: 1/N, 2/N, …, 1.</summary>
    public static double[] Axis(int grid) => [.. Enumerable.Range(1, grid).Select(step => (double)step / grid)];

    /// <summary>The first crossing in the rates along an <see cref="Axis"/>; 0 or 1 if it is off an end.</summary>
    public static double Of(double[] rates) =>
        Before(Array.FindIndex(rates, rate => rate < Half) is >= 0 and int failed ? failed : rates.Length, rates);

    /// <summary>
    /// Each solver's curve over δ, by bisection in ρ. It tries only a few cells of each column of a diagram, and gives
    /// that diagram's curve wherever the rates cross 50% once.
    /// </summary>
    public static Curve[] Search(
        RunContext context, Ensemble ensemble, IReadOnlyList<Contender> contenders, int grid, int repetitions)
    {
        double[] axis = Axis(grid);
        Bracket[][] columns =
            [.. contenders.Select(contender => Array.ConvertAll(axis, delta => new Bracket(contender, delta, grid)))];
        while (columns.SelectMany(each => each).Where(bracket => bracket.IsOpen).ToArray() is [_, ..] open)
        {
            Cell[] cells = Array.ConvertAll(
                open, bracket => new Cell(bracket.Contender, ensemble.SizesAt(bracket.Delta, axis[bracket.Middle])));
            var sweep = new Sweep(ensemble, cells, repetitions);
            foreach ((Bracket bracket, Tally tally) in open.Zip(sweep.Complete(context)))
            {
                bracket.Narrow(tally.Rate);
            }
        }

        return Array.ConvertAll(
            columns, brackets => new Curve(brackets[0].Contender.Name, axis, [.. brackets.Select(each => each.Rho)]));
    }

    public static Chart ChartOf(string title, IReadOnlyList<Curve> curves) =>
        new(title, RateMap.DeltaLabel, RateMap.RhoLabel, curves) { Range = (0, 1) };

    // Interpolates between the first cell that fails and the one before it.
    private static double Before(int failed, double[] rates) =>
        failed == 0 ? 0
        : failed == rates.Length ? 1
        : (failed + ((rates[failed - 1] - Half) / (rates[failed - 1] - rates[failed]))) / rates.Length;

    private sealed class Bracket(Contender contender, double delta, int grid)
    {
        private readonly double[] _rates = new double[grid];
        private int _passed = -1;
        private int _failed = grid;

        public Contender Contender => contender;

        public double Delta => delta;

        public bool IsOpen => _failed - _passed > 1;

        public int Middle => (_passed + _failed) / 2;

        public double Rho => Before(_failed, _rates);

        public void Narrow(double rate)
        {
            _rates[Middle] = rate;
            (_passed, _failed) = rate < Half ? (_passed, Middle) : (Middle, _failed);
        }
    }
}
