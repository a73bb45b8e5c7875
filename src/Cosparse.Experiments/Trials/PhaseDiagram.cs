namespace Cosparse.Experiments;

/// <summary>The share of signals that each of some solvers recovers, over δ = m/d and ρ = (d − ℓ)/m.</summary>
internal sealed class PhaseDiagram
{
    private readonly Ensemble _ensemble;
    private readonly double[] _axis;

    /// <param name="ensemble">The problems, which are the same for every solver.</param>
    /// <param name="contenders">The solvers.</param>
    /// <param name="grid">The number of values of δ, and of ρ.</param>
    /// <param name="repetitions">The trials in each cell.</param>
    public PhaseDiagram(Ensemble ensemble, IReadOnlyList<Contender> contenders, int grid, int repetitions)
    {
        Sweep.RequireSize((double)grid * grid * contenders.Count * repetitions);
        (_ensemble, _axis, Contenders) = (ensemble, Transition.Axis(grid), contenders);
        IEnumerable<Cell> cells =
            from delta in _axis
            from rho in _axis
            from contender in contenders
            select new Cell(contender, ensemble.SizesAt(delta, rho));
        Sweep = new(ensemble, [.. cells], repetitions);
    }

    public IReadOnlyList<Contender> Contenders { get; }

    /// <summary>The trials, which must be complete before the results are read.</summary>
    public Sweep Sweep { get; }

    /// <summary>A diagram with all its trials run.</summary>
    public static PhaseDiagram Run(
        RunContext context, Ensemble ensemble, IReadOnlyList<Contender> contenders, int grid, int repetitions)
    {
        var diagram = new PhaseDiagram(ensemble, contenders, grid, repetitions);
        diagram.Sweep.Complete(context);
        return diagram;
    }

    /// <summary>Throws at once what a solver that refuses these problems would throw in the midst of the run.</summary>
    public void CheckSolvers(CancellationToken cancellation)
    {
        for (int solver = 0; solver < Contenders.Count; solver++)
        {
            Sweep.Run(solver, cancellation);
        }
    }

    /// <summary>The rates of one solver, with its 50% curve.</summary>
    public RateMap MapOf(int solver)
    {
        double[][] rates = [.. _axis.Select((_, i) => _axis.Select((_, j) => TallyAt(solver, i, j).Rate).ToArray())];
        string name = Contenders[solver].Name;
        return new(name, rates, new(name, _axis, Array.ConvertAll(rates, Transition.Of)));
    }

    public RateMap[] Maps() => [.. Contenders.Select((_, solver) => MapOf(solver))];

    public Table ToTable() => new(
        ["solver", "redundancy", "delta", "rho", "measurements", "cosparsity", "trials", "recovered", "iterations"],
        [
            .. from solver in Enumerable.Range(0, Contenders.Count)
               from i in Enumerable.Range(0, _axis.Length)
               from j in Enumerable.Range(0, _axis.Length)
               select RowAt(solver, i, j),
        ]);

    private object[] RowAt(int solver, int i, int j)
    {
        (int measurements, int cosparsity) = _ensemble.SizesAt(_axis[i], _axis[j]);
        Tally tally = TallyAt(solver, i, j);
        return
        [
            Contenders[solver].Name, (double)_ensemble.Rows / _ensemble.Length, _axis[i], _axis[j],
            measurements, cosparsity, tally.Trials, tally.Recovered, tally.MeanIterations,
        ];
    }

    private Tally TallyAt(int solver, int i, int j) =>
        Sweep.Tallies[(((i * _axis.Length) + j) * Contenders.Count) + solver];
}
