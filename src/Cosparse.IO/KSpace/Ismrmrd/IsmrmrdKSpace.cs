using Cosparse.Numerics;
using PureHDF;

namespace Cosparse.IO;

/// <summary>
/// A scan in ISMRMRD: a list of readouts, each with the counters that place it. Repeats are averaged.
/// </summary>
internal sealed class IsmrmrdKSpace : KSpaceFile
{
    private const int MostNoiseSamples = 1 << 14, MostImages = 1 << 20, CalibrationReach = 16;

    private readonly string _path;
    private readonly IsmrmrdHeader _header;
    private readonly IsmrmrdGrid _grid;
    private readonly GlobalHeap _heap;
    private readonly ILookup<int, Readout> _images, _calibrations;
    private readonly ReadoutVolumes _volumes, _calibrationVolumes;
    private readonly Lazy<NdArray?> _noise;
    private readonly Shape? _givenSamples;
    private readonly int _coils, _slices;

    /// <param name="file">The file, which may be closed afterwards.</param>
    /// <param name="path">Its path.</param>
    /// <param name="group">The group that holds the scan.</param>
    /// <param name="samples">The shape of the samples of a trajectory from another file, if there is one.</param>
    public IsmrmrdKSpace(Hdf5File file, string path, string group, Shape? samples)
    {
        (_path, _givenSamples) = (path, samples);
        _header = IsmrmrdHeader.Read(file, $"{group}/xml") ?? throw Invalid("The ISMRMRD file has no XML header.");
        List<Readout> all = IsmrmrdRecords.Read(file, $"{group}/data");
        Readout[] lines = [.. all.Where(each =>
            !each.Has(ReadoutFlags.Noise | ReadoutFlags.Auxiliary) && each.HasSamples)];
        if (Array.Exists(lines, each => each.Encoding != 0))
        {
            Warn(new("first-only", "The file holds several encodings, and only the first is used."));
            lines = Array.FindAll(lines, each => each.Encoding == 0);
        }

        Readout[] imaging = Array.FindAll(lines, each =>
            !_header.IsCalibrationSeparate || !each.Has(ReadoutFlags.Calibration));
        _coils = imaging.Length > 0 ? imaging[0].Coils : throw Invalid("The ISMRMRD file holds no imaging readouts.");
        Check(lines, imaging);
        _grid = Decoding.Run(path, () => new IsmrmrdGrid(_header, imaging, _coils, IsCartesian));

        int[][] values = [.. imaging[0].Counters.Select((_, counter) =>
            imaging.Select(each => each.Counters[counter]).Distinct().Order().ToArray())];
        int[] sizes = Array.ConvertAll(values, each => each.Length);
        if (new Shape(sizes).Entries * _grid.Positions > MostImages)
        {
            throw Invalid($"The counters give {new Shape(sizes)} images, past the limit of {MostImages} slices.");
        }

        int NumberOf(Readout readout) => Enumerable.Range(0, sizes.Length).Aggregate(0, (number, i) =>
            (number * sizes[i]) + Math.Max(0, Array.BinarySearch(values[i], readout.Counters[i])));
        Stack = new([.. sizes.Append(_grid.Positions).Where(size => size > 1)]);
        _images = imaging.ToLookup(NumberOf);

        // One calibration serves all the images of a slice.
        _slices = sizes[^1];
        _calibrations = CalibrationLines(lines).ToLookup(each => NumberOf(each) % _slices);
        Metadata = _grid.Metadata;
        _volumes = new(image => _grid.Transform(_images[image], ValuesOf));
        _calibrationVolumes = new(slice => _grid.Transform(_calibrations[slice], ValuesOf));
        _noise = new(() => Joined(NoiseLines(all)));
        _heap = new(path);
    }

    internal override Shape Stack { get; }

    internal override string Layout => "ismrmrd";

    internal override bool IsCartesian => _header.IsCartesian && _givenSamples is null;

    /// <summary>
    /// The path of the group that holds acquisitions; null if there is none, or another array is meant.
    /// </summary>
    public static string? GroupIn(Hdf5File file, ArraySource source)
    {
        string[] groups = file.Use(root => root.Children().OfType<IH5Group>()
            .Where(group => group.LinkExists("data") && IsmrmrdRecords.AreIn(group.Get("data")))
            .Select(group => $"/{group.Name}").ToArray());
        return source.Name is string name ? Array.Find(groups, group => group == $"/{name.Trim('/')}")
            : groups.Length < 2 ? groups.FirstOrDefault()
            : throw new InvalidInputException(
                $"{source.Path}: The file holds several scans. Choose FILE:NAME from {string.Join(", ", groups)}.");
    }

