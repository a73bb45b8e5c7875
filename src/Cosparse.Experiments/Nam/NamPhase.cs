namespace Cosparse.Experiments;

/// <summary>Phase diagrams of GAP and analysis ℓ1 under frames of three redundancies.</summary>
internal sealed class NamPhase() : Experiment("nam-phase", "Nam et al., Figure 6: phase diagrams of GAP and ℓ1")
{
    private static readonly double[] Redundancies = [1, 1.2, 2];

    public override bool IsSweeps => true;

    public override Reproduction Run(RunContext context)
    {
        (int length, int grid, int trials) = context.IsFull ? (200, 20, 50) : (100, 10, 10);
        PhaseDiagram[] diagrams = Array.ConvertAll(Redundancies, sigma =>
            PhaseDiagram.Run(context, new(length, sigma, context.Seed), [Contender.Gap, Contender.L1], grid, trials));
        (string Name, RateMap Gap, RateMap L1)[] columns =
            [.. Redundancies.Zip(diagrams, (sigma, diagram) => ($"σ = {sigma}", diagram.MapOf(0), diagram.MapOf(1)))];
        var leads = Ranking.OfShares(columns.Select(each => (each.Name, each.Gap.MeanRate - each.L1.MeanRate)));
        return new(
            $"d = {length}; {grid}×{grid} cells of {trials} trials",
            [
                .. columns.Select(each => Ranking
                    .OfShares([(each.Gap.Title, each.Gap.MeanRate), (each.L1.Title, each.L1.MeanRate)])
                    .Against($"share recovered at {each.Name}", "GAP > ℓ1")),
                leads.Against("GAP's lead", "σ = 1.2 > σ = 1"),
                leads.Against("GAP's lead", "σ = 2 > σ = 1"),
                new Ranking(columns.Select(each => (each.Name, Threshold(each.Gap))), "0.00")
                    .Against("least δ at which GAP recovers", "σ = 2 > σ = 1.2 > σ = 1"),
            ],
            [
                .. columns.Select(each => each.Gap with { Title = $"GAP, {each.Name}" }),
                .. columns.Select(each => each.L1 with { Title = $"ℓ1, {each.Name}" }),
            ])
        {
            Data = diagrams.Select(diagram => diagram.ToTable())
                .Aggregate((all, next) => all with { Rows = [.. all.Rows, .. next.Rows] }),
        };
    }

    private static double Threshold(RateMap map) =>
        map.Transition.X.Where((_, i) => map.Transition.Y[i] > 0).FirstOrDefault(1);
}
