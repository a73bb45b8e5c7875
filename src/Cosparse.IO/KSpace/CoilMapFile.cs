using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A scan's coil maps in an open file: for all its slices, or for each. Threads may share it.</summary>
internal sealed class CoilMapFile : IDisposable
{
    private const int MostSets = 4;

    private readonly ArrayReader _reader;
    private readonly KSpaceAxes _axes;
    private readonly int[] _stacked;

    /// <summary>Finds the order of the axes by their sizes: that of the scan, or one of the two usual ones.</summary>
    /// <param name="source">A path, or <c>FILE:NAME</c>.</param>
    /// <param name="scan">The scan.</param>
    /// <param name="slice">Any one of its slices.</param>
    public CoilMapFile(string source, KSpaceFile scan, KSpaceSlice slice)
    {
        _reader = ArrayReader.Open(source);
        (Shape grid, bool isCartesian) = (slice.Samples.Shape, scan.IsCartesian);
        Shape? image = slice.Size is { Rank: 2 } given ? given : null;
        Wanted Side(int axis) => new(AxisRole.K, size =>
            !isCartesian || size == grid[1 + axis] || size == image?[axis]);
        Wanted[] sides = [Side(0), Side(1)], sets = [new(AxisRole.Sets, size => size <= MostSets)];
        Wanted[] coils = grid[0] > 1 ? [new(AxisRole.Coils, size => size == grid[0])] : [];
        Wanted[] slices = [.. Enumerable.Range(0, scan.Stack.Rank).Where(axis => scan.Stack[axis] > 1)
            .Select(axis => new Wanted(AxisRole.Slices, size => size == scan.Stack[axis], axis))];

        List<Wanted[]> orders = [[.. slices, .. sets, .. coils, .. sides]];
        orders.Insert(_reader.Metadata.StacksLast ? 0 : 1, [.. sides, .. coils, .. sets, .. slices.Reverse()]);
        if (isCartesian && scan is ArrayKSpace { Axes: var axes })
        {
            int[] order = [.. KSpaceAxes.LongAxesOf(axes.Shape).Except(axes.Of(AxisRole.Parts))];
            Wanted[] own = Array.ConvertAll(order, axis => axes[axis] switch
            {
                AxisRole.K => sides[Array.IndexOf(axes.Of(AxisRole.K), axis)],
                AxisRole.Coils => coils[0],
                _ => slices[Array.IndexOf(axes.Stacked, axis)],
            });
            int bart = order.Count(axis => axis < 4);
            orders.InsertRange(0, [[.. own[..bart], .. sets, .. own[bart..]], [.. own, .. sets], [.. sets, .. own]]);
        }

        // An axis that could count the slices or the sets counts the slices.
        AxisRole[][] absent = [[AxisRole.Sets], [], [AxisRole.Sets, AxisRole.Slices], [AxisRole.Slices]];
        int[] held = KSpaceAxes.LongAxesOf(_reader.Shape);
        Wanted[]? found = absent
            .SelectMany(roles => orders.Select(order => Array.FindAll(order, each => !roles.Contains(each.Role))))
            .FirstOrDefault(order => order.Length == held.Length
                && order.Zip(held, (wanted, axis) => _reader.Shape[axis] > 0 && wanted.Fits(_reader.Shape[axis]))
                    .All(fits => fits));
        if (found is null)
        {
            _reader.Dispose();
            string plane = isCartesian ? $"{grid[1]}×{grid[2]}" : "height×width";
            throw new InvalidInputException(
                $"{source}: The maps must be {grid[0]} coils × {plane}, or have the axes of k-space, " +
                $"with an axis of sets if need be. They are {_reader.Shape.Squeezed()}.");
        }

        _axes = new(_reader.Shape, axis => found[Array.IndexOf(held, axis)].Role, isColumnMajor: false);
        _stacked = [.. _axes.Of(AxisRole.Slices).OrderBy(axis => found[Array.IndexOf(held, axis)].StackAxis)];
    }

    /// <inheritdoc cref="StoredArray.Notes"/>
    public IReadOnlyList<Notice> Notes => _reader.Notes;

    /// <summary>Sets × coils × height × width.</summary>
    public NdArray Read(int slice) => _axes.Arrange(
        _reader.Read(_axes.BoxOf(_stacked, slice)),
        new([_axes.SizesOf(AxisRole.Sets).FirstOrDefault(1), _axes.Coils, .. _axes.SizesOf(AxisRole.K)]));

    public void Dispose() => _reader.Dispose();

    private sealed record Wanted(AxisRole Role, Func<int, bool> Fits, int StackAxis = 0);
}
