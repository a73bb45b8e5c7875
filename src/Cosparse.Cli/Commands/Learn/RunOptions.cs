using System.CommandLine;
using Cosparse.Learning;
using Cosparse.Tasks;

namespace Cosparse.Cli;

/// <summary>The options of <c>learn</c> that every kind of model has. Each kind reads them in its own way.</summary>
internal sealed class RunOptions
{
    public ValueOption Start { get; } = new(
        "--start",
        "S",
        "Where to begin: random (default); for goal, dct; for a cascade, the bundled cascade or camera, or a file.")
    {
        Words = ["random", "dct", CascadeModel.KindName, CascadeModel.CameraKindName],
        IsOpen = true,
    };

    public ValueOption Iterations { get; } = new(
        "--iterations",
        "N",
        $"The most iterations. Default: {GoalOptions.Usual.MaxIterations}; a cascade takes all of its " +
        $"{CascadeOptions.Usual.Iterations}, or {Exposures.UsualIterations} with --repeats.");

    public Option[] All => [Start, Iterations];
}
