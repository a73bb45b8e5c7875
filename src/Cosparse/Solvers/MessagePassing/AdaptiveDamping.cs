using Cosparse.Numerics;
namespace Cosparse.Solvers;

/// <summary>
/// Runs GAMP with the least damping that keeps it stable. Too little shows first as steps that point back and forth,
/// and is met at once. If the steps blow up all the same, the run goes back to its last sound state.
/// </summary>
/// <param name="gamp">The iteration.</param>
/// <param name="given">The user's β₀. It never changes, so only steps that overflow are undone.</param>
internal sealed class AdaptiveDamping(Gamp gamp, double? given)
{
    private const double First = 0.2;
    private const double Most = 0.6;
    private const double Least = 1e-3;

    // A step this many times longer than any in the last sound interval is a blow-up.
    private const double MostStepGrowth = 10;

    private readonly double[][] _saved = Array.ConvertAll(gamp.State, part => new double[part.Values.Length]);
    private Aligned<double> _step = new(gamp.Estimate.Length);
    private Aligned<double> _lastStep = new(gamp.Estimate.Length);
    private double _ceiling;
    private double _soundLength;

    /// <summary>β.</summary>
    public double Damping
    {
        get => given ?? field;
        private set;
    }

    /// <summary>Whether the steps have blown up with the strongest damping that may be used.</summary>
    public bool HasFailed { get; private set; }

    public void Start() => (Damping, HasFailed, _ceiling, _soundLength) = (First, false, Most, double.MaxValue);

    /// <summary>Takes some iterations. Returns false if they blew up, and were undone.</summary>
    /// <param name="iterations">The most to take.</param>
    /// <param name="mostVarianceDamping">The largest share of a fresh νʳ to take.</param>
    /// <param name="isDone">Hears of each iteration, and says whether it was the last.</param>
    public bool Advance(int iterations, double mostVarianceDamping, Func<bool> isDone)
    {
        Copy(saving: true);
        double longest = 0, lastLength = 0;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            gamp.Iterate(Damping, Math.Min(Damping, mostVarianceDamping));
            iterations = isDone() ? iteration : iterations;
            (_step, _lastStep) = (_lastStep, _step);
            Vectors<double>.Subtract(gamp.Estimate, gamp.Smoothed, _step);
            double length = Vectors<double>.Norm(_step), rounding = 1e-12 * Vectors<double>.Norm(gamp.Smoothed);
            if (!((length - rounding) / MostStepGrowth <= (given is null ? _soundLength : double.MaxValue)))
            {
                Copy(saving: false);
                _ceiling = Damping *= 0.6;
                HasFailed = given is not null || Damping < Least;
                _soundLength = Math.Min(2 * _soundLength, double.MaxValue);
                return false;
            }

            if (length > Math.Max(rounding, 0.9 * lastLength)
                && Vectors<double>.Dot(_step, _lastStep) < -0.3 * length * lastLength && iteration > 0)
            {
                _ceiling = Math.Max(Least, 0.93 * Damping);
                Damping = Math.Max(Least, 0.85 * Damping);
            }

            _ceiling = Math.Min(Most, 1.002 * _ceiling);
            (Damping, longest, lastLength) = (Math.Min(_ceiling, 1.03 * Damping), Math.Max(longest, length), length);
        }

        _soundLength = longest;
        return true;
    }

    private void Copy(bool saving)
    {
        foreach (((Aligned<double> live, _), double[] saved) in gamp.State.Zip(_saved))
        {
            (saving ? live.Span : saved).CopyTo(saving ? saved : live.Span);
        }
    }
}
