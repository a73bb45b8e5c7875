namespace Cosparse.Solvers;

/// <summary>How long one run of an iteration lasts, and how the priors' strength changes during it.</summary>
/// <param name="MaxIterations">The most iterations.</param>
/// <param name="Tolerance">An iteration is calm if it moves x by no more than this share of the yardstick.</param>
internal sealed record Schedule(int MaxIterations, double Tolerance)
{
    public const string MainStage = "recovering";

    /// <summary>The iterations before which none is calm, however little x moves.</summary>
    public int MinIterations { get; init; }

    /// <summary>It has converged after so many calm iterations in a row.</summary>
    public int CalmIterations { get; init; } = 1;

    /// <summary>
    /// For continuation: the factor on the priors' final strength in an iteration, counted from zero.
    /// </summary>
    public Func<int, double>? BoostAt { get; init; }

    /// <summary>What moves are measured against, from ‖x‖. By default it is the length of x less its mean.</summary>
    public Func<double, double>? Yardstick { get; init; }

    /// <summary>
    /// Past so many iterations the tolerance falls in proportion, since a slow run is about as far from its end as its
    /// last move times its length.
    /// </summary>
    public int Horizon { get; init; } = int.MaxValue;

    /// <summary>A move of so many roundings of x is calm too, as it must be beside a large offset.</summary>
    public double Roundings { get; init; }

    /// <summary>The name under which progress is reported.</summary>
    public string Stage { get; init; } = MainStage;

    /// <summary>
    /// This schedule with a strength that falls to its final value, by a factor in each iteration. A high one removes
    /// artefacts in few steps, where the final one would take them for detail. With few iterations it falls faster, and
    /// arrives in time to leave some.
    /// </summary>
    public Schedule Falling(double firstBoost, double fall)
    {
        const double MostShare = 0.7;
        int steps = firstBoost > 1 ? (int)Math.Ceiling(Math.Log(1 / firstBoost, fall)) : 0;
        double haste = Math.Max(1, steps / (MostShare * MaxIterations)), rate = Math.Pow(fall, haste);
        return this with
        {
            MinIterations = Math.Max(MinIterations, (int)Math.Ceiling(steps / haste) + 1),
            BoostAt = iteration => Math.Max(1, firstBoost * Math.Pow(rate, iteration)),
        };
    }
}
