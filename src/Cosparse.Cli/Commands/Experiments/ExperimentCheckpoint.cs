using System.Globalization;
using Cosparse.Experiments;
using Cosparse.Learning;
using Cosparse.Numerics;

namespace Cosparse.Cli;

/// <summary>The <see cref="Checkpoint"/> of <c>reproduce</c>. A line has a job's batch, number and result.</summary>
internal static class ExperimentCheckpoint
{
    /// <summary>Fills the context's log from the file, and has it store each new result there.</summary>
    public static Checkpoint Open(string path, Experiment experiment, RunContext context)
    {
        ResultLog log = context.Log;
        string settings = $"{experiment.Name} --full --seed {context.Seed}{DescribePictures(context)}";
        var checkpoint = Checkpoint.Open(path, "reproduce", settings, words => TryRestore(words, log));
        log.Mismatch = () => checkpoint.Refusal("The checkpoint holds results that are not this experiment's.");
        log.Store = (batch, job, result) => checkpoint.Append(
            $"{batch} {job} {string.Join(' ', result.Select(value => value.ToString(CultureInfo.InvariantCulture)))}");
        return checkpoint;
    }

    private static bool TryRestore(string[] words, ResultLog log)
    {
        if (words is not [string first, string second, _, ..]
            || !ValueOption.TryParseInteger(first, out int batch) || !ValueOption.TryParseInteger(second, out int job))
        {
            return false;
        }

        double[] result = new double[words.Length - 2];
        for (int i = 0; i < result.Length; i++)
        {
            if (!double.TryParse(words[i + 2], NumberStyles.Float, CultureInfo.InvariantCulture, out result[i]))
            {
                return false;
            }
        }

        return log.TryRestore(batch, job, result);
    }

    // A folder's name says nothing of what it holds, so the pictures count by their values.
    private static string DescribePictures(RunContext context)
    {
        using var fingerprint = new Fingerprint();
        foreach (NdArray<float> picture in context.TestPictures.Select(each => each.Truth).Concat(context.Training))
        {
            fingerprint.Add(picture.Values);
        }

        if (context.Photograph is { } photograph)
        {
            fingerprint.Add(photograph.Middle(int.MaxValue).ConvertTo<float>().Values);
        }

        bool hasPictures = context.TestPictures.Count > 0 || context.Photograph is not null;
        return hasPictures ? $" and pictures of fingerprint {fingerprint}" : "";
    }
}
