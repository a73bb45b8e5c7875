namespace Cosparse.Learning;

/// <summary>A row continued past its ends by reflection, with each end repeated: c b a | a b c | c b a.</summary>
internal static class Mirror
{
    public static int Index(int index, int length)
    {
        int period = 2 * length, phase = ((index % period) + period) % period;
        return phase < length ? phase : period - 1 - phase;
    }
}
