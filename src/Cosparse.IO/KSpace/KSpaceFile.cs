using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>
/// An MRI scan in an open file, read a slice at a time: ISMRMRD, the fastMRI layout, BART's cfl, or a Cartesian array
/// in any other format. A 3-D scan has a slice at each position along its readout. Threads may share an instance.
/// </summary>
public abstract class KSpaceFile : KSpaceSource, IDisposable
{
    private readonly List<Notice> _warnings = [];
    private TrajectoryFile? _trajectory;
    private CoilMapFile? _maps;
    private Shape? _size;

    private protected KSpaceFile()
    {
    }

    /// <summary>The number of slices, over all echoes, frames and repetitions.</summary>
    public int SliceCount => Stack.Count;

    /// <summary>The voxel size, if the file gives it.</summary>
    public ArrayMetadata Metadata { get; private protected init; } = ArrayMetadata.None;

    /// <summary>What was guessed or left out in reading the file.</summary>
    public IReadOnlyList<Notice> Notices => _warnings;

    /// <summary>The sentences of the <see cref="Notices"/>.</summary>
    public IReadOnlyList<string> Warnings => Notice.TextsOf(Notices);

    /// <summary>The sizes of the axes that count the slices, of which the last runs fastest.</summary>
    internal abstract Shape Stack { get; }

    /// <summary>
    /// How the file was understood: <c>ismrmrd</c>, or its axes as <see cref="KSpaceAxes"/> lists them.
    /// </summary>
    internal abstract string Layout { get; }

    internal abstract bool IsCartesian { get; }

    internal override int Count => SliceCount;

    /// <summary>Opens a scan, whose axes follow from its format or its data.</summary>
    /// <inheritdoc cref="Open(string, string?)"/>
    public static KSpaceFile Open(string source) => Open(source, null);

    /// <summary>Opens a scan.</summary>
    /// <param name="source">A path, or <c>FILE:NAME</c>.</param>
    /// <param name="axes">
    /// What each axis of an array is, such as <c>slices,coils,k,k</c> or, for a 3-D scan, <c>readout,k,k,coils</c>.
    /// Axes of size 1 may be left out. If this is null, they follow from the format or the data.
    /// </param>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, too large or in another format.</exception>
    /// <exception cref="InvalidInputException">The axes are not plain, or do not suit the array.</exception>
    public static KSpaceFile Open(string source, string? axes) => Open(source, new KSpaceFileOptions { Axes = axes });

    /// <summary>Opens a scan, with a trajectory or maps that lie in other files.</summary>
    /// <exception cref="IOException">A file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">A file is damaged, too large or in another format.</exception>
    /// <exception cref="InvalidInputException">The axes are not plain, or the files do not suit each other.</exception>
    [OverloadResolutionPriority(-1)]
    public static KSpaceFile Open(string source, KSpaceFileOptions options)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(options);
        TrajectoryFile? trajectory = options.Trajectory is string path ? new(path) : null;
        KSpaceFile scan = OpenSamples(source, options.Axes, trajectory?.Samples);
        try
        {
            scan.Attach(source, trajectory, options);
            return scan;
        }
        catch
        {
            scan.Dispose();
            throw;
        }
    }

    /// <summary>Reads a slice, counting from zero.</summary>
    public KSpaceSlice Read(int slice)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(slice);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(slice, SliceCount);
        KSpaceSlice own = new Origin(Origin.File).Naming(() => ReadSlice(slice));
        return new(own.Samples)
        {
            Trajectory = _trajectory?.Of(slice) ?? own.Trajectory,
            Size = _size ?? own.Size,
            Maps = _maps?.Read(slice),
            Calibration = own.Calibration,
            NoiseSamples = own.NoiseSamples,
        };
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        _maps?.Dispose();
        Close();
        GC.SuppressFinalize(this);
    }

    internal override KSpaceData ReadData(int slice)
    {
        KSpaceSlice read = Read(slice);
        return new(read.Samples, read.Trajectory, read.Size, read.Maps, read.Calibration, read.NoiseSamples);
    }

    /// <summary>Opens the main file, where each coil may have samples of this shape along a trajectory.</summary>
    private static KSpaceFile OpenSamples(string source, string? axes, Shape? samples)
    {
        var location = ArraySource.Locate(source);
        using Hdf5File? file = Hdf5File.TryOpen(location.Path);
        if (file is not null && IsmrmrdKSpace.GroupIn(file, location) is string group)
        {
            return axes is null
                ? new IsmrmrdKSpace(file, location.Path, group, samples)
                : throw new Advice("axes-not-needed", "Give none.")
                    .ToInvalidInput($"{source}: ISMRMRD names its own axes.");
        }

        if (location.Name is not (null or "kspace" or "/kspace") || file?.Find("/kspace") is not { } array)
        {
            return new ArrayKSpace(source, axes, samples, null);
        }

        // The fastMRI layout has the slices, the coils unless there is one, and the grid.
        axes ??= (samples, array.IsComplex ? array.Shape.Rank : 0) switch
        {
            (null, 3) => "slices,k,k",
            (null, 4) => "slices,coils,k,k",
            _ => null,
        };
        return new ArrayKSpace($"{location.Path}:/kspace", axes, samples, IsmrmrdHeader.Read(file, "/ismrmrd_header"));
    }

    private void Attach(string source, TrajectoryFile? trajectory, KSpaceFileOptions options)
    {
        (Origin, _trajectory, _size) = (new(source, options.Trajectory, options.Maps), trajectory, options.Size);
        if (trajectory is not null)
        {
            trajectory.Check(Stack);
            _warnings.AddRange(trajectory.Notices.Select(note => note.Concerning(trajectory.Source)));
        }

        if (options.Maps is string maps)
        {
            _maps = new(maps, this, Read(0));
            _warnings.AddRange(_maps.Notes.Select(note => note.Concerning(maps)));
        }
    }

    private protected void Warn(Notice warning) => _warnings.Add(warning);

    private protected abstract KSpaceSlice ReadSlice(int slice);

    private protected abstract void Close();
}
