using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>What has happened to a picture.</summary>
internal enum PictureTask
{
    /// <summary>M is the identity.</summary>
    Denoise,

    /// <summary>M sets the missing pixels to zero. Denoising becomes this where there are any.</summary>
    Inpaint,

    /// <summary>M blurs and takes every few pixels.</summary>
    Upscale,

    /// <summary>M blurs.</summary>
    Deblur,

    /// <summary>M is the user's, scaled to a norm of about 1.</summary>
    Recover,
}

/// <summary>The settings of one call, and its ties to the caller.</summary>
internal sealed record RestoreCall(
    RestoreOptions Options, IProgress<SolverProgress>? Progress, CancellationToken Cancellation);

/// <summary>y = Mx + e for one plane of colour, in working units: centred near zero, and spanning about 1.</summary>
/// <param name="Task">What M does.</param>
/// <param name="Measurement">M. Its domain is the canvas, which goes on past the frame where there is blur.</param>
/// <param name="Data">y, which is zero where it is missing. It must not be changed.</param>
/// <param name="Start">A guess at x, which a prior may overwrite unless, as in denoising, it is the data.</param>
/// <param name="Call">The settings, in the picture's units.</param>
internal sealed record PlaneProblem(
    PictureTask Task, LinearOperator<float> Measurement, float[] Data, float[] Start, RestoreCall Call)
{
    public Shape Canvas => Measurement.Domain.Shape;

    /// <summary>The standard deviation of e; zero if there is none to speak of.</summary>
    public required double Noise { get; init; }

    /// <summary>The standard deviation of the plane's values, above zero: a scale for when there is no noise.</summary>
    public required double Contrast { get; init; }

    /// <summary>One working unit, in the picture's units.</summary>
    public required double Unit { get; init; }

    /// <summary>The bounds on x in working units, if there are any and the picture is grey.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>Which entries of y are missing, if any are.</summary>
    public bool[]? Missing { get; init; }

    /// <summary>In upscaling and deblurring, M before it drops the missing entries.</summary>
    public Blur<float>? Blur { get; init; }

    /// <summary>The pixels of x from one pixel of y to the next.</summary>
    public int Factor { get; init; } = 1;

    /// <summary>What the progress calls this plane.</summary>
    public string Stage { get; init; } = "restoring";

    /// <summary>Whether the known pixels are to stay as they are: there is no noise, and no weight is given.</summary>
    public bool IsExact => Noise == 0 && Call.Options.Weight is null;

    /// <summary>The same noise and settings, on other pixels that are all known.</summary>
    public PlaneProblem Denoising(Shape shape, float[] pixels) => this with
    {
        Task = PictureTask.Denoise,
        Measurement = new Identity<float>(shape),
        Data = pixels,
        Start = pixels,
    };

    /// <summary>Reports an iteration, and ends the run if it has been cancelled.</summary>
    public void Report(int iteration, int planned)
    {
        Call.Cancellation.ThrowIfCancellationRequested();
        Call.Progress?.Report(new(Stage, iteration, (double)iteration / planned));
    }

    /// <summary>(MᵀM + damping·I)⁻¹: near it for a blur, and a mere scale for an M with no structure.</summary>
    public Preconditioner<float> DampedInverse(double damping) =>
        Blur is not null ? Blur.DampedInverse(damping)
        : Missing is not null ? x => ScaleByPresence(Missing, (float)(1 / damping), (float)(1 / (1 + damping)), x)
        : DampedInverse(Measurement.Gram is { IsExact: true } gram ? gram : DiagonalGram.Bound(1), damping);

    /// <summary>‖y − Mx‖.</summary>
    public double ResidualOf(float[] x)
    {
        if (Task == PictureTask.Denoise)
        {
            return Vectors<float>.Distance(x, Data);
        }

        using var seen = new Scratch<float>(Data.Length);
        Measurement.Apply(x, seen.Span);
        return Vectors<float>.Distance(seen.Span, Data);
    }

    private Preconditioner<float> DampedInverse(DiagonalGram gram, double damping)
    {
        LinearMap<float> inverse = gram.Combine(gram, (gain, _) => 1 / (gain + damping)).ToMap<float>(new(Canvas));
        return x => inverse(x, x);
    }

    [MethodImpl(Kernel.Hot)]
    private static void ScaleByPresence(bool[] missing, float whereMissing, float whereKnown, Span<float> x)
    {
        ReadOnlySpan<float> factors = [whereKnown, whereMissing];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] *= factors[missing[i] ? 1 : 0];
        }
    }
}
