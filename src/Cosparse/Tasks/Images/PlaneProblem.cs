using System.Runtime.CompilerServices;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

namespace Cosparse.Tasks;

/// <summary>What has happened to a picture.</summary>
internal enum PictureTask
{
    /// <summary>M is the identity.</summary>
    Denoise,

    /// <summary>M is the identity, and some pixels are missing. Denoising becomes this where any are.</summary>
    Inpaint,

    /// <summary>M blurs and takes every few pixels.</summary>
    Upscale,

    /// <summary>M blurs.</summary>
    Deblur,

    /// <summary>M is the user's, scaled to a norm of about 1.</summary>
    Recover,
}

/// <summary>y = Mx + e for one plane of colour, in working units: centred near zero, and spanning about 1.</summary>
/// <param name="Task">What M does.</param>
/// <param name="Measurement">M. Its domain is the canvas, which goes on past the frame where there is blur.</param>
/// <param name="Data">y, which is zero where it is missing. It must not be changed.</param>
/// <param name="Start">A guess at x. It must not be changed either.</param>
/// <param name="Call">The settings, in the picture's units.</param>
internal sealed record PlaneProblem(
    PictureTask Task, LinearOperator<float> Measurement, float[] Data, float[] Start, RestoreCall Call)
{
    // Under a blur an exact fit would take very long, so solvers are told of noise of this share of the contrast.
    private const double LeastNoiseShare = 4e-3;

    // A float cannot hold the picture's detail beside an offset of this many units.
    private const double MostOffset = 1e3;

    public const string WholeStage = "restoring";

    private static readonly string[] ColourStages = ["brightness", "red and blue", "green and magenta"];
    private static readonly string[] ChannelStages = ["red", "green", "blue"];

    public Shape Canvas => Measurement.Domain.Shape;

    /// <summary>The standard deviation of e; zero if there is none to speak of.</summary>
    public required double Noise { get; init; }

    /// <summary>The standard deviation of the plane's values, above zero: a scale for when there is no noise.</summary>
    public required double Contrast { get; init; }

    /// <summary>One working unit, in the picture's units.</summary>
    public required double Unit { get; init; }

    /// <summary>What zero stands for, in the picture's units.</summary>
    public double Offset { get; init; }

    /// <summary>The levels at which the picture was clipped, in its own units.</summary>
    public (double Floor, double Ceiling) Levels { get; init; }

    /// <summary>The bounds on x in working units, if there are any and the picture is grey.</summary>
    public Bounds? Bounds { get; init; }

    /// <summary>Which entries of y are missing, if any are.</summary>
    public bool[]? Missing { get; init; }

    /// <summary>The pixels of x from one pixel of y to the next.</summary>
    public int Factor { get; init; } = 1;

    /// <summary>What makes M, if it is a blur.</summary>
    public Camera? Camera { get; init; }

    /// <summary>The level of the noise that the picture shows, whatever was stated.</summary>
    public double FoundNoise { get; init; }

    /// <summary>The weight of each entry of y, if they differ. Their mean is 1.</summary>
    public float[]? Weights { get; init; }

    /// <summary>The entries of y that are only lower bounds, if any are.</summary>
    public bool[]? Saturated { get; init; }

    /// <summary>Whether the noise level is to rise if the result amplifies noise.</summary>
    public bool BacksOff => Task == PictureTask.Deblur && !Call.Options.HasOwnParts && Call.Options.Weight is null;

    /// <summary>Whether a transform has made the noise the same at every brightness.</summary>
    public bool IsStabilised { get; init; }

    /// <summary>What the progress calls this plane.</summary>
    public string Stage { get; init; } = WholeStage;

    /// <summary>Whether the known pixels are to stay as they are: there is no noise, nor any other need.</summary>
    public bool IsExact => Noise == 0 && Call.Options.LeavesCleanPixels;

    /// <summary>The offset that a problem in the picture's units keeps.</summary>
    private double KeptOffset =>
        Math.Abs(Offset) <= MostOffset * Unit || Call.Options.Loss == Loss.Poisson ? Offset : 0;

    /// <summary>One plane of a picture, as if nothing had happened to it but noise.</summary>
    public static PlaneProblem Of(PictureNoise noise, int plane, RestoreCall call)
    {
        (Picture picture, ImageStatistics statistics) = (noise.Picture, noise.Picture.Statistics);
        (float[] data, double offset) = (picture.ReadPlane(plane), picture.OffsetOf(plane));
        bool isChannel = statistics.IsGrey || picture.HasSeparateChannels;
        return new(PictureTask.Denoise, new Identity<float>(picture.Frame), data, data, call)
        {
            Noise = picture.HasSeparateChannels ? Math.Sqrt(noise.Profile.Variance) : noise.WhiteLevel(plane),
            Contrast = Intensity.Deviation(data, statistics.Known),
            Unit = statistics.Unit,
            Offset = offset,
            Levels = (statistics.Floor, call.Options.Saturation ?? statistics.Ceiling),
            Bounds = isChannel && picture.Stabiliser is null
                ? InWorkingUnits(call.Options.Bounds, offset, statistics.Unit)
                : null,
            Stage = StageOf(picture, plane),
            Saturated = plane == 0 && !picture.HasSeparateChannels ? noise.Saturated : null,
            IsStabilised = picture.Stabiliser is not null,
        };
    }

    public static string StageOf(Picture picture, int plane) =>
        picture.Planes == 1 ? WholeStage : (picture.HasSeparateChannels ? ChannelStages : ColourStages)[plane];

    public static Bounds? InWorkingUnits(Bounds? bounds, double offset, double unit) =>
        bounds is null ? null : new((bounds.Lower - offset) / unit, (bounds.Upper - offset) / unit);

    /// <summary>A plane with NaN at its missing pixels, as a problem takes it. It is a copy if any are.</summary>
    [MethodImpl(Kernel.Hot)]
    public static NdArray<float> WithNaN(Shape shape, float[] values, bool[]? missing)
    {
        values = missing is null ? values : [.. values];
        for (int i = 0; i < missing?.Length; i++)
        {
            values[i] = missing[i] ? float.NaN : values[i];
        }

        return new(shape, values);
    }

    /// <summary>The same noise and settings, on other pixels that are all known.</summary>
    public PlaneProblem Denoising(Shape shape, float[] pixels) => this with
    {
        Task = PictureTask.Denoise,
        Measurement = new Identity<float>(shape),
        Data = pixels,
        Start = pixels,
    };

    /// <summary>Solves it as it stands, in working units.</summary>
    public Recovery<float> Solve(IterativeSolver solver, Prior<float> prior)
    {
        var problem = new Problem<float>(Measurement, Measured(Data), prior)
        {
            Noise = Noise,
            Contrast = Contrast,
            Bounds = Bounds,
            DataTerm = TermOf(Data),
            Start = new NdArray<float>(Canvas, Start),
            IsWatched = true,
        };
        return solver.Solve(problem, Call.ProgressOf(Stage), Call.Cancellation);
    }

    /// <summary>The problem without priors, and the start, both in the picture's units.</summary>
    public (Problem<float> Bare, NdArray<float> Start) InPictureUnits()
    {
        RestoreOptions options = Call.Options;
        double offset = KeptOffset, gain = options.Gain ?? 1, rounding = 1e-6 * (Unit + Math.Abs(offset));
        double noise = Measurement.IsIdentity ? Noise : Math.Max(Noise, LeastNoiseShare * Contrast);
        float[] y = Scaled(Data);
        if (options.Loss == Loss.Poisson)
        {
            // A count of zero comes back from working units with their rounding.
            Array.ForEach(AnalysisRows<float>.Above(y, 0), i => y[i] = Math.Abs(y[i]) < rounding ? 0 : y[i]);
        }

        bool isPlainCount = options is { Loss: Loss.Poisson, Gain: null or 1 };
        var bare = new Problem<float>(Measurement, Measured(y))
        {
            Noise = options.Loss == Loss.Poisson ? options.Noise : Unit * noise,
            Contrast = Unit * Contrast,
            Bounds = Bounds is null ? null : new((Unit * Bounds.Lower) + offset, (Unit * Bounds.Upper) + offset),
            IsWatched = true,
            Loss = isPlainCount ? Loss.Poisson : Loss.Gaussian,
            DataTerm = options.Loss switch
            {
                Loss.Poisson when !isPlainCount => DataTerm.PoissonGaussian<float>(gain, options.Noise ?? 0),
                Loss.Clipped when double.IsFinite(Levels.Floor) || double.IsFinite(Levels.Ceiling) =>
                    DataTerm.Clipped<float>(
                        Levels.Floor - Offset + offset + rounding, Levels.Ceiling - Offset + offset - rounding),
                Loss.Gaussian or Loss.Robust when Weights is not null => new GaussianTerm<float>(Weights),
                _ => null,
            },
        };
        return (bare, new(Canvas, Scaled(Start)));

        float[] Scaled(float[] plane) => Array.ConvertAll(plane, value => (float)((Unit * value) + offset));
    }

    /// <summary>Undoes <see cref="InPictureUnits"/> on an estimate.</summary>
    public void ToWorkingUnits(Span<float> x)
    {
        double offset = KeptOffset;
        foreach (ref float value in x)
        {
            value = (float)((value - offset) / Unit);
        }
    }

    /// <summary>Mx, with zeros where y is missing.</summary>
    public float[] Predict(float[] x)
    {
        float[] seen = new float[Data.Length];
        Measurement.Apply(x, seen);
        for (int i = 0; i < Missing?.Length; i++)
        {
            seen[i] = Missing[i] ? 0 : seen[i];
        }

        return seen;
    }

    /// <summary>‖y − Mx‖.</summary>
    public double ResidualOf(float[] x) => Vectors<float>.Distance(Task == PictureTask.Denoise ? x : Predict(x), Data);

    // Clipping shows as detail that the blur cannot have let through, so weights already trust its edges less.
    private DataTerm<float>? TermOf(float[] y) =>
        Weights is not null ? new GaussianTerm<float>(Weights)
        : Saturated?.Contains(true) != true ? null
        : new IntervalTerm<float>(new(y, [.. y.Select((value, i) => Saturated[i] ? float.PositiveInfinity : value)]));

    private NdArray<float> Measured(float[] y) =>
        Measurement.Range.IsComplex
            ? new(Measurement.Range.Shape, y, isComplex: true)
            : WithNaN(Measurement.Range.Shape, y, Missing);
}
