namespace Cosparse.Tasks;

/// <summary>How a scan's views lie around a circle: their order, their spacing, and the arc that they cover.</summary>
internal sealed class Orbit
{
    // Views closer than this, in degrees, are repeats.
    private const double SameAngle = 1e-3;

    // A gap of more steps than this is a hole in the scan, which no view stands for.
    private const double WidestGap = 4;

    // So many times more views than usual near an angle are a crowd.
    private const double Crowd = 3;

    private readonly double _turn;
    private readonly double _first;

    /// <summary>How far each view of <see cref="Order"/> lies past the first.</summary>
    private readonly double[] _places;

    /// <param name="angles">In degrees.</param>
    /// <param name="turn">After how many degrees a view counts as the same again.</param>
    public Orbit(double[] angles, double turn = 360)
    {
        _turn = turn;
        (_places, Order) = (new double[angles.Length], new int[angles.Length]);
        Arrange(angles);

        (double widest, double second, int distinct) = (0, 0, 0);
        double first = 0;
        for (int i = 0; i < _places.Length; i++)
        {
            double gap = GapAfter(i);
            first = gap > widest ? _places[(i + 1) % _places.Length] : first;
            (widest, second) = gap > widest ? (gap, widest) : (widest, Math.Max(second, gap));
            distinct += gap > SameAngle ? 1 : 0;
        }

        _first = first - (SameAngle / 2);
        Arrange(angles);
        IsClosed = widest <= Math.Min(2.5 * second, turn / 3);
        Step = distinct > 1 ? (turn - widest) / (distinct - 1) : SameAngle;
        Span = IsClosed ? turn : turn - widest + Step;
    }

    /// <summary>The views in turn, from the one after the widest gap.</summary>
    public int[] Order { get; }

    /// <summary>Whether the views go all the way round.</summary>
    public bool IsClosed { get; }

    /// <summary>The mean distance between neighbours, in degrees.</summary>
    public double Step { get; }

    /// <summary>The degrees covered, with half a step at each end.</summary>
    public double Span { get; }

    /// <summary>The degrees that each view stands for: half the way to each neighbour.</summary>
    public double[] Shares()
    {
        double[] shares = new double[Order.Length];
        for (int i = 0; i < shares.Length; i++)
        {
            bool isEnd = i == shares.Length - 1 && !IsClosed;
            double half = (isEnd ? Step : Math.Min(GapAfter(i), WidestGap * Step)) / 2;
            shares[Order[i]] += half;
            shares[Order[(i + 1) % shares.Length]] += half;
        }

        return shares;
    }

    /// <summary>1 for each view, but less in a crowd, which then counts for only a few views.</summary>
    public double[] Weights()
    {
        int count = Order.Length;
        double crowd = Crowd * count / (Directions()[Order[^1]] + 1), reach = 0.75 * Step;
        double[] weights = new double[count];
        for (int i = 0, first = 0, end = 0; i < count; i++)
        {
            while (_places[first] < _places[i] - reach)
            {
                first++;
            }

            while (end < count && _places[end] <= _places[i] + reach)
            {
                end++;
            }

            weights[Order[i]] = Math.Min(1, crowd / (end - first));
        }

        return weights;
    }

    /// <summary>How many degrees an angle lies inside the arc; zero or less if it is outside.</summary>
    public double Inside(double angle)
    {
        double place = PlaceOf(angle + (Step / 2));
        return IsClosed ? _turn : Math.Min(place, Span - place);
    }

    /// <summary>
    /// The views to interpolate between for an angle, and the second one's part. In a gap, that is the nearest view
    /// alone if it is about a step away, and otherwise null.
    /// </summary>
    public (int Before, int After, float Part)? Around(double angle)
    {
        double place = PlaceOf(angle);
        int found = Array.BinarySearch(_places, place), i = found >= 0 ? found : ~found - 1;
        (i, place) = i < 0 ? (_places.Length - 1, place + _turn) : (i, place);
        (int before, int after) = (Order[i], Order[(i + 1) % Order.Length]);
        double past = place - _places[i], gap = GapAfter(i);
        return gap <= WidestGap * Step ? (before, after, gap > 0 ? (float)(past / gap) : 0)
            : Math.Min(past, gap - past) <= 1.5 * Step ? (before, after, past < gap / 2 ? 0 : 1)
            : null;
    }

    /// <summary>For each view, how many other directions come before its own.</summary>
    public int[] Directions()
    {
        int[] directions = new int[Order.Length];
        for (int i = 1; i < directions.Length; i++)
        {
            directions[Order[i]] = directions[Order[i - 1]] + (GapAfter(i - 1) > SameAngle ? 1 : 0);
        }

        return directions;
    }

    private void Arrange(double[] angles)
    {
        for (int view = 0; view < angles.Length; view++)
        {
            (_places[view], Order[view]) = (PlaceOf(angles[view]), view);
        }

        Array.Sort(_places, Order);
    }

    private double PlaceOf(double angle) => (((angle - _first) % _turn) + _turn) % _turn;

    private double GapAfter(int i) => (i + 1 < _places.Length ? _places[i + 1] : _places[0] + _turn) - _places[i];
}
