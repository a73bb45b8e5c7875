using System.Buffers.Binary;

namespace Cosparse.Numerics;

/// <summary>Keeps the CRC-32 of what is read through it: ZipArchive hands out damaged entries unchecked.</summary>
internal sealed class Crc32Stream(Stream source) : ReadOnlyStream
{
    private const uint Polynomial = 0xEDB88320;

    /// <summary>Entry 256·k + b is the remainder of the byte b followed by k zeros, for eight bytes a step.</summary>
    private static readonly uint[] Remainders = ComputeRemainders();

    private uint _state = uint.MaxValue;

    public uint Checksum => ~_state;

    public override int Read(Span<byte> buffer)
    {
        int count = source.Read(buffer);
        ReadOnlySpan<byte> rest = buffer[..count];
        uint[] table = Remainders;
        uint state = _state;
        for (; rest.Length >= 8; rest = rest[8..])
        {
            uint low = state ^ BinaryPrimitives.ReadUInt32LittleEndian(rest);
            state = table[(7 * 256) + (byte)low] ^ table[(6 * 256) + (byte)(low >> 8)]
                ^ table[(5 * 256) + (byte)(low >> 16)] ^ table[(4 * 256) + (low >> 24)]
                ^ table[(3 * 256) + rest[4]] ^ table[(2 * 256) + rest[5]] ^ table[256 + rest[6]] ^ table[rest[7]];
        }

        foreach (byte next in rest)
        {
            state = table[(byte)state ^ next] ^ (state >> 8);
        }

        _state = state;
        return count;
    }

    private static uint[] ComputeRemainders()
    {
        uint[] table = new uint[8 * 256];
        for (uint i = 0; i < table.Length; i++)
        {
            uint remainder = i < 256 ? i : table[i - 256];
            for (int bit = 0; bit < 8; bit++)
            {
                remainder = (remainder >> 1) ^ ((remainder & 1) * Polynomial);
            }

            table[i] = remainder;
        }

        return table;
    }
}
