using System.Runtime.InteropServices;

namespace Cosparse.Numerics;

/// <summary>
/// Turns the readouts of a Cartesian 3-D scan into slices, one at each position along them. Every slice needs every
/// readout, so those of a large scan wait in a temporary file, in blocks that are sorted by position.
/// </summary>
internal sealed class ReadoutTransform : IDisposable
{
    private const int BlockBytes = 1 << 24, EntryBytes = 2 * sizeof(float);

    private readonly Shape _slice;
    private readonly int _length, _positions, _blockLines;
    private readonly CentredLines _fft;
    private readonly List<int> _places = [];
    private readonly float[] _line, _block;
    private FileStream? _spilled;
    private long _entries, _gaps;

    /// <param name="slice">Coils × height × width.</param>
    /// <param name="length">The samples in a readout.</param>
    /// <param name="positions">How many positions around the middle to keep.</param>
    /// <param name="blockBytes">The most that is held in memory.</param>
    public ReadoutTransform(Shape slice, int length, int positions, int blockBytes = BlockBytes)
    {
        (_slice, _length, _positions, _fft) = (slice, length, positions, new(length));
        _blockLines = Math.Clamp(blockBytes / EntryBytes / positions, 1, slice.Count);
        (_line, _block) = (new float[2 * length], new float[2 * positions * _blockLines]);
    }

    /// <summary>Adds the readouts along the last axis of an array, each to the entry that its number gives.</summary>
    public void Add(NdArray readouts, Func<int, int> placeOf)
    {
        NdArray<float> values = readouts as NdArray<float> ?? readouts.ConvertTo<float>();
        values =
            values.IsComplex ? values : new(values.Shape, [.. values.Real, .. new float[values.Real.Length]], true);
        for (int line = 0; line < values.Shape.Count / _length; line++)
        {
            Add(placeOf(line), ComplexPlanes<float>.Of(values.Values, line, _length));
        }
    }

    /// <summary>Adds a readout to one entry of the slices. Zero and NaN mark what was not sampled.</summary>
    public void Add(int place, ComplexPlanes<float> readout)
    {
        var line = ComplexPlanes<float>.Of(_line);
        int first = -1, last = -1, sampled = 0;
        for (int i = 0; i < _length; i++)
        {
            (float real, float imaginary) = (readout.Real[i], readout.Imaginary[i]);
            bool isSampled = Math.Abs(real) + Math.Abs(imaginary) > 0;
            (line.Real[i], line.Imaginary[i]) = isSampled ? (real, imaginary) : (0, 0);
            (first, last, sampled) = isSampled ? (first < 0 ? i : first, i, sampled + 1) : (first, last, sampled);
        }

        if (sampled == 0)
        {
            return;
        }

        (_entries, _gaps) = (_entries + last - first + 1, _gaps + last - first + 1 - sampled);
        int index = _places.Count % _blockLines, start = CentredLines.StartOfMiddle(_length, _positions);
        if (index == 0 && _places.Count > 0)
        {
            _spilled ??= new(
                Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, 0, 0, FileOptions.DeleteOnClose);
            _spilled.Write(MemoryMarshal.AsBytes(_block.AsSpan()));
        }

        _fft.Inverse(line);
        for (int position = 0; position < _positions; position++)
        {
            int at = 2 * ((position * _blockLines) + index);
            (_block[at], _block[at + 1]) = (line.Real[start + position], line.Imaginary[start + position]);
        }

        _places.Add(place);
    }

    /// <summary>The slice at a position. Once all readouts are added, threads may share this.</summary>
    /// <exception cref="InvalidInputException">The readouts have gaps.</exception>
    public NdArray<float> Slice(int position)
    {
        // Samples that were stored as integers are zero now and then.
        if (_gaps > _entries / 5)
        {
            throw new Advice("readout-axis", "Name that axis as the readout.").ToInvalidInput(
                "A 3-D scan needs one axis along which lines are sampled whole or not at all, but " +
                $"{100.0 * _gaps / _entries:F0}% of its readouts' samples are missing.");
        }

        var slice = new NdArray<float>(_slice, isComplex: true);
        var sums = ComplexPlanes<float>.Of(slice.Values);
        float[] run = new float[2 * _blockLines];
        for (int first = 0; first < _places.Count; first += _blockLines)
        {
            if (first + _blockLines >= _places.Count)
            {
                _block.AsSpan(position * run.Length, run.Length).CopyTo(run);
            }
            else
            {
                long offset = (((long)first * _positions) + ((long)position * _blockLines)) * EntryBytes;
                RandomAccess.Read(_spilled!.SafeFileHandle, MemoryMarshal.AsBytes(run.AsSpan()), offset);
            }

            for (int i = 0; i < Math.Min(_blockLines, _places.Count - first); i++)
            {
                sums.Real[_places[first + i]] += run[2 * i];
                sums.Imaginary[_places[first + i]] += run[(2 * i) + 1];
            }
        }

        return slice;
    }

    public void Dispose() => _spilled?.Dispose();
}
