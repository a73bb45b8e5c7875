using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// Tells the axes of an array of k-space apart, by its format and by a few small reads of its values.
/// </summary>
internal sealed class AxisSurvey(ArrayReader reader, bool isColumnMajor)
{
    private const int MostCoils = 128, BartCoils = 3;

    // An axis holds frequencies if its middle has this many times the energy of any place a little way out.
    private const double Peak = 8;

    private readonly Shape _shape = reader.Shape;
    private readonly int[] _long = [.. KSpaceAxes.LongAxesOf(reader.Shape).Except([PartsAxisOf(reader)])];

    private bool IsBart => reader.Format is CflFormat;

    public static bool IsReal(ArrayReader reader) => !reader.Read(
        Enumerable.Range(0, reader.Shape.Rank).Aggregate(Box.Whole(reader.Shape), (box, axis) => box.With(axis, 0)))
        .IsComplex;

    /// <summary>The axes of a scan on a grid.</summary>
    public KSpaceAxes Cartesian(Action<Notice> warn)
    {
        if (IsBart)
        {
            int[] spatial = Array.FindAll(_long, axis => axis < BartCoils);
            if (spatial.Length == 3 && _shape[spatial.MinBy(axis => _shape[axis])] >= 8 && !spatial.All(IsPeaked))
            {
                warn(new(
                    "axes-assumed",
                    $"In BART's order {_shape.Squeezed()} is a 3-D scan, but one of its first three axes has no " +
                    "peak in the middle. That one may count coils or slices."));
            }

            return WithFrequencies(spatial, _shape.Rank > BartCoils ? BartCoils : -1);
        }

        int[] bySize = [.. _long.OrderByDescending(axis => _shape[axis])];
        int[] peaked = _long.Length > 2 ? Array.FindAll(bySize, IsPeaked) : [];
        int[] frequencies = peaked.Length is 2 or 3 ? peaked : [.. bySize.Take(2)];
        int[] open = [.. _long.Except(frequencies).Where(axis => !ChangesPattern(axis, frequencies))];
        return open switch
        {
            [] => WithFrequencies(frequencies, -1),
            [int coils] when _shape[coils] <= Math.Min(MostCoils, _shape[frequencies[1]] / 2) =>
                WithFrequencies(frequencies, coils),
            _ => throw Ambiguous(
                open.Length > 1 ? open.Select(coils => WithFrequencies(frequencies, coils))
                : _long.Length == 3 ? _long.Select(coils => WithFrequencies([.. _long.Except([coils])], coils))
                    .Append(WithFrequencies(frequencies, -1))
                : [WithFrequencies(frequencies, open[0]), WithFrequencies(frequencies, -1)]),
        };
    }

    /// <summary>The axes of a scan along a trajectory, whose samples have a shape.</summary>
    public KSpaceAxes NonCartesian(Shape samples)
    {
        List<KSpaceAxes> choices = [];
        int[] usable = IsBart ? Array.FindAll(_long, axis => axis < BartCoils) : _long;
        for (int first = 0; first < usable.Length; first++)
        {
            for (int end = first + 1; end <= usable.Length; end++)
            {
                int[] run = usable[first..end], rest = [.. _long.Except(run)];
                if (Fits(new([.. run.Select(axis => _shape[axis])]), samples))
                {
                    int[] coils = IsBart && !rest.Any(axis => axis < BartCoils) ? [BartCoils]
                        : rest.Length == 0 ? [-1]
                        : rest;
                    choices.AddRange(coils.Select(axis => Make(run, axis, -1)));
                }
            }
        }

        return choices switch
        {
            [KSpaceAxes only] => only,
            [] => throw Mismatch(samples),
            _ => throw Ambiguous(choices),
        };
    }

    /// <summary>Whether axes of these sizes hold a trajectory's samples. Either may be a flat list.</summary>
    public static bool Fits(Shape sizes, Shape samples) => sizes == samples.Squeezed()
        || ((sizes.Rank == 1 || samples.Squeezed().Rank == 1) && sizes.Entries == samples.Count);

    public InvalidInputException Mismatch(Shape samples) => new(
        $"The trajectory has {samples} samples, which are not among the axes of this k-space, {_shape.Squeezed()}. " +
        $"It must be {samples}, with the coils before or after.");

