using System.CommandLine;
using System.Numerics;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Solvers;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>The options of <c>recover</c> that say something of each measurement, or of each entry of x.</summary>
internal sealed class DetailOptions(LossOption loss)
{
    private readonly ValueOption _gain = LossOption.NewGain();

    private readonly ValueOption _weights = new(
        "--measurement-weights", "F", "For each measurement: the square of --noise over its own variance; 0 drops it.");

    private readonly ValueOption _lower = new("--lower-bounds", "F", "The least value of each entry of x.");
    private readonly ValueOption _upper = new("--upper-bounds", "F", "The greatest value of each entry of x.");

    public Option[] All => [_gain, _weights, _lower, _upper];

    public bool IsGiven(ParseResult parsed) => All.Any(option => parsed.GetResult(option) is { Implicit: false });

    public PartKinds AddTo(PartKinds kinds, ParseResult parsed) => kinds with
    {
        HasGain = loss.Gain(_gain, parsed) is not null,
        HasEntryBounds = (_lower.Text(parsed) ?? _upper.Text(parsed)) is not null,
    };

    public Details Read(ParseResult parsed)
    {
        Input? ArrayOf(ValueOption option) => option.Text(parsed) is string source ? Input.Read(source) : null;
        return _weights.Text(parsed) is not null && loss.Read(parsed) is not (Loss.Gaussian or Loss.Robust)
            ? throw new InvalidInputException($"{_weights.Name} needs --loss gaussian or robust.")
            : new(loss.Gain(_gain, parsed), ArrayOf(_weights), ArrayOf(_lower), ArrayOf(_upper));
    }
}

/// <summary>What is known of each measurement and of each entry of x.</summary>
internal sealed record Details(double? Gain, Input? Weights, Input? Lower, Input? Upper)
{
    public IEnumerable<string> Sources =>
        ((Input?[])[Weights, Lower, Upper]).OfType<Input>().Select(each => each.Source);

    /// <param name="problem">With its loss and noise level.</param>
    /// <param name="extend">Brings an array of the shape that the user knows x by to that of the problem.</param>
    public Problem<T> Of<T>(Problem<T> problem, Func<NdArray, NdArray> extend)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        problem = Gain is double gain
            ? problem with { Loss = Loss.Gaussian, DataTerm = DataTerm.PoissonGaussian<T>(gain, problem.Noise ?? 0) }
            : problem;
        return (Weights ?? Lower ?? Upper) is null ? problem : problem with
        {
            DataTerm = Weights is null ? problem.DataTerm : DataTerm.Gaussian<T>(Weights.Array),
            LowerBounds = Lower is null ? null : extend(Lower.Array),
            UpperBounds = Upper is null ? null : extend(Upper.Array),
        };
    }
}
