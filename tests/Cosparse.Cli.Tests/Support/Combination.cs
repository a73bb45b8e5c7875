namespace Cosparse.Cli.Tests;

/// <summary>A command with a prior, a solver and a loss, each by its word on the command line.</summary>
internal sealed record Combination(string Task, string Prior, string Solver, string Loss)
{
    /// <summary>Stands for the prior of a command line that names none.</summary>
    public const string Unnamed = "none named";

    public static readonly string[] Tasks = ["recover", "denoise", "inpaint", "upscale", "deblur", "mri", "ct"];

    /// <summary>One operator with groups of rows and one without, which stand for all.</summary>
    public static readonly string[] Operators = ["diff", "undecimated:db1"];

    public static readonly string[] Priors = [Unnamed, .. Operators, .. WordsOf("--model")];
    public static readonly string[] Solvers = WordsOf("--solver"), Losses = WordsOf("--loss");

    public static IEnumerable<Combination> All =>
        from task in Tasks
        from prior in Priors
        from solver in Solvers
        from loss in Losses
        select new Combination(task, prior, solver, loss);

    public bool NeedsCosparsity => Solver is "acosamp" or "asp" or "racosamp" or "rasp" or "aiht" or "ahtp";

    public string Flags => $"--solver {Solver} --loss {Loss}" +
        (Prior == Unnamed ? "" : Operators.Contains(Prior) ? $" --analysis {Prior}" : $" --model {Prior}");

    /// <summary>The six ways to take two of the four words.</summary>
    private string[] Pairs =>
    [
        $"{Task} {Prior}", $"{Task} {Solver}", $"{Task} {Loss}", $"{Prior} {Solver}", $"{Prior} {Loss}",
        $"{Solver} {Loss}",
    ];

    /// <summary>A few of some combinations, in which every pair of words meets that meets in any.</summary>
    public static List<Combination> Covering(IEnumerable<Combination> combinations)
    {
        (Combination Whole, string[] Pairs)[] all = [.. combinations.Select(each => (each, each.Pairs))];
        HashSet<string> unmet = [.. all.SelectMany(each => each.Pairs)];
        List<Combination> chosen = [];
        while (unmet.Count > 0)
        {
            (Combination best, string[] pairs) = all.MaxBy(each => each.Pairs.Count(unmet.Contains));
            chosen.Add(best);
            unmet.ExceptWith(pairs);
        }

        return chosen;
    }

    public override string ToString() => $"{Task} {Flags}";

    private static string[] WordsOf(string option) =>
        ((IVocabulary)new RecoverCommand().Options.Single(each => each.Name == option)).Words;
}
