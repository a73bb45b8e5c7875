using System.Collections.Concurrent;
using Cosparse.Numerics;

namespace Cosparse.Experiments;

/// <summary>NSNR = ‖x‖²/‖x̂ − x‖² against the amount of data, as medians over trials that all methods share.</summary>
internal sealed class TunedSweep
{
    /// <summary>The NSNR in decibels from which Borgerding et al. count a trial's run times.</summary>
    public const double Recovered = 30;

    // Two curves that are closer than this many decibels are level, and a claim that one leads does not hold.
    private const double LeastLead = 0.1;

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
        Job[] jobs =
        [
            .. from trial in Enumerable.Range(0, trials)
               from amount in amounts
               from contender in contenders
               select new Job(amount, trial, contender),
        ];
        ConcurrentDictionary<Job, Picture> pictures = [];
        Score[][][] byTrial = [.. context.MapLogged("recoveries", jobs, length: 2, Run)
            .Select(result => new Score(result[0], result[1])).Chunk(contenders.Length).Chunk(amounts.Length)];
        (_amounts, _names) = (amounts, Array.ConvertAll(contenders, contender => contender.Name));
        _scores = [.. amounts.Select((_, amount) => Array.ConvertAll(byTrial, trial => trial[amount]))];
        Curves = [.. _names.Select((name, method) => new Curve(name, amounts, MediansOf(method)))];

        // A checkpoint holds no pictures, so a run that resumes makes them again.
        context.Map("pictures", Array.FindAll(jobs, job => IsShown(job) && !pictures.ContainsKey(job)), Run);
        Estimates = [.. jobs.Where(IsShown).Select(job => pictures[job])];

        bool IsShown(Job job) => job.Amount == shown && job.Trial == 0;

        double[] Run(Job job)
        {
            // A problem does not depend on the other amounts, so the quick setting's are among the full one's.
            SeededRandom random = new SeededRandom(context.Seed).Fork(BitConverter.DoubleToInt64Bits(job.Amount));
            (NdArray<double> estimate, double decibels, double seconds) =
                job.Contender.Solve(draw(job.Amount, random.Fork(job.Trial)), context.Cancellation);
            if (IsShown(job))
            {
                pictures[job] = new(job.Contender.Name, $"NSNR {decibels:F1} dB", estimate);
            }

            return [decibels, seconds];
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
        double least = CurveOf(upper).Y.Zip(CurveOf(lower).Y, (above, below) => above - below)
            .Where((_, i) => _amounts[i] > beyond).Min();
        string subject = $"least lead of {upper.Name} over {lower.Name}, dB";
        return Comparison.Number(subject, $"ahead (over {LeastLead})", least, "0.00", least > LeastLead);
    }

    /// <summary>What it costs, trial by trial, that <see cref="TunedContender.SelfTuned"/> lacks the truth.</summary>
    /// <param name="best">GrAMPA with its best ω.</param>
    /// <param name="found">The NSNR, if any, from which the signal counts as found, for a row on those trials.</param>
    public Comparison[] CostOfSelfTuning(TunedContender best, double? found = null)
    {
        int told = Array.IndexOf(_names, best.Name), blind = Array.IndexOf(_names, TunedContender.SelfTuned.Name);
        (double Best, double Loss)[] trials = [.. _scores.SelectMany(each => each)
            .Select(trial => (trial[told].Decibels, trial[told].Decibels - trial[blind].Decibels))];
        double[] recovered = [.. trials.Where(trial => trial.Best >= found).Select(trial => trial.Loss)];
        Comparison[] overall =
        [
            Comparison.Extra(
                "median loss from self-tuning, dB", Quantiles.Median([.. trials.Select(trial => trial.Loss)]), "0.0"),
            Comparison.Extra("worst loss from self-tuning, dB", trials.Max(trial => trial.Loss), "0.0"),
        ];
        return recovered is []
            ? overall
            : [.. overall, Comparison.Extra($"worst where the best ω reaches {found} dB", recovered.Max(), "0.0")];
    }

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

    private double[] MediansOf(int method) =>
        Array.ConvertAll(_scores, trials => Quantiles.Median([.. trials.Select(trial => trial[method].Decibels)]));

    private Curve CurveOf(TunedContender contender) => Curves.Single(curve => curve.Name == contender.Name);

    private sealed record Job(double Amount, int Trial, TunedContender Contender);

    private sealed record Score(double Decibels, double Seconds);
}
