namespace Cosparse.IO;

/// <summary>The flags of an ISMRMRD acquisition that matter here.</summary>
[Flags]
internal enum ReadoutFlags : long
{
    Noise = 1 << 18,
    Calibration = 1 << 19,
    CalibrationAndImaging = 1 << 20,
    Reverse = 1 << 21,

    /// <summary>
    /// Navigators, phase corrections, feedback, dummy scans, coil corrections and phase stabilisation.
    /// </summary>
    Auxiliary = (1 << 22) | (1 << 23) | (0b111111 << 25),
}

/// <summary>The head of one ISMRMRD acquisition, and where its values are.</summary>
internal sealed record Readout
{
    public ReadoutFlags Flags { get; init; }

    public int Encoding { get; init; }

    public int Coils { get; init; }

    public int Samples { get; init; }

    /// <summary>The samples that are not to be discarded.</summary>
    public (int First, int End) Kept { get; init; }

    /// <summary>The sample at the centre of k-space.</summary>
    public int Centre { get; init; }

    public (int Line, int Partition) Step { get; init; }

    /// <summary>Repetition, set, phase, contrast and slice. Readouts that agree in all belong to one image.</summary>
    public required int[] Counters { get; init; }

    public int Coordinates { get; init; }

    public HeapArray Trajectory { get; init; }

    public HeapArray Values { get; init; }

    public bool HasSamples => Coils > 0 && Kept.End > Kept.First;

    public bool Has(ReadoutFlags any) => (Flags & any) != 0;
}
