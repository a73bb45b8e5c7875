using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Random square crops of the training pictures, flipped and turned. Pictures are cut into pieces, of which a
/// reservoir keeps an even sample, so the memory does not grow with the collection.
/// </summary>
internal sealed class CropSource(int side, SeededRandom random)
{
    // At most 270 MB.
    private const int PieceSide = 256, MostPieces = 1024;

    private readonly List<Matrix<float>> _pieces = [];
    private int _offered;

    public int PictureCount { get; private set; }

    public int PieceCount => _pieces.Count;

    public long PixelCount => _pieces.Sum(piece => (long)piece.Rows * piece.Columns);

    /// <summary>Offers a <see cref="GreyPicture"/>.</summary>
    public void Add(NdArray<float> picture)
    {
        PictureCount++;
        (int height, int width) = (picture.Shape[0], picture.Shape[1]);
        int down = Blocks.Count(height, PieceSide), across = Blocks.Count(width, PieceSide);
        for (int piece = 0; piece < down * across; piece++)
        {
            (int i, int j) = Math.DivRem(piece, across);
            Offer(picture, i * (height / down), j * (width / across), height / down, width / across);
        }
    }

    /// <summary>Fills a crop, with its mean removed.</summary>
    public void Draw(SeededRandom draw, Span<float> crop)
    {
        Matrix<float> piece = _pieces[draw.Next(_pieces.Count)];
        int top = draw.Next(piece.Rows - side + 1), left = draw.Next(piece.Columns - side + 1), turn = draw.Next(8);
        (int rowStep, int columnStep) = (turn & 4) == 0 ? (side, 1) : (1, side);
        for (int row = 0; row < side; row++)
        {
            ReadOnlySpan<float> pixels = piece.Row(top + ((turn & 1) == 0 ? row : side - 1 - row)).Slice(left, side);
            for (int column = 0; column < side; column++)
            {
                crop[(row * rowStep) + (column * columnStep)] = pixels[(turn & 2) == 0 ? column : side - 1 - column];
            }
        }

        float mean = (float)(Vectors<float>.Sum(crop) / crop.Length);
        foreach (ref float pixel in crop)
        {
            pixel -= mean;
        }
    }

    /// <summary>A fingerprint of the pieces, in hexadecimal.</summary>
    public string Digest()
    {
        using var fingerprint = new Fingerprint();
        foreach (Matrix<float> piece in _pieces)
        {
            fingerprint.Add(piece.Entries);
        }

        return fingerprint.ToString();
    }

    /// <summary>Keeps a piece that is not flat. One with missing pixels is offered in halves.</summary>
    private void Offer(NdArray<float> picture, int top, int left, int height, int width)
    {
        if (Math.Min(height, width) < side)
        {
            return;
        }

        var piece = new Matrix<float>(height, width);
        bool isFlat = true;
        for (int row = 0; row < height; row++)
        {
            picture.Values.Slice(((top + row) * picture.Shape[1]) + left, width).CopyTo(piece.Row(row));
            isFlat &= !piece.Row(row).ContainsAnyExcept(piece[0, 0]);
        }

        if (!Vectors<float>.AreFinite(piece.Entries))
        {
            (int down, int across) = height > width ? (height / 2, 0) : (0, width / 2);
            Offer(picture, top, left, height - down, width - across);
            Offer(picture, top + down, left + across, height - down, width - across);
        }
        else if (!isFlat && _offered++ < MostPieces)
        {
            _pieces.Add(piece);
        }
        else if (!isFlat && random.Next(_offered) is < MostPieces and int slot)
        {
            _pieces[slot] = piece;
        }
    }
}
