using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Brings a picture that is seen through any operator into working units, and back.</summary>
internal static class MeasuredPicture
{
    // The start is a lightly damped least-squares fit.
    private const double StartDamping = 1e-2;

    private static readonly Accuracy StartAccuracy = new(Steps: 30, Reduction: 1e-3);

    public static Restoration Restore(LinearOperator<float> measurement, NdArray data, RestoreCall call)
    {
        ArgumentNullException.ThrowIfNull(measurement);
        ArgumentNullException.ThrowIfNull(data);
        measurement = (data.IsComplex ? measurement.OnComplex() : measurement).OnReal();
        Notice? doubt = OperatorCheck.TestAdjoint(measurement, "measurement");
        Shape shape = measurement.Domain.Shape;
        double norm = shape.Sizes is [> 0, > 0]
            ? Math.Sqrt(measurement.SquaredNormBound())
            : throw new InvalidInputException($"A picture is height × width, but the operator takes {shape}.");
        if (!(norm > 0 && double.IsFinite(norm)))
        {
            throw new InvalidInputException("The measurement operator is zero, or not finite.");
        }

        NdArray samples = measurement.SamplesIn(data) ?? data;
        samples = LinearOperator.Finite<double>(samples, "array of measurements");
        double[] y = measurement.Range.VectorOf<double>(samples);
        double offset = RemoveBestConstant(measurement, y), largest = Vectors<double>.MaxAbs(y);
        double unit = largest > 0 ? largest / norm : 1;
        float[] scaled = Array.ConvertAll(y, value => (float)(value / (unit * norm)));

        // The weight is given against the user's ‖y − Mx‖², which is norm² times ours.
        call = call with { Options = call.Options with { Weight = call.Options.Weight / (norm * norm) } };
        IPicturePrior prior = Priors.For(call.Options);
        var problem = new PlaneProblem(
            PictureTask.Recover, 1 / norm * measurement, scaled, new float[shape.Count], call)
        {
            Noise = (call.Options.Noise ?? 0) / (unit * norm),
            Contrast = 0,
            Unit = unit,
            Bounds = Restorer.InWorkingUnits(call.Options.Bounds, offset, unit),
        };
        new DataStep(problem).Solve(StartDamping, problem.Start, StartAccuracy);
        problem = problem with { Contrast = Intensity.Deviation(problem.Start, shape.Count) };
        PlaneResult result = problem.Contrast > 0 ? prior.Restore(problem) : new(problem.Start);

        double[] picture = Array.ConvertAll(result.Estimate, value => offset + (unit * value));
        if (call.Options.Bounds is { } bounds)
        {
            Vectors<double>.Clamp(picture, bounds.Lower, bounds.Upper);
        }

        if (result.Parameters.TryGetValue("weight", out double weight))
        {
            result.Parameters["weight"] = weight * norm * norm;
        }

        var values = new NdArray<double>(shape, picture);
        NdArray estimate = Samples.NeedsDouble(data) ? values : values.ConvertTo<float>();
        double residual = unit * norm * problem.ResidualOf(result.Estimate);
        var summary = new RunSummary(prior.Name, result.Converged, result.Iterations, residual)
        {
            Notices = [.. doubt is null ? [] : (Notice[])[doubt], .. Caveats.Of([result])],
        };
        return new(estimate, estimate.ElementType, summary)
        {
            Noise = call.Options.Noise ?? 0,
            Parameters = result.Parameters,
        };
    }

    /// <summary>Takes from y what the constant picture that fits it best would give, and returns that level.</summary>
    /// <remarks>It works in double precision, so that a large offset costs the picture no digits.</remarks>
    private static double RemoveBestConstant(LinearOperator<float> measurement, double[] y)
    {
        float[] ones = new float[measurement.Domain.Length], image = new float[y.Length];
        Array.Fill(ones, 1);
        measurement.Apply(ones, image);
        double[] seen = Array.ConvertAll(image, value => (double)value);
        double energy = Vectors<double>.Dot(seen, seen);

        // An operator that sees no constant gives only rounding here.
        double level = energy > 1e-8 * measurement.SquaredNormBound() * ones.Length
            ? Vectors<double>.Dot(seen, y) / energy
            : 0;
        Vectors<double>.AddScaled(-level, seen, y);
        return level;
    }
}
