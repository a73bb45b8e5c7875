using Cosparse.Solvers;

namespace Cosparse.Experiments;

/// <summary>What ICDE's threshold β does to its rate of recovery and its number of iterations.</summary>
internal sealed class SongBeta() : Experiment("song-beta", "Song et al., Figures 3 to 6: the threshold β")
{
    private const int Length = 200;
    private const int Cosparsity = 180;

    public override bool IsSweeps => true;

    public override Reproduction Run(RunContext context)
    {
        (int step, int trials) = context.IsFull ? (10, 100) : (20, 10);
        double[] betas = context.IsFull ? [0.5, 0.6, 0.7, 0.8, 0.9] : [0.5, 0.7, 0.9];
        int[] measurements = [.. Enumerable.Range(0, (100 / step) + 1).Select(i => 40 + (i * step))];
        List<Comparison> comparisons = [];
        List<Exhibit> exhibits = [];
        foreach (Penalty penalty in Enum.GetValues<Penalty>())
        {
            Contender[] sweep =
                Array.ConvertAll(betas, beta => Contender.Icde(penalty, beta) with { Name = $"β = {beta}" });
            (Contender[] Others, string Claim) rivals = penalty == Penalty.L1
                ? ([Contender.L1], "β = 0.5 > ℓ1")
                : ([Contender.GapAt(betas[^1]), Contender.Asp], "GAP ≈ β = 0.9 > ASP");
            foreach (double sigma in SongTrials.Redundancies)
            {
                Contender[] all = [.. sweep, .. rivals.Others];
                Cell[] cells = [.. from each in all from m in measurements select new Cell(each, (m, Cosparsity))];
                var run = new Sweep(SongTrials.Ensemble(Length, sigma, context.Seed), cells, trials);
                Tally[][] tallies = [.. run.Complete(context).Chunk(measurements.Length)];
                Curve[] rates = Curves(all, tally => tally.Rate), steps = Curves(sweep, tally => tally.MeanIterations);

                string name = $"ICDE-{penalty}, σ = {sigma}";
                var shares = Ranking.OfShares(rates.Select(curve => curve.Score));
                comparisons.AddRange(
                    shares.Against($"{name}: share recovered", "β = 0.9 > β = 0.5"),
                    shares.Against($"{name}: share recovered", rivals.Claim),
                    new Ranking(steps.Select(curve => curve.Score), "0.0")
                        .Against($"{name}: iterations", "β = 0.9 > β = 0.7 > β = 0.5"));
                exhibits.AddRange(
                    new Chart($"{name}: recovery", "measurements", "share recovered", rates) { Range = (0, 1) },
                    new Chart($"{name}: iterations", "measurements", "mean iterations", steps));

                Curve[] Curves(Contender[] shown, Func<Tally, double> read) =>
                    [.. shown.Zip(tallies, (each, row) => Curve.Of(each.Name, measurements, row.Select(read)))];
            }
        }

        string setting = $"d = {Length}, ℓ = {Cosparsity}; m from 40 to 140 in steps of {step}; {trials} trials";
        return new(setting, comparisons, exhibits) { Columns = 2 };
    }
}
