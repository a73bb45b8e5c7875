using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A trajectory for all slices, or in BART's order one for each frame, on the axes after the third.</summary>
internal sealed class TrajectoryFile
{
    private const int BartAxes = 3;

    private readonly NdArray _values;
    private readonly SliceStack _frames;

    public TrajectoryFile(string source)
    {
        NdArray values = ArrayFile.Read(source, out ArrayMetadata metadata);
        (Source, Notices, _values) = (source, metadata.Notices, Axes.Dense(values));
        _frames = metadata.StacksLast && _values.Shape.Sizes is [3, _, _, _, ..] sizes
            ? new(new(sizes[BartAxes..]), BartAxes)
            : new(new Shape());
        Samples = new Origin(source).Naming(() => TrajectoryArray.Unpack(_frames.Count > 0 ? Of(0) : _values).Samples);
    }

    public IReadOnlyList<Notice> Notices { get; }

    public string Source { get; }

    /// <summary>The shape of one coil's samples.</summary>
    public Shape Samples { get; }

    /// <summary>Checks that the frames are the fastest of the axes that count a scan's slices.</summary>
    public void Check(Shape stack)
    {
        Shape frames = Axes.Reversed(_frames.Shape).Squeezed();
        if (frames.Count != 1 && !stack.Sizes.EndsWith(frames.Sizes))
        {
            throw new InvalidInputException($"{Source}: The trajectory has {frames} frames, and the scan {stack}.");
        }
    }

    public NdArray Of(int slice) => _frames.BoxOf(slice % _frames.Count, _values.Shape).CutFrom(_values);
}
