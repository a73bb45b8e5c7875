namespace Cosparse.IO;

/// <summary>What a CT scan's file does not say of itself. Each that is unset is left to the file.</summary>
public sealed record ScanFileOptions
{
    /// <summary>The angle of each view in degrees. Their number also tells which axis counts the views.</summary>
    public IReadOnlyList<double>? Angles { get; init; }

    /// <summary>What each axis of the array is, such as <c>bins,views</c> or <c>rows,views,bins</c>.</summary>
    public string? Axes { get; init; }

    /// <summary>
    /// The counts with the beam on and no sample: a path, <c>FILE:NAME</c>, or one level, such as <c>1</c> for a scan
    /// of transmission. A file holds one frame, or several in the place of the views.
    /// </summary>
    public string? White { get; init; }

    /// <summary>The counts with the beam off, in the same forms.</summary>
    public string? Dark { get; init; }

    /// <summary>The file that the angles came from, for a refusal to name.</summary>
    internal string? AnglesSource { get; init; }
}
