using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>Brings a picture that is seen through any operator into working units, and back.</summary>
internal static class MeasuredPicture
{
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

        if (call.Options.HasOwnParts || call.Options.Loss == Loss.Robust)
        {
            return WithOwnParts(measurement, data, call);
        }

        NdArray samples = measurement.SamplesIn(data) ?? data;
        samples = LinearOperator.Finite<double>(samples, "array of measurements");
        double[] y = measurement.Range.VectorOf<double>(samples);
        double offset = RemoveBestConstant(measurement, y), largest = Vectors<double>.MaxAbs(y);
        double unit = largest > 0 ? largest / norm : 1;
        float[] scaled = Array.ConvertAll(y, value => (float)(value / (unit * norm)));

        // The weight is given against the user's ‖y − Mx‖², which is norm² times ours.
        call = call with { Options = call.Options with { Weight = call.Options.Weight / (norm * norm) } };
        var solver = new PlaneSolver(call.Options);
        measurement = 1 / norm * measurement;
        float[] start = FirstGuess(measurement, scaled, call.Cancellation);
        var problem = new PlaneProblem(PictureTask.Recover, measurement, scaled, start, call)
        {
            Noise = (call.Options.Noise ?? 0) / (unit * norm),
            Contrast = Intensity.Deviation(start, shape.Count),
            Unit = unit,
            Bounds = PlaneProblem.InWorkingUnits(call.Options.Bounds, offset, unit),
        };
        PlaneResult result = problem.Contrast > 0 ? solver.Restore(problem) : new(problem.Start);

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
        string name = solver.NameOn(measurement.Domain.Shape);
        var summary = new RunSummary(name, result.Converged, result.Iterations, residual)
        {
            Notices = [.. doubt is null ? [] : (Notice[])[doubt], .. Caveats.Of([result])],
        };
        return new(estimate, estimate.ElementType, summary)
        {
            Noise = call.Options.Noise ?? 0,
            Parameters = result.Parameters,
        };
    }

    private static Restoration WithOwnParts(LinearOperator<float> measurement, NdArray data, RestoreCall call)
    {
        RestoreOptions options = call.Options;
        bool hasGain = options is { Loss: Loss.Poisson, Gain: not null };
        var bare = new Problem<float>(measurement, data)
        {
            IsReal = true,
            Bounds = options.Bounds,
            Noise = options.Noise ?? 0,
            Loss = hasGain ? Loss.Gaussian : options.Loss,
            DataTerm = hasGain ? DataTerm.PoissonGaussian<float>(options.Gain!.Value, options.Noise ?? 0) : null,
        };
        var solver = new PlaneSolver(options);
        Recovery<float> result = solver.Solve(bare, start: null, call, "restoring");
        NdArray estimate = Samples.NeedsDouble(data) ? result.Estimate.ConvertTo<double>() : result.Estimate;
        var summary = new RunSummary(
            solver.NameOn(measurement.Domain.Shape), result.Converged, result.Iterations, result.Residual)
        {
            Notices = result.Notices,
        };
        return new(estimate, estimate.ElementType, summary)
        {
            Noise = options.Noise ?? 0,
            Parameters = result.Parameters.Where(each => each.Key != "noise").ToDictionary(),
        };
    }

    private static float[] FirstGuess(LinearOperator<float> measurement, float[] y, CancellationToken cancellation)
    {
        var problem = new Problem<float>(
            measurement, new NdArray<float>(measurement.Range.Shape, y, measurement.Range.IsComplex));
        return new ProblemScales<float>(
            new(problem, measurement, lipschitz: 1), contrast: null, cancellation).FirstGuess;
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
