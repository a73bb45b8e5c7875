using System.Globalization;
using System.Numerics;
using System.Text;

namespace Cosparse.IO;

/// <summary>Reads the words of an ASCII text, and knows the line that it is on.</summary>
internal sealed class WordReader(Stream stream)
{
    private const int MaxWordLength = 400;
    private const int MaxShownLength = 24;

    /// <summary>The most space and comment between two words, so that nothing inflates for long to no end.</summary>
    private const int MaxGap = 1 << 24;

    private readonly byte[] _buffer = new byte[1 << 16];
    private readonly byte[] _word = new byte[MaxWordLength];
    private int _position, _filled, _length, _next = ' ';
    private long _line = 1;

    /// <summary>The character that starts a comment to the end of the line, if there is one.</summary>
    public char? Comment { get; set; }

    /// <summary>Whether no word is left. If one is, it has been read.</summary>
    public bool IsAtEnd()
    {
        bool isComment = false;
        for (int gap = 0; _next >= 0; Advance())
        {
            isComment = _next is not ('\n' or '\r') && (isComment || _next == Comment);
            if (!isComment && _next > ' ' && !IsByteOrderMark())
            {
                break;
            }

            _line += _next == '\n' ? 1 : 0;
            if (++gap > MaxGap)
            {
                throw new InvalidDataException("The file is past the limit of 16 MB between two numbers.");
            }
        }

        for (_length = 0; _next > ' '; Advance())
        {
            _word[_length < MaxWordLength ? _length++ : throw Unexpected("a shorter word")] = (byte)_next;
        }

        return _length == 0;
    }

    public string ReadWord() =>
        IsAtEnd() ? throw new EndOfStreamException() : Encoding.ASCII.GetString(_word, 0, _length);

    public T ReadNumber<T>()
        where T : struct, INumber<T>
    {
        ReadOnlySpan<byte> word = IsAtEnd() ? throw new EndOfStreamException() : _word.AsSpan(0, _length);
        if (T.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out T number))
        {
            return number;
        }

        // C writes inf, and Fortran 1.5D+03.
        string text = Encoding.ASCII.GetString(word).ToUpperInvariant().Replace('D', 'E').Replace("INF", "Infinity");
        return T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            ? number
            : throw Unexpected(typeof(T) == typeof(double) ? "a number" : "a whole number");
    }

    /// <summary>The error for the word that was read last.</summary>
    public InvalidDataException Unexpected(string expectation) => new(
        $"Line {_line} has '{Encoding.ASCII.GetString(_word, 0, Math.Min(_length, MaxShownLength))}' " +
        $"in place of {expectation}.");

    private bool IsByteOrderMark() => _next > sbyte.MaxValue && _line == 1 && _position <= 3;

    private void Advance()
    {
        if (_position == _filled)
        {
            (_position, _filled) = (0, stream.Read(_buffer));
        }

        _next = _position < _filled ? _buffer[_position++] : -1;
    }
}
