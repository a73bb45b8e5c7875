using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>One slice's data with their geometry.</summary>
/// <param name="Sinogram">The data.</param>
/// <param name="Beam">Their rays.</param>
/// <param name="Statistics">What the whole scan shows, even if this is only some of its views.</param>
internal sealed record CtScan(Sinogram Sinogram, Beam Beam, SinogramStatistics Statistics)
{
    /// <summary>Each view's say in the fit. A crowd at full weight would force short steps on the descent.</summary>
    public double[] ViewWeights { get; } = new Orbit(Beam.Angles, turn: 180).Weights();

    /// <summary>The number of views, with a crowd counted by its weight.</summary>
    public double EffectiveViews => Vectors<double>.Sum(ViewWeights);

    /// <summary>The bins from the centre to the farther end of the detector.</summary>
    public double Reach => Math.Max(Beam.Center, Beam.Bins - 1 - Beam.Center);

    /// <summary>
    /// The radius of the disc that is solved for. What lies outside the field of view needs pixels too, or it would
    /// pile up in a bright rim.
    /// </summary>
    public int Radius => (int)Math.Min(
        Statistics.IsTruncated ? Math.Max(0.75 * Beam.Bins, Reach + 1) : (Beam.Bins / 2) + 1, (Beam.Room - 3) / 2);

    /// <summary>The side of the square that holds the disc and a border of zeros.</summary>
    public int Side => (2 * Radius) + 3;

    public CtScan Only(int[] views) => new(Sinogram.Only(views), Beam.Only(views), Statistics);

    public CtScan WithCenter(double center) => this with { Beam = Beam.WithCenter(center) };
}
