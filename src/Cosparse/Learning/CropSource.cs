using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// Random square crops of the training pictures, flipped and turned. Pictures are cut into pieces, of which a
/// reservoir keeps an even sample, so the memory does not grow with the collection.
/// </summary>
/// <param name="side">No piece is smaller than this.</param>
/// <param name="random">Chooses the pieces to keep.</param>
internal sealed class CropSource(int side, SeededRandom random)
{
    private readonly List<Piece> _pieces = [];
    private int _offered;

    /// <summary>The most side of a piece.</summary>
    public int PieceSide { get; init; } = 256;

    /// <summary>The most pieces. A thousand of the usual size take up to 260 MB for each channel.</summary>
    public int MostPieces { get; init; } = 1024;

    public int PictureCount { get; private set; }

    public int PieceCount => _pieces.Count;

    /// <summary>The pixels of the pieces, however many channels each has.</summary>
    public long PixelCount => _pieces.Sum(piece => (long)piece.Channels[0].Rows * piece.Channels[0].Columns);

    /// <summary>The channels of the first piece.</summary>
    public int Channels => _pieces[0].Channels.Length;

    /// <summary>Offers a picture as planes of one size, with NaN where it is missing.</summary>
    public void Add(params NdArray<float>[] channels)
    {
        (int height, int width) = (channels[0].Shape[0], channels[0].Shape[1]);
        int down = Blocks.Count(height, PieceSide), across = Blocks.Count(width, PieceSide);
        for (int piece = 0; piece < down * across; piece++)
        {
            (int i, int j) = Math.DivRem(piece, across);
            Offer(channels, i * (height / down), j * (width / across), height / down, width / across);
        }

        PictureCount++;
    }

    /// <summary>A crop with this side, or the greatest that its piece holds.</summary>
    public (float[][] Channels, int Side) Draw(SeededRandom draw, int wanted)
    {
        Place place = Choose(draw, wanted);
        return (Array.ConvertAll(_pieces[place.Piece].Channels, place.Cut), place.Side);
    }

    /// <summary>
    /// The same crop of two runs of so many channels, and the number of its picture. It is not transposed.
    /// </summary>
    public (float[][] First, float[][] Second, int Picture) DrawPair(SeededRandom draw, int wanted, int channels)
    {
        Place place = Choose(draw, wanted);
        (Piece piece, place) = (_pieces[place.Piece], place with { Turn = place.Turn & 3 });
        int[] order = draw.Permutation(piece.Channels.Length / channels);
        return (Cut(order[0]), Cut(order[1]), piece.Picture);

        float[][] Cut(int exposure) =>
            Array.ConvertAll(piece.Channels[(exposure * channels)..((exposure + 1) * channels)], place.Cut);
    }

    /// <summary>A fingerprint of the pieces, in hexadecimal.</summary>
    public string Digest()
    {
        using var fingerprint = new Fingerprint();
        foreach (Matrix<float> channel in _pieces.SelectMany(piece => piece.Channels))
        {
            fingerprint.Add(channel.Entries);
        }

        return fingerprint.ToString();
    }

    private Place Choose(SeededRandom draw, int wanted)
    {
        int piece = draw.Next(_pieces.Count);
        Matrix<float> first = _pieces[piece].Channels[0];
        int size = Math.Min(wanted, Math.Min(first.Rows, first.Columns));
        return new(piece, draw.Next(first.Rows - size + 1), draw.Next(first.Columns - size + 1), size, draw.Next(8));
    }

    /// <summary>Keeps a piece that is not flat. One with missing pixels is offered in halves.</summary>
    private void Offer(NdArray<float>[] picture, int top, int left, int height, int width)
    {
        if (Math.Min(height, width) < side)
        {
            return;
        }

        Matrix<float>[] channels = Array.ConvertAll(picture, _ => new Matrix<float>(height, width));
        bool isFlat = true;
        foreach ((NdArray<float> whole, Matrix<float> part) in picture.Zip(channels))
        {
            for (int row = 0; row < height; row++)
            {
                whole.Values.Slice(((top + row) * whole.Shape[1]) + left, width).CopyTo(part.Row(row));
                isFlat &= !part.Row(row).ContainsAnyExcept(part[0, 0]);
            }
        }

        if (!channels.All(channel => Vectors<float>.AreFinite(channel.Entries)))
        {
            (int down, int across) = height > width ? (height / 2, 0) : (0, width / 2);
            Offer(picture, top, left, height - down, width - across);
            Offer(picture, top + down, left + across, height - down, width - across);
        }
        else if (!isFlat && _offered++ < MostPieces)
        {
            _pieces.Add(new(channels, PictureCount));
        }
        else if (!isFlat && random.Next(_offered) is int slot && slot < MostPieces)
        {
            _pieces[slot] = new(channels, PictureCount);
        }
    }

    private sealed record Piece(Matrix<float>[] Channels, int Picture);

    /// <summary>A crop of a piece. The turn's bits flip it upside down, mirror it and transpose it.</summary>
    private sealed record Place(int Piece, int Top, int Left, int Side, int Turn)
    {
        public float[] Cut(Matrix<float> channel)
        {
            float[] crop = new float[Side * Side];
            (int rowStep, int columnStep) = (Turn & 4) == 0 ? (Side, 1) : (1, Side);
            for (int row = 0; row < Side; row++)
            {
                ReadOnlySpan<float> pixels =
                    channel.Row(Top + ((Turn & 1) == 0 ? row : Side - 1 - row)).Slice(Left, Side);
                for (int column = 0; column < Side; column++)
                {
                    crop[(row * rowStep) + (column * columnStep)] =
                        pixels[(Turn & 2) == 0 ? column : Side - 1 - column];
                }
            }

            return crop;
        }
    }
}
