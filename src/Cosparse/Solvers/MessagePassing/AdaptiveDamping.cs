using Cosparse.Numerics;
namespace Cosparse.Solvers;

/// <summary>
/// Runs GAMP with the least damping that keeps it stable. Too little shows first as steps that point back and forth,
/// and is met at once. If the steps blow up all the same, the run goes back to its last sound state.
/// </summary>
internal sealed class AdaptiveDamping(Gamp gamp)
{
    private const double First = 0.2;
    private const double Most = 0.6;
    private const double Least = 1e-3;

    // A step this many times longer than any in the last sound stretch is a blow-up.
    private const double BlowUp = 10;

    private readonly double[][] _saved = Array.ConvertAll(gamp.State, part => new double[part.Values.Length]);
    private Aligned<double> _step = new(gamp.Estimate.Length);
    private Aligned<double> _lastStep = new(gamp.Estimate.Length);
    private double _ceiling;
    private double _soundLength;

    /// <summary>β.</summary>
    public double Damping { get; private set; }

    /// <summary>Whether even the strongest damping has failed.</summary>
    public bool HasFailed => Damping < Least;

    public void Start() => (Damping, _ceiling, _soundLength) = (First, Most, double.MaxValue);

    /// <summary>Takes some iterations. Returns false if they blew up, and were undone.</summary>
    public bool Advance(int iterations, double mostCooling, CancellationToken cancellation)
    {
        Copy(saving: true);
        double longest = 0, lastLength = 0;
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            gamp.Iterate(Damping, Math.Min(Damping, mostCooling));
            (_step, _lastStep) = (_lastStep, _step);
            Vectors<double>.Subtract(gamp.Estimate, gamp.Smoothed, _step);
            double length = Vectors<double>.Norm(_step), rounding = 1e-12 * Vectors<double>.Norm(gamp.Smoothed);
            if (!((length - rounding) / BlowUp <= _soundLength))
            {
                Copy(saving: false);
                _ceiling = Damping *= 0.6;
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
