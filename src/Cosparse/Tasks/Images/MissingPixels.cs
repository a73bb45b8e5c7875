using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Finds the pixels whose values say that they are missing.</summary>
internal static class MissingPixels
{
    /// <summary>
    /// Adds to the missing pixels those with a certain value in any colour, or with a given one in all. A picture
    /// that would have no pixel left stays as it is.
    /// </summary>
    public static bool[]? Mark(Picture picture, bool[]? missing, double? given)
    {
        double value = NoData.MarkerIn(picture.Values, given);
        int width = picture.Frame[1], channels = picture.Channels;
        bool[] marked = missing is null ? new bool[picture.Frame.Count] : [.. missing];
        double[] pixels = new double[width * channels];
        for (int row = 0; row < picture.Frame[0]; row++)
        {
            picture.ReadRow(row, pixels);
            for (int column = 0; column < width; column++)
            {
                bool isCertain = false, isGiven = true;
                foreach (double colour in pixels.AsSpan(column * channels, picture.Colours))
                {
                    (isCertain, isGiven) = (isCertain || NoData.IsCertain(colour), isGiven && colour == value);
                }

                marked[(row * width) + column] |= isCertain || isGiven;
            }
        }

        return marked.Contains(false) ? marked : missing;
    }
}
