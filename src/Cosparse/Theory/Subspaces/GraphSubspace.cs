using Cosparse.Operators;

namespace Cosparse.Theory;

/// <summary>The null space of differences on a graph: the signals that are constant on each component.</summary>
internal sealed class GraphSubspace : Subspace
{
    private readonly int[] _labels;
    private readonly int[] _sizes;

    private GraphSubspace(Space signals, Components components)
        : base(signals)
    {
        (_labels, _sizes) = (new int[signals.Length], new int[components.Count * signals.Planes]);
        for (int entry = 0, next = 0, vertices = signals.Count; entry < _labels.Length; entry++)
        {
            // Each plane has components of its own. A root is the first vertex of its component.
            int vertex = entry % vertices, root = entry - vertex + components.RootOf(vertex);
            _labels[entry] = root == entry ? next++ : _labels[root];
            _sizes[_labels[entry]]++;
        }
    }

    /// <summary>The number of vertices in each component.</summary>
    public ReadOnlySpan<int> Sizes => _sizes;

    public override int? BasisSize => _sizes.Length;

    public override double ProjectionCost => 16.0 * _labels.Length;

    /// <summary>Null if the rows are not differences.</summary>
    public static GraphSubspace? TryOf(LinearOperator<double> source, ReadOnlySpan<int> rows)
    {
        bool[] chosen = new bool[source.Range.Count];
        foreach (int row in rows)
        {
            chosen[row] = true;
        }

        var components = new Components(source.Domain.Count);
        return source.TryConnect(chosen, components) ? new(source.Domain, components) : null;
    }

    public override bool TryProject(Span<double> x)
    {
        double[] sums = new double[_sizes.Length];
        for (int entry = 0; entry < x.Length; entry++)
        {
            sums[_labels[entry]] += x[entry];
        }

        for (int entry = 0; entry < x.Length; entry++)
        {
            x[entry] = sums[_labels[entry]] / _sizes[_labels[entry]];
        }

        return true;
    }

    public override double[] BasisVector(int index)
    {
        double level = 1 / Math.Sqrt(_sizes[index]);
        return Array.ConvertAll(_labels, label => label == index ? level : 0);
    }

    protected override Quantity FindRealDimension() => Quantity.Exactly(_sizes.Length);
}
