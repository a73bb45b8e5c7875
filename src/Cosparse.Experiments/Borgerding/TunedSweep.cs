using Cosparse.Numerics;

namespace Cosparse.Experiments;

/// <summary>NSNR = ‖x‖²/‖x̂ − x‖² against the amount of data, as medians over trials that all methods share.</summary>
internal sealed class TunedSweep
{
    /// <summary>The NSNR in decibels from which Borgerding et al. count a trial's run times.</summary>
    public const double Recovered = 30;

    private readonly double[] _amounts;
    private readonly string[] _names;

    // By amount, then by trial, then by method.
    private readonly Score[][][] _scores;

    /// <summary>Runs every trial.</summary>
    /// <param name="context">Spreads them.</param>
    /// <param name="amounts">The sampling ratios or the numbers of lines, in increasing order.</param>
    /// <param name="trials">The problems at each amount.</param>
    /// <param name="draw">Makes a problem at an amount, from random numbers of its own.</param>
    /// <param name="contenders">The methods.</param>
    /// <param name="shown">The amount, if any, whose first estimates are kept as <see cref="Estimates"/>.</param>
    public TunedSweep(
        RunContext context,
        double[] amounts,
        int trials,
        Func<double, SeededRandom, Instance> draw,
        TunedContender[] contenders,
        double? shown = null)
    {
        (double Amount, int Trial, TunedContender Contender)[] jobs =
        [
            .. from amount in amounts
               from trial in Enumerable.Range(0, trials)
               from contender in contenders
               select (amount, trial, contender),
        ];
        Score[] scores = context.Map("recoveries", jobs, job => Run(job.Amount, job.Trial, job.Contender));
        (_amounts, _names) = (amounts, Array.ConvertAll(contenders, contender => contender.Name));
        _scores = [.. scores.Chunk(contenders.Length).Chunk(trials)];
        Estimates = [.. scores.Select(score => score.Estimate).OfType<Picture>()];
        Curves = [.. _names.Select((name, method) => new Curve(name, amounts, MediansOf(method)))];

        Score Run(double amount, int trial, TunedContender contender)
        {
            // A problem does not depend on the other amounts, so the quick setting's are among the full one's.
            SeededRandom random = new SeededRandom(context.Seed).Fork(BitConverter.DoubleToInt64Bits(amount));
            (Attempt best, double seconds) = contender.Solve(draw(amount, random.Fork(trial)), context.Cancellation);
            double decibels = Math.Min(-20 * Math.Log10(best.Quality.RelativeError), LineSweep.Ceiling);
            Picture? estimate = amount == shown && trial == 0
                ? new(contender.Name, $"NSNR {decibels:F1} dB", best.Recovery.Estimate)
                : null;
            return new(decibels, seconds, estimate);
        }
    }

    public IReadOnlyList<Curve> Curves { get; }

    public IReadOnlyList<Picture> Estimates { get; }

    public Chart ChartOf(string title, string amountLabel) => new(title, amountLabel, "median NSNR, dB", Curves);

    /// <summary>The methods by the mean height of their curves, beside a published order.</summary>
    public Comparison Order(string published) =>
        new Ranking(Curves.Select(curve => curve.Score), "0.0").Against("mean of the median NSNR, dB", published);

    /// <summary>The claim that one curve lies above another at every amount beyond some.</summary>
    public Comparison Lead(TunedContender upper, TunedContender lower, double beyond = 0)
    {
        double least = Leads(upper, lower).Where((_, i) => _amounts[i] > beyond).Min();
        string subject = $"least lead of {upper.Name} over {lower.Name}, dB";
        return Comparison.Number(subject, "above 0", least, "0.00", least > 0);
    }

    /// <summary>What it costs that <see cref="TunedContender.SelfTuned"/> does not know the truth.</summary>
    public Comparison CostOfSelfTuning(TunedContender best) => Comparison.Extra(
        "median loss from self-tuning, dB", Median(Leads(best, TunedContender.SelfTuned)), "0.0");

    /// <summary>The least amount at which a method's median is <see cref="Recovered"/>; infinite if none.</summary>
    public double Threshold(TunedContender contender) =>
        _amounts.Where((_, i) => CurveOf(contender).Y[i] >= Recovered).FirstOrDefault(double.PositiveInfinity);

    /// <summary>Mean run times over the trials that all of some methods recover, beside the published ones.</summary>
    /// <param name="published">The methods and their seconds in the paper, from the slowest down.</param>
    public Comparison Times(params (TunedContender Contender, double Seconds)[] published)
    {
        const string Subject = "seconds for one run";
        int[] methods = Array.ConvertAll(published, each => Array.IndexOf(_names, each.Contender.Name));
        string theirs = string.Join(" > ", published.Select(each => $"{each.Contender.Name} ({each.Seconds})"));
        Score[][] trials = [.. _scores.SelectMany(each => each)
            .Where(trial => methods.All(method => trial[method].Decibels >= Recovered))];
        if (trials.Length == 0)
        {
            return new(Subject, theirs, $"no trial in which all reach {Recovered} dB", null);
        }

        var times = new Ranking(
            methods.Select(method => (_names[method], trials.Average(trial => trial[method].Seconds))), "0.000");
        return times.Against(Subject, string.Join(" > ", methods.Select(method => _names[method]))) with
        {
            Published = theirs,
            Reason = "Times compare programs as much as methods. The paper's ℓ1 solvers are Douglas-Rachford " +
                "splitting in MATLAB, and ours are primal-dual. Each of our runs has one thread.",
        };
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private double[] MediansOf(int method) =>
        Array.ConvertAll(_scores, trials => Median(trials.Select(trial => trial[method].Decibels)));

    private Curve CurveOf(TunedContender contender) => Curves.Single(curve => curve.Name == contender.Name);

    private IEnumerable<double> Leads(TunedContender upper, TunedContender lower) =>
        CurveOf(upper).Y.Zip(CurveOf(lower).Y, (above, below) => above - below);

    private sealed record Score(double Decibels, double Seconds, Picture? Estimate);
}
