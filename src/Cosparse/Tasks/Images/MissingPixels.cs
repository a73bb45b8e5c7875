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

    /// <summary>
    /// The pixels that are wholly transparent and not masked; null if none is, or if no other is left.
    /// </summary>
    public static bool[]? Transparent(Picture picture, bool[]? masked)
    {
        int width = picture.Frame[1], channels = picture.Channels;
        bool[] hidden = new bool[channels > picture.Colours ? picture.Frame.Count : 0];
        double[] pixels = new double[width * channels];
        bool showsAny = false;
        for (int at = 0; at < hidden.Length; at++)
        {
            if (at % width == 0)
            {
                picture.ReadRow(at / width, pixels);
            }

            ReadOnlySpan<double> pixel = pixels.AsSpan(at % width * channels, channels);
            hidden[at] = pixel[^1] == 0 && masked?[at] != true;
            showsAny |= pixel[^1] != 0 && masked?[at] != true && double.IsFinite(pixel[0]);
        }

        return showsAny && hidden.Contains(true) ? hidden : null;
    }
}
