namespace Cosparse.Numerics;

/// <summary>A row continued past its ends by reflection, with each end repeated: c b a | a b c | c b a.</summary>
internal static class Mirror
{
    public static int Index(int index, int length)
    {
        int period = 2 * length, phase = ((index % period) + period) % period;
        return phase < length ? phase : period - 1 - phase;
    }

    /// <summary>Fills the target from a row's entry <paramref name="first"/> on. It must overlap the row.</summary>
    public static void Copy(ReadOnlySpan<float> row, int first, Span<float> target)
    {
        int start = Math.Max(-first, 0), end = Math.Min(row.Length - first, target.Length);
        row[(first + start)..(first + end)].CopyTo(target[start..]);
        for (int i = 0; i < start; i++)
        {
            target[i] = row[Index(first + i, row.Length)];
        }

        for (int i = end; i < target.Length; i++)
        {
            target[i] = row[Index(first + i, row.Length)];
        }
    }
}
