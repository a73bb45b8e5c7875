using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Tasks;

/// <summary>Finds the changes of a series that has no outliers, with a penalty that it takes from the series.</summary>
internal sealed class ChangeSearch
{
    private const int MostPlaces = 20_000;
    private const int PlacesForChange = 20;
    private const int LeastOpen = 24;

    /// <summary>
    /// The pieces that one partition may price. A series of up to 1400 points needs no more to be exact.
    /// </summary>
    private const int Effort = 2_000_000;

    /// <summary>
    /// A change must explain no more than this share of the error that is left, if the fit explains much.
    /// </summary>
    private const double Prominence = 0.3;

    /// <summary>The share of the series' variance below which errors are too small for a reader to see.</summary>
    private const double Invisible = 0.001;

    /// <summary>At order 0, a mere bend in the drift must explain this share of the variance.</summary>
    private const double VisibleBend = 0.02;

    /// <summary>A change that was chosen stays if it passes each later test by this share.</summary>
    private const double Leniency = 0.8;

    /// <summary>A step can be told from a drift that gains this many penalties, by so many standard errors.</summary>
    private const double StrongDrift = 3, StepErrors = 3;

    private readonly Points _points;
    private readonly int _order, _shortest;
    private readonly double _strictness, _variance, _unexplained, _rounding;
    private readonly double[] _residuals;
    private readonly LocalSteps _steps;
    private PieceCost _cost;

    public ChangeSearch(Points points, int order, int shortest)
    {
        (_points, _order, _shortest) = (points, order, Math.Max(shortest, order + 2));
        _steps = new(points.Values, _shortest);
        _residuals = new double[points.Count];

        // The penalty in variances of the noise: Schwarz's criterion, with the place of a change counted twice.
        _strictness = ((3 + (order / 2.0)) * Math.Log(points.Count)) + 2;
        Moments all = Moments.Of(points, 0, points.Count);
        (_variance, _unexplained) = (all.Y2 / all.Count, Math.Max(0, all.Misfit(order)) / all.Count);
        _rounding = (1e-12 * all.Y2) + (1e-29 * all.Count * all.Value * all.Value) + double.Epsilon;
    }

    /// <summary>Whether the search found residuals so correlated that they may be sums of the noise.</summary>
    public bool Wanders { get; private set; }

    /// <summary>
    /// Changes that are missed inflate the noise, which then hides more. So the penalty starts low, and rises until it
    /// suits the residuals of its own segmentation.
    /// </summary>
    public List<Change> Run(Action countPass)
    {
        List<int>? changes = null;
        double first = FirstPenalty();
        Demand needed = new(first, first);
        do
        {
            countPass();
            _cost = CostFor(needed);
            changes = Partition(changes);
            needed = DemandAmong([0, .. changes, _points.Count]);
        }
        while (changes.Count > 0 && needed.Any > 1.02 * _cost.Penalty);

        _cost = changes.Count == 0 && needed.Any > _cost.Penalty ? CostFor(needed) : _cost;
        List<Change> settled;
        do
        {
            countPass();
            settled = Settle(changes);
            changes = Clear(settled);
        }
        while (changes.Count < settled.Count);

        if (_order == 0)
        {
            int[] bounds = [0, .. changes, _points.Count];
            settled.AddRange(bounds.Zip(bounds.Skip(1), StepForDrift).OfType<Change>());
            settled.Sort((one, other) => one.Index.CompareTo(other.Index));
        }

        double squares = FillResiduals([0, .. settled.Select(change => change.Index), _points.Count]).Squares;
        Wanders = squares > _rounding
            && Vectors<double>.Distance(_residuals.AsSpan(1), _residuals.AsSpan(..^1)) < 0.5 * Math.Sqrt(squares);
        return settled;
    }

    /// <summary>The standard deviation about the pieces between some changes.</summary>
    public double NoiseAmong(List<Change> changes)
    {
        (double squares, double parameters) = FillResiduals([0, .. changes.Select(each => each.Index), _points.Count]);
        return Math.Sqrt(squares / Math.Max(_points.Count - parameters, 1));
    }

    /// <summary>The pieces as the search sees them.</summary>
    public Piece[] PiecesBetween(List<Change> changes)
    {
        int[] bounds = [0, .. changes.Select(change => change.Index), _points.Count];
        return [.. bounds.Zip(bounds.Skip(1), (start, end) => _cost.Fit(Moments.Of(_points, start, end)))];
    }

    /// <summary>
    /// A little under the penalty for white noise, whose size shows in second differences whatever the trend.
    /// </summary>
    private double FirstPenalty()
    {
        double[] y = _points.Values;
        double SpreadAt(int lag) =>
            Quantiles.Spread(Math.Max(0, y.Length - (2 * lag)), i => y[i] - (2 * y[i + lag]) + y[i + (2 * lag)]);

        // Readings that zigzag look noisier from one to the next than they are.
        double spread = Math.Min(SpreadAt(1), SpreadAt(2));
        return Math.Max(0.7 * _strictness * spread * spread / 6, _rounding);
    }

    /// <summary>
    /// Correlated noise makes no sudden steps, so a large one pays only twice the price for white noise.
    /// </summary>
    private PieceCost CostFor(Demand demand) => new(_order, demand.Any)
    {
        Sudden = _steps.Sudden(2.5 * Math.Sqrt(demand.Sudden / _strictness)),
        SuddenPenalty = Math.Min(demand.Any, Math.Max(_rounding, 2 * demand.Sudden)),
    };

