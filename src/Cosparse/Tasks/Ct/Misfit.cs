using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>The residual r = Mx − y of a scan, with zeros at the missing rays, and its filtered form W·r.</summary>
internal sealed class Misfit(CtScan scan)
{
    public Projector<float> Projector { get; } = new(scan.Side, scan.Beam);

    public Aligned<float> Residual { get; } = new(scan.Sinogram.Values.Length);

    public Aligned<float> Filtered { get; } = new(scan.Sinogram.Values.Length);

    /// <summary>Sets <see cref="Residual"/>, and returns its norm.</summary>
    public double Plain(ReadOnlySpan<float> x)
    {
        Projector.Apply(x, Residual);
        Vectors<float>.Subtract(Residual, scan.Sinogram.Values, Residual);
        scan.Sinogram.ClearMissing(Residual);
        return Vectors<float>.Norm(Residual);
    }

    /// <summary>Sets both vectors, and returns rᵀWr.</summary>
    public double Weighted(ReadOnlySpan<float> x, ViewFilter filter)
    {
        Plain(x);
        filter.Apply(Residual, Filtered);
        for (int view = 0, bins = scan.Beam.Bins; view < scan.Beam.Views; view++)
        {
            Span<float> rays = Filtered.Span.Slice(view * bins, bins);
            Vectors<float>.Scale(scan.ViewWeights[view], rays, rays);
        }

        scan.Sinogram.ClearMissing(Filtered);
        return Vectors<float>.Dot(Residual, Filtered);
    }
}