    /// <summary>The last axis if it holds the real and imaginary parts, as in PyTorch, and otherwise −1.</summary>
    private static int PartsAxisOf(ArrayReader reader) =>
        reader.Shape.Sizes is [.., 2] && KSpaceAxes.LongAxesOf(reader.Shape).Length > 2 && IsReal(reader)
            ? reader.Shape.Rank - 1
            : -1;

    private InvalidInputException Ambiguous(IEnumerable<KSpaceAxes> choices)
    {
        string[] likely = [.. choices.Take(4).Select(axes => axes.ToString())];
        return new Advice("coil-axis", $"Give the axes as {string.Join(" or ", likely)}.", likely)
            .ToInvalidInput($"It is not plain which axis of {_shape.Squeezed()} counts the coils.");
    }

    private KSpaceAxes Make(int[] frequencies, int coils, int readout) => new(
        _shape,
        axis => axis == readout ? AxisRole.Readout
            : frequencies.Contains(axis) ? AxisRole.K
            : axis == coils ? AxisRole.Coils
            : _long.Contains(axis) ? AxisRole.Slices
            : AxisRole.Parts,
        isColumnMajor);

    /// <summary>Of three axes of frequencies, the readout is the first whose lines have no gaps.</summary>
    private KSpaceAxes WithFrequencies(int[] frequencies, int coils) => Make(
        frequencies,
        coils,
        frequencies.Length < 3 ? -1 : frequencies.FirstOrDefault(
            axis => frequencies.All(other => other == axis || !HasGaps(axis, other)), frequencies[0]));

    /// <summary>The energies over the whole of one or two axes, summed over the middle of all others.</summary>
    private double[] Energies(int down, int across, int reach, Func<Box, Box>? narrow = null)
    {
        var box = Box.Whole(_shape);
        foreach (int axis in _long.Except([down, across]))
        {
            int first = Math.Max(0, (_shape[axis] / 2) - reach);
            box = box.With(axis, first, Math.Min(_shape[axis] - first, (2 * reach) + 1));
        }

        int[] whole = across < 0 ? [down] : [down, across];
        NdArray part = Axes.Dense(reader.Read(narrow?.Invoke(box) ?? box));
        ReadOnlySpan<double> values = Axes.Permute(part, [.. Enumerable.Range(0, _shape.Rank).Except(whole), .. whole])
            .ConvertTo<double>().Values;
        double[] energies = new double[_shape[down] * (across < 0 ? 1 : _shape[across])];
        for (int i = 0; i < values.Length; i++)
        {
            energies[i % energies.Length] += double.IsNaN(values[i]) ? 0 : values[i] * values[i];
        }

        return energies;
    }

    private bool IsPeaked(int axis)
    {
        int size = _shape[axis], middle = size / 2, from = Math.Max(2, size / 8), to = Math.Max(3, size / 4);
        if (size < 8)
        {
            return false;
        }

        double[] energies = Energies(axis, -1, reach: _long.Length > 4 ? 1 : 2);
        double around = Enumerable.Range(from, to - from + 1)
            .Max(distance => Math.Max(energies[middle - distance], energies[middle + distance]));
        return energies[(middle - 1)..(middle + 2)].Max() > Peak * around;
    }

    /// <summary>
    /// Whether the first two entries along an axis are sampled at different places, as coils never are.
    /// </summary>
    private bool ChangesPattern(int axis, int[] frequencies)
    {
        double[] Plane(int index) => Energies(frequencies[0], frequencies[1], 0, box => box.With(axis, index));
        double[] first = Plane(0), second = Plane(1);
        int sampled = Math.Min(first.Count(energy => energy > 0), second.Count(energy => energy > 0));
        int shared = first.Where((energy, i) => energy > 0 && second[i] > 0).Count();
        return shared < 0.8 * sampled;
    }

    private bool HasGaps(int axis, int other)
    {
        int entries = 0, gaps = 0;
        foreach (double[] line in Energies(other, axis, 0).Chunk(_shape[axis]))
        {
            ReadOnlySpan<double> sampled = line.AsSpan().Trim(0);
            (entries, gaps) = (entries + sampled.Length, gaps + sampled.Count(0));
        }

        return gaps > entries / 50;
    }
}