    private List<int> Partition(List<int>? known)
    {
        int count = _points.Count, wanted = Math.Max(MostPlaces, PlacesForChange * known?.Count ?? count);
        int stride = Math.Max(
            (count + wanted - 1) / wanted, Math.Min((count + MostPlaces - 1) / MostPlaces, _shortest));
        int[] places = _steps.Places(stride, [.. known ?? [], .. _cost.Sudden]);
        int mostOpen = Math.Min(places.Length, Math.Max(LeastOpen, Effort / places.Length));
        return new OptimalPartition(_points, _cost, _shortest, mostOpen).Among(places);
    }

    /// <summary>What a change must gain among the pieces with some bounds.</summary>
    private Demand DemandAmong(ReadOnlySpan<int> bounds)
    {
        (double squares, double parameters) = FillResiduals(bounds);
        int count = bounds[^1] - bounds[0];
        double white = _strictness * squares / Math.Max(count - parameters, 1);
        double correlated = _strictness * LongRunNoise.Variance(_residuals.AsSpan(0, count), parameters);

        // A series that wanders has no long-run variance, yet its largest turns are what a reader wants to be shown.
        double left = Math.Min(1, squares / ((count * _unexplained) + _rounding));
        double prominent = double.Lerp(Prominence, 1, left) * (squares + (Invisible * count * _variance));
        return new(Math.Max(white, Math.Min(correlated, prominent)), white);
    }

    [MethodImpl(Kernel.Hot)]
    private (double Squares, double Parameters) FillResiduals(ReadOnlySpan<int> bounds)
    {
        (double squares, double parameters) = (0, bounds.Length - 2);
        for (int i = 0; i + 1 < bounds.Length; i++)
        {
            Piece piece = _cost.Fit(Moments.Of(_points, bounds[i], bounds[i + 1]));
            parameters += piece.Degree + 1;
            for (int at = bounds[i]; at < bounds[i + 1]; at++)
            {
                double residual = _residuals[at - bounds[0]] = _points.Values[at] - piece.At(_points.Times[at]);
                squares += residual * residual;
            }
        }

        return (squares, parameters);
    }

    private List<Change> Settle(List<int> changes)
    {
        var joint = new Joint(_points, _cost, _shortest);
        List<Change> settled = [];
        foreach ((int i, int index) in changes.Index())
        {
            int start = i > 0 ? settled[^1].Index : 0, end = i + 1 < changes.Count ? changes[i + 1] : _points.Count;
            settled.Add(joint.Settle(start, index, end));
        }

        return settled;
    }

    /// <summary>
    /// The changes without the unclear ones. Of two neighbours only one goes, as the other may then be clear.
    /// </summary>
    private List<int> Clear(List<Change> changes)
    {
        int[] bounds = [0, .. changes.Select(change => change.Index), _points.Count];
        double[] clarity = [1, .. changes.Select((change, i) => Clarity(bounds.AsSpan(i, 3), change.Ties > 0)), 1];
        List<int> kept = [];
        for (int i = 1; i <= changes.Count; i++)
        {
            if (clarity[i] >= 1 || clarity[i] >= clarity[i - 1] || clarity[i] > clarity[i + 1])
            {
                kept.Add(bounds[i]);
            }
        }

        return kept;
    }

    /// <summary>
    /// What a change gains, over what it must gain. That is more where the series is noisier than elsewhere.
    /// </summary>
    private double Clarity(ReadOnlySpan<int> bounds, bool isBend)
    {
        Moments left = Moments.Of(_points, bounds[0], bounds[1]), right = Moments.Of(_points, bounds[1], bounds[2]);
        double gain = _cost.Of(left + right) - _cost.Of(left) - _cost.Of(right);
        Demand local = DemandAmong(bounds);
        double needed = Leniency * (_cost.IsNearSudden(bounds[1])
            ? Math.Max(_cost.SuddenPenalty, local.Sudden)
            : Math.Max(_cost.Penalty, local.Any));

        // As in Welch's test, the noise of the shorter piece counts for more.
        double VarianceOf(in Moments run) => run.Misfit(_cost.DegreeOf(run)) / (run.Count - _cost.DegreeOf(run) - 1);
        double uneven = Leniency * _strictness
            * double.Lerp(VarianceOf(left), VarianceOf(right), left.Count / (left.Count + right.Count));
        double visible = _order == 0 && isBend ? VisibleBend * _variance * (bounds[2] - bounds[0]) : 0;
        return gain / Math.Max(needed, Math.Max(uneven, visible));
    }

    /// <summary>
    /// The step that a sloping piece hides, if any. A line explains three quarters of a step, and costs less, so noise
    /// can tip the search its way. But a step also explains only three quarters of a true drift, and seldom as much.
    /// </summary>
    private Change? StepForDrift(int start, int end)
    {
        Moments all = Moments.Of(_points, start, end);
        double line = all.Y2 - all.Misfit(1), best = line, sum = 0;
        if (line <= StrongDrift * _cost.Penalty)
        {
            return null;
        }

        int index = start;
        for (int at = start + 1; at <= end - _shortest; at++)
        {
            sum += _points.Values[at - 1] - all.Value;
            double gain = sum * sum * all.Count / (at - start) / (end - at);
            (index, best) = gain > best && at - start >= _shortest ? (at, gain) : (index, best);
        }

        if (index == start)
        {
            return null;
        }

        double penalty = Math.Max(_cost.Penalty, DemandAmong([start, index, end]).Any);
        return line > StrongDrift * penalty
            && best - (0.75 * line) > StepErrors * Math.Sqrt(line * penalty / _strictness)
                ? new(index, 0) { MayBeDrift = true }
                : null;
    }

    /// <summary>What any change must gain, and what a sudden one must.</summary>
    private readonly record struct Demand(double Any, double Sudden);
}
