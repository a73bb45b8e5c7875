namespace Cosparse.Solvers;

/// <summary>The settings of some rounds of <see cref="BlindDeconvolution"/> at one scale. None has units.</summary>
/// <remarks>They were chosen on simulated shakes and defocus of Berkeley's and scikit-image's pictures.</remarks>
internal sealed record BlindStage
{
    /// <summary>Finds the kernel's outline, at every scale, from few edges.</summary>
    public static BlindStage Search { get; } = new()
    {
        Rounds = 6,
        Weight = 0.16,
        WeightPerNoise = 0.75,
        FirstFactor = 2.3,
        Ridge = 0.23,
        Smoothness = 0.025,
        Uncertainty = 0.06,
        NoiseFloor = 0.15,
        NoiseSlope = 0.06,
        Significance = 2.1,
        Relief = 10,
        LeastEntry = 0.018,
        LeastIsland = 0.027,
    };

    /// <summary>Sharpens it at the finest scale, from more.</summary>
    public static BlindStage Polish { get; } = new()
    {
        Rounds = 6,
        Weight = 0.11,
        WeightPerNoise = 2,
        FirstFactor = 1.5,
        Ridge = 0.01,
        Smoothness = 0.012,
        Uncertainty = 0.08,
        NoiseFloor = 0.02,
        NoiseSlope = 0.014,
        Significance = 1.6,
        Relief = 40,
        LeastEntry = 0.015,
        LeastIsland = 0.02,
    };

    public int Rounds { get; init; }

    /// <summary>The last λ, as a share of the squared gradient at the data's edges.</summary>
    public double Weight { get; init; }

    /// <summary>What λ gains for each unit of the noise's variance.</summary>
    public double WeightPerNoise { get; init; }

    /// <summary>The first λ over the last.</summary>
    public double FirstFactor { get; init; }

    /// <summary>The first β of a <see cref="SceneStep"/>, over λ.</summary>
    public double FirstCoupling { get; init; } = 1.8;

    /// <summary>The β at which it ends.</summary>
    public double LastCoupling { get; init; } = 10;

    /// <summary>γ of a <see cref="KernelStep"/>, as a share of the diagonal of its normal equations.</summary>
    public double Ridge { get; init; }

    /// <summary>The weight of ‖∇k‖², in the same measure.</summary>
    public double Smoothness { get; init; }

    /// <summary>
    /// The share of the scene's posterior variance that is added to its power. It keeps the kernel from fitting noise.
    /// </summary>
    public double Uncertainty { get; init; }

    /// <summary>a, where the misfit's gradient is taken to have the spectrum |K|² + a + b·|∇|².</summary>
    public double NoiseFloor { get; init; }

    /// <summary>b in that.</summary>
    public double NoiseSlope { get; init; }

    /// <summary>The standard errors that an entry must exceed, away from the kernel's path.</summary>
    public double Significance { get; init; }

    /// <summary>How many times less that is at the path's peak.</summary>
    public double Relief { get; init; }

    /// <summary>The share of the greatest entry below which one is dropped.</summary>
    public double LeastEntry { get; init; }

    /// <summary>The share of the mass below which an island of entries is dropped.</summary>
    public double LeastIsland { get; init; }
}
