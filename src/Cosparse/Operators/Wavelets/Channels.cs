namespace Cosparse.Operators;

/// <summary>Where a filter bank's two inputs, or its two outputs, lie on a line.</summary>
/// <param name="First">The first channel's first sample.</param>
/// <param name="Second">The second channel's first sample.</param>
/// <param name="Step">The distance between a channel's samples: 1, or 2 for <see cref="EvenAndOdd"/>.</param>
internal readonly record struct Channels(int First, int Second, int Step = 1)
{
    /// <summary>Each channel is a whole line of its own array.</summary>
    public static Channels Whole => new(0, 0);

    /// <summary>The channels take turns on one line.</summary>
    public static Channels EvenAndOdd => new(0, 1, 2);

    public bool IsInterleaved => Step == 2;
}
