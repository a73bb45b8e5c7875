using Cosparse.Learning;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>Recovery with a learned model of pictures, in place of an analysis operator and a solver.</summary>
internal sealed class ModelRecovery(PictureModel model, Knowledge knowledge, int? iterations)
{
    private readonly RestoreOptions _options =
        new() { Model = model, Noise = knowledge.Noise, Bounds = knowledge.Bounds, MaxIterations = iterations };

    /// <summary>With no operator, the data are a picture to denoise.</summary>
    public Solution Solve(LinearOperator<float>? measurement, NdArray data, Invocation invocation)
    {
        if (measurement is null)
        {
            return Solution.Of(Restore.Denoise(data, _options, invocation.Progress, invocation.Cancellation));
        }

        if (measurement.Domain.Shape.Rank != 2)
        {
            throw new InvalidInputException(
                $"--model needs x to be a picture, but x is {measurement.Domain.Shape}. Under --matrix, give --shape.");
        }

        var solution = Solution.Of(
            Restore.Recover(measurement, data, _options, invocation.Progress, invocation.Cancellation));
        Notice[] warnings =
            [.. solution.Summary.Notices, new("real-assumed", "--model takes x to be real. --real confirms that.")];
        return data.IsComplex && !knowledge.IsReal && knowledge.Bounds is null
            ? solution with { Summary = solution.Summary with { Notices = warnings } }
            : solution;
    }
}
