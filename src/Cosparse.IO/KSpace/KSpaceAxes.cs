using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>What an axis of a scan or of its coil maps counts. The order is that of a slice's axes.</summary>
internal enum AxisRole
{
    /// <summary>Real and imaginary, in an array of real numbers.</summary>
    Parts,
    Slices,
    Sets,
    Coils,
    K,
    Readout,
}

/// <summary>What each axis of an array of k-space is. One of size 1 counts as slices, whatever it was called.</summary>
internal sealed class KSpaceAxes
{
    private static readonly Dictionary<string, AxisRole> Words = new()
    {
        ["slices"] = AxisRole.Slices,
        ["coils"] = AxisRole.Coils,
        ["k"] = AxisRole.K,
        ["readout"] = AxisRole.Readout,
        ["parts"] = AxisRole.Parts,
    };

    private readonly AxisRole[] _roles;
    private readonly bool _isColumnMajor;

    /// <param name="shape">The array's shape.</param>
    /// <param name="roleOf">The role of each axis longer than 1.</param>
    /// <param name="isColumnMajor">Whether the first of the axes that count slices runs fastest.</param>
    public KSpaceAxes(Shape shape, Func<int, AxisRole> roleOf, bool isColumnMajor)
    {
        (Shape, _isColumnMajor) = (shape, isColumnMajor);
        _roles = [.. Enumerable.Range(0, shape.Rank).Select(axis => shape[axis] == 1 ? AxisRole.Slices : roleOf(axis))];
    }

    public Shape Shape { get; }

    public int Coils => SizesOf(AxisRole.Coils) is [int coils] ? coils : 1;

    /// <summary>The axes that count the slices, fastest last. In a 3-D scan that is the readout.</summary>
    public int[] Stacked =>
        [.. _isColumnMajor ? Of(AxisRole.Slices).Reverse() : Of(AxisRole.Slices), .. Of(AxisRole.Readout)];

    public AxisRole this[int axis] => _roles[axis];

    /// <summary>The axes that are longer than 1.</summary>
    public static int[] LongAxesOf(Shape shape) => [.. Enumerable.Range(0, shape.Rank).Where(axis => shape[axis] != 1)];

    /// <summary>Reads a list such as <c>slices,coils,k,k</c>.</summary>
    public static KSpaceAxes Parse(string text, Shape shape, bool isColumnMajor)
    {
        string[] words = text.Split(',', StringSplitOptions.TrimEntries);
        int[] named = words.Length == shape.Rank ? [.. Enumerable.Range(0, shape.Rank)] : LongAxesOf(shape);
        string needs = $"They need one of {string.Join(", ", Words.Keys)} for each axis, with commas between them.";
        return words.Length == named.Length && words.All(Words.ContainsKey)
            ? new(shape, axis => Words[words[Array.IndexOf(named, axis)]], isColumnMajor)
            : throw new Advice("axis-words", needs, [.. Words.Keys])
                .ToInvalidInput($"'{text}' does not name the axes of {shape.Squeezed()}.");
    }

    /// <summary>The axes with a role that are longer than 1.</summary>
    public int[] Of(AxisRole role) => [.. LongAxesOf(Shape).Where(axis => _roles[axis] == role)];

    public int[] SizesOf(AxisRole role) => Array.ConvertAll(Of(role), axis => Shape[axis]);

    /// <summary>The part with one index along each of some axes, of which the last runs fastest.</summary>
    public Box BoxOf(int[] axes, int index)
    {
        var box = Box.Whole(Shape);
        foreach (int axis in axes.Reverse())
        {
            (index, int position) = Math.DivRem(index, Shape[axis]);
            box = box.With(axis, position);
        }

        return box;
    }

    /// <summary>Sorts the axes of a part of the array by their roles, and gives it a shape.</summary>
    public NdArray Arrange(NdArray part, Shape shape)
    {
        int[] order = [.. Enumerable.Range(0, Shape.Rank).OrderBy(axis => _roles[axis])];
        int[] moving = Array.FindAll(order, axis => part.Shape[axis] > 1);
        NdArray sorted = moving.SequenceEqual(moving.Order()) ? part : Axes.Permute(part, order);
        return Of(AxisRole.Parts).Length == 0
            ? Axes.Reshape(sorted, shape)
            : new NdArray<double>(shape, sorted.ConvertTo<double>().Values.ToArray(), isComplex: true);
    }

    public override string ToString() =>
        string.Join(',', LongAxesOf(Shape).Select(axis => Words.First(word => word.Value == _roles[axis]).Key));
}
