using System.Numerics;
using System.Runtime.InteropServices;
using Cosparse.Numerics;

namespace Cosparse.IO;

/// <summary>Reads a Matrix Market file. Memory grows with the entries that are found, not those claimed.</summary>
internal sealed class MatrixMarketReader
{
    private readonly WordReader _words;
    private readonly string _field;
    private readonly string _symmetry;
    private readonly bool _isSparse;
    private readonly Shape _shape;

    public MatrixMarketReader(Stream stream)
    {
        _words = new WordReader(stream);
        _words.ReadWord();
        Choice("matrix");
        _isSparse = Choice("coordinate", "array") == "coordinate";
        _field = Choice("real", "double", "integer", "unsigned-integer", "complex", "pattern");
        _symmetry = Choice("general", "symmetric", "skew-symmetric", "hermitian");
        _words.Comment = '%';
        _shape = FileLimits.ShapeOf([_words.ReadNumber<long>(), _words.ReadNumber<long>()]);
        if ((IsMirrored && _shape[0] != _shape[1]) || (_field == "pattern" && !_isSparse))
        {
            throw new InvalidDataException($"A matrix of {_shape} cannot be {_field} and {_symmetry} in this layout.");
        }
    }

    private bool IsComplex => _field == "complex";

    /// <summary>Whether only the lower triangle is stored.</summary>
    private bool IsMirrored => _symmetry != "general";

    private bool IsSkew => _symmetry == "skew-symmetric";

    public NdArray Read()
    {
        NdArray matrix = _isSparse ? ReadCoordinates() : _field switch
        {
            "integer" => ReadColumns<long>(),
            "unsigned-integer" => ReadColumns<ulong>(),
            _ => ReadColumns<double>(),
        };
        return _words.IsAtEnd() ? matrix : throw _words.Unexpected("the end, by the sizes at the top");
    }

    private string Choice(params string[] choices)
    {
        string word = _words.ReadWord().ToLowerInvariant();
        return choices.Contains(word) ? word : throw _words.Unexpected(string.Join(" or ", choices));
    }

    /// <summary>The real (0) or imaginary (1) part of the entry across the diagonal.</summary>
    private T Mirrored<T>(T value, int part)
        where T : INumber<T> => IsSkew || (part == 1 && _symmetry == "hermitian") ? T.Zero - value : value;

    private SparseArray ReadCoordinates()
    {
        List<int> rows = [], columns = [];
        List<double> real = [], imaginary = [];
        void Add(int row, int column, double realPart, double imaginaryPart)
        {
            rows.Add(row);
            columns.Add(column);
            real.Add(realPart);
            if (IsComplex)
            {
                imaginary.Add(imaginaryPart);
            }
        }

        long count = _words.ReadNumber<long>();
        if (count is < 0 or > Shape.MaxCount / 2)
        {
            throw new InvalidDataException($"The header claims {count} entries; the limit is half a billion.");
        }

        for (; count > 0; count--)
        {
            int row = ReadIndex(0), column = ReadIndex(1);
            double first = _field == "pattern" ? 1 : _words.ReadNumber<double>();
            double second = IsComplex ? _words.ReadNumber<double>() : 0;
            Add(row, column, first, second);
            if (IsMirrored && row != column)
            {
                Add(column, row, Mirrored(first, 0), Mirrored(second, 1));
            }
        }

        return new(
            _shape,
            CollectionsMarshal.AsSpan(rows),
            CollectionsMarshal.AsSpan(columns),
            CollectionsMarshal.AsSpan(real),
            CollectionsMarshal.AsSpan(imaginary));
    }

    private int ReadIndex(int axis) => _words.ReadNumber<long>() is >= 1 and long index && index <= _shape[axis]
        ? (int)index - 1
        : throw _words.Unexpected($"a {(axis == 0 ? "row" : "column")} from 1 to {_shape[axis]}");

    private NdArray<T> ReadColumns<T>()
        where T : unmanaged, INumber<T>
    {
        (int height, int width, int count, int parts) = (_shape[0], _shape[1], _shape.Count, IsComplex ? 2 : 1);
        long stored = IsMirrored ? (count + (IsSkew ? -height : height)) / 2 : count;
        List<T> numbers = [];
        while (numbers.Count < stored * parts)
        {
            numbers.Add(_words.ReadNumber<T>());
        }

        var matrix = new NdArray<T>(_shape, IsComplex);
        Span<T> values = matrix.Values;
        for (int column = 0, next = 0; next < numbers.Count; column++)
        {
            for (int row = IsSkew ? column + 1 : IsMirrored ? column : 0; row < height; row++)
            {
                for (int part = 0; part < parts; part++, next++)
                {
                    if (IsMirrored)
                    {
                        values[(part * count) + (column * width) + row] = Mirrored(numbers[next], part);
                    }

                    values[(part * count) + (row * width) + column] = numbers[next];
                }
            }
        }

        return matrix;
    }
}
