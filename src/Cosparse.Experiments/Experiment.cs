namespace Cosparse.Experiments;

/// <summary>A figure, table or number of one of the papers, which can be worked out again.</summary>
/// <param name="name">The word that selects it.</param>
/// <param name="source">Where in its paper it is, and what it shows.</param>
internal abstract class Experiment(string name, string source)
{
    /// <summary>Every experiment, in the order of its paper.</summary>
    public static IReadOnlyList<Experiment> All { get; } =
    [
        new NamSubspaces(),
        new NamWavelet(),
        new NamDimensions(),
        new NamUniqueness(),
        new NamCondition(),
        new NamPhase(),
        new NamPhantom(),
        new NamLines(),
        new GiryesPhase(),
        new GiryesPhantom(),
        new GiryesNoise(),
        new SongTraces(),
        new SongBeta(),
        new SongPhase(),
        new SongLines(),
        new BorgerdingSteps(),
        new BorgerdingPhase(),
        new BorgerdingPicture(),
        new BorgerdingPhantom(),
        new HaweWeights(),
        new HaweAtoms(),
        new HaweStart(),
        new HaweDenoise(),
        new HaweInpaint(),
        new HaweUpscale(),
        new HaweNoisyUpscale(),
    ];

    public string Name => name;

    public string Source => source;

    /// <summary>Whether it cannot run without <see cref="RunContext.Photograph"/>.</summary>
    public virtual bool NeedsPicture => false;

    /// <summary>Whether it cannot run without <see cref="RunContext.TestPictures"/>.</summary>
    public virtual bool NeedsTestPictures => false;

    /// <summary>Whether it cannot run without <see cref="RunContext.Training"/>.</summary>
    public virtual bool NeedsTraining => false;

    /// <summary>Whether its work is the trials of <see cref="Sweep"/>s, which several processes can share.</summary>
    public virtual bool IsSweeps => false;

    public abstract Reproduction Run(RunContext context);
}
