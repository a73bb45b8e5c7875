using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>A CT scan that is read a detector's row at a time: a <c>ScanFile</c>, or a list of sinograms.</summary>
public abstract class SinogramSource
{
    private protected SinogramSource()
    {
    }

    /// <summary>The number of the detector's rows, each of which gives a slice.</summary>
    public abstract int Rows { get; }

    /// <summary>The number of views.</summary>
    public abstract int Views { get; }

    /// <summary>The number of bins in a row.</summary>
    public abstract int Bins { get; }

    /// <summary>The angle of each view in degrees, if the source has them.</summary>
    public IReadOnlyList<double>? Angles { get; private protected init; }

    /// <summary>Whether it is of a kind that holds its angles, so that their absence is worth a warning.</summary>
    internal bool ExpectsAngles { get; private protected init; }

    internal Origin Origin { get; private protected init; } = new(null);

    /// <summary>The rows of a list, each as line integrals of views × bins.</summary>
    /// <exception cref="InvalidInputException">The list is empty, or its first array has another rank.</exception>
    public static SinogramSource Of(IReadOnlyList<NdArray> sinograms) =>
        ArrayLists.NotEmpty(sinograms, "sinogram")[0].Shape is var shape && shape.Rank == 2
            ? new Listed(sinograms, shape)
            : throw new InvalidInputException($"A sinogram is views × bins, but this array is {shape}.");

    /// <summary>A row as views × bins. With a white field, as frames × bins, the values are counts.</summary>
    internal abstract (NdArray Values, NdArray? White, NdArray? Dark) Read(int row);

    private sealed class Listed(IReadOnlyList<NdArray> sinograms, Shape shape) : SinogramSource
    {
        public override int Rows => sinograms.Count;

        public override int Views => shape[0];

        public override int Bins => shape[1];

        internal override (NdArray Values, NdArray? White, NdArray? Dark) Read(int row) =>
            sinograms[row] is var values && values.Shape == shape
                ? (values, null, null)
                : throw new InvalidInputException($"Sinogram {row} is {values.Shape}, but the first is {shape}.");
    }
}
