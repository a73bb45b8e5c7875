namespace Cosparse.Solvers;

/// <summary>The settings of some rounds of <see cref="BlindDeconvolution"/> at one scale. None has units.</summary>
/// <remarks>They were chosen on simulated shakes and defocus of Berkeley's and scikit-image's pictures.</remarks>
internal sealed record BlindStage
{
    /// <summary>Finds the kernel's outline, at every scale, from few edges.</summary>
    public static BlindStage Search { get; } = new()
    {
        Rounds = 6,
        Weight = 0.17,
        WeightPerNoise = 0.7,
        FirstFactor = 2.5,
        Ridge = 0.2,
        NoiseFloor = 0.17,
        NoiseSlope = 0.045,
        Significance = 2,
        Relief = 10,
        LeastEntry = 0.026,
        LeastIsland = 0.024,
    };

    /// <summary>Sharpens it at the finest scale, from more.</summary>
    public static BlindStage Polish { get; } = new()
    {
        Rounds = 6,
        Weight = 0.11,
        WeightPerNoise = 1.2,
        FirstFactor = 1.5,
        Ridge = 0.01,
        NoiseFloor = 0.06,
        NoiseSlope = 0.027,
        Significance = 1.9,
        Relief = 20,
        LeastEntry = 0.02,
        LeastIsland = 0.016,
    };

    public int Rounds { get; init; }

    /// <summary>The last λ, as a share of the squared gradient at the data's edges.</summary>
    public double Weight { get; init; }

    /// <summary>What λ gains for each unit of the noise's variance.</summary>
    public double WeightPerNoise { get; init; }

    /// <summary>The first λ over the last.</summary>
    public double FirstFactor { get; init; }

    /// <summary>The first β of a <see cref="SceneStep"/>, over λ.</summary>
    public double FirstCoupling { get; init; } = 2.5;

    /// <summary>The β at which it ends.</summary>
    public double LastCoupling { get; init; } = 10;

    /// <summary>γ of a <see cref="KernelStep"/>, as a share of the diagonal of its normal equations.</summary>
    public double Ridge { get; init; }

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