    private protected override KSpaceSlice ReadSlice(int slice)
    {
        (int image, int position) = Math.DivRem(slice, _grid.Positions);
        if (!IsCartesian)
        {
            return NonCartesian([.. _images[image]]);
        }

        int place = image % _slices;
        return new(_grid.IsVolume ? _volumes.Slice(image, position) : _grid.Slice(_images[image], ValuesOf))
        {
            Size = _grid.Size,
            NoiseSamples = _noise.Value,
            Calibration = !_calibrations.Contains(place) ? null
                : _grid.IsVolume ? _calibrationVolumes.Slice(place, position)
                : _grid.Slice(_calibrations[place], ValuesOf),
        };
    }

    private protected override void Close()
    {
        _volumes.Dispose();
        _calibrationVolumes.Dispose();
        _heap.Dispose();
    }

    private InvalidDataException Invalid(string cause) => new($"{_path}: {cause}");

    private float[] ValuesOf(Readout readout) => _heap.ReadSingles(readout.Values);

    private void Check(Readout[] lines, Readout[] imaging)
    {
        if (Array.Find(lines, each => each.Coils != _coils) is { } odd)
        {
            throw Invalid($"Some readouts have {_coils} coils and others {odd.Coils}.");
        }

        if (!IsCartesian && _header.Encoded.Z.Count > 1)
        {
            throw Invalid("A radial or spiral scan must be 2-D, and this one has partitions.");
        }

        if (!IsCartesian && _givenSamples is null && Array.Exists(imaging, each => each.Coordinates < 2))
        {
            throw new Advice("no-trajectory", "Give one.")
                .ToInvalidData($"{_path}: The scan is not Cartesian, and holds no trajectory.");
        }

        if (IsCartesian && Array.Exists(imaging, each => each.Has(ReadoutFlags.Reverse)))
        {
            Warn(new(
                "reversed-readouts",
                "Some readouts run backwards. They were turned, but ghosts and ramps are not corrected."));
        }
    }

    /// <summary>Those of a separate scan, or with none the central lines of all the interleaved repetitions.</summary>
    private IEnumerable<Readout> CalibrationLines(Readout[] lines)
    {
        const ReadoutFlags Either = ReadoutFlags.Calibration | ReadoutFlags.CalibrationAndImaging;
        return _header.IsCalibrationSeparate ? lines.Where(each => each.Has(Either))
            : _header.IsInterleaved && !Array.Exists(lines, each => each.Has(Either))
                ? lines.Where(each => Math.Abs(each.Step.Line - _header.CentreOf(1)) <= CalibrationReach)
            : [];
    }

    private Readout[] NoiseLines(List<Readout> all)
    {
        int count = 0;
        return [.. all.Where(each => each.Has(ReadoutFlags.Noise) && each.Coils == _coils && each.HasSamples)
            .TakeWhile(each => (count += each.Samples) - each.Samples < MostNoiseSamples)];
    }

    /// <summary>Coils × the kept samples of one readout after another; null if there are none.</summary>
    private NdArray<float>? Joined(Readout[] readouts)
    {
        int count = readouts.Sum(each => each.Kept.End - each.Kept.First), done = 0;
        var joined = new NdArray<float>(new(_coils, count), isComplex: true);
        foreach (Readout readout in readouts)
        {
            float[] values = ValuesOf(readout);
            for (int sample = readout.Kept.First; sample < readout.Kept.End; sample++, done++)
            {
                for (int coil = 0; coil < _coils; coil++)
                {
                    int at = 2 * ((coil * readout.Samples) + sample);
                    (joined.Real[(coil * count) + done], joined.Imaginary[(coil * count) + done]) =
                        (values[at], values[at + 1]);
                }
            }
        }

        return count > 0 ? joined : null;
    }

    /// <summary>The image's rows run along y. A third coordinate holds density weights, which are not needed.</summary>
    private KSpaceSlice NonCartesian(Readout[] readouts)
    {
        NdArray<float> samples = Joined(readouts) ?? new(new(_coils, 0), isComplex: true);
        List<float> down = [], across = [];
        foreach (Readout readout in _givenSamples is null ? readouts : [])
        {
            float[] points = _heap.ReadSingles(readout.Trajectory);
            for (int sample = readout.Kept.First; sample < readout.Kept.End; sample++)
            {
                across.Add(points[sample * readout.Coordinates]);
                down.Add(points[(sample * readout.Coordinates) + 1]);
            }
        }

        return new(samples)
        {
            Trajectory = _givenSamples is null ? new NdArray<float>(new(2, down.Count), [.. down, .. across]) : null,
            Size = _grid.Size,
            NoiseSamples = _noise.Value,
        };
    }
}
