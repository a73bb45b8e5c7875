using Cosparse.Solvers;

namespace Cosparse.Experiments;

/// <summary>ICDE-L2 beside GAP and ASP on the phantom, under differences in four directions.</summary>
internal sealed class SongLines() : Experiment("song-lines", "Song et al., Figure 8: PSNR against radial lines")
{
    private const int Side = 256;
    private const int Enough = 15;
    private const int Many = 18;
    private const double Beta = 0.5;

    // The paper does not give its noise level. This is that of Giryes and Elad, whose experiment it repeats.
    private const double SignalToNoise = 20;

    private static readonly Contender[] Contenders =
        [Contender.Icde(Penalty.L2, Beta), Contender.GapAt(Beta), Contender.Rasp with { Name = "ASP" }];

    public override Reproduction Run(RunContext context)
    {
        int[] lines = context.IsFull ? [.. Enumerable.Range(12, 11)] : [12, Enough, 22];
        Curve[] clean = Sweep(context, lines, double.PositiveInfinity);

        // The quick setting leaves out the fewest noisy lines, which take longest.
        Curve[] noisy = Sweep(context, context.IsFull ? lines : lines[1..], SignalToNoise);
        double reached = clean[0].Y[Array.IndexOf(lines, Enough)..].Min();

        // The paper has ICDE-L2 ahead unless the lines are few.
        var ranking = new Ranking(
            noisy.Select(curve => (curve.Name, curve.Y.Where((_, i) => curve.X[i] >= Many).Average())), "0.0");
        return new(
            $"{Side}×{Side}; symmetric lines: {string.Join(", ", lines)}; β = {Beta}; ASP relaxed; " +
                $"‖Mx‖/‖e‖ = {SignalToNoise}; PSNR clipped at {LineSweep.Ceiling} dB",
            [
                Comparison.Count($"samples on {Enough} lines", 3782, Scan(Enough).Samples),
                Comparison.Number($"ICDE-L2 from {Enough} lines up, dB", "about 100", reached, "0.0", reached >= 100),
                .. Contenders[1..].Select(rival =>
                    ranking.Against($"mean from {Many} noisy lines up, dB", $"ICDE-L2 > {rival.Name}") with
                    {
                        Reason = "The paper gives neither its noise level, nor its β, nor the settings of its ASP.",
                    }),
            ],
            [
                new Chart("Without noise", "lines", "PSNR, dB", clean),
                new Chart("With noise", "lines", "PSNR, dB", noisy),
            ]);
    }

    private static RadialScan Scan(int lines) => new(Side, lines, IsSymmetric: true) { HasDiagonals = true };

    private static Curve[] Sweep(RunContext context, int[] lines, double signalToNoise)
    {
        return LineSweep.Run(context, lines, Array.ConvertAll(Contenders, MethodOf));

        LineSweep.Method MethodOf(Contender contender) => new(
            contender.Name,
            count => (Scan(count) with { SignalToNoise = signalToNoise }).Solve(contender, context).Quality.Psnr);
    }
}
