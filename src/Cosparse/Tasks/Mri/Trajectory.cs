using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Tasks;

/// <summary>The frequencies of a radial or spiral scan, from any of the usual forms and units.</summary>
internal sealed class Trajectory
{
    private const int MostSide = 2048, LeastSide = 8;

    // Stored coordinates overshoot their nominal limit by rounding or by a correction of the gradients' delay.
    private const double Overshoot = 1.1;

    public Trajectory(NdArray trajectory, Shape? size)
    {
        (Samples, Points) = TrajectoryArray.Unpack(trajectory);
        double down = Vectors<double>.MaxAbs(Down), across = Vectors<double>.MaxAbs(Across);
        double reach = Math.Max(down, across);
        if (down == 0 || across == 0)
        {
            throw new InvalidInputException("The trajectory does not cover a plane: a coordinate is always zero.");
        }

        if (reach > Overshoot * Math.PI)
        {
            bool isRound = Overshoot * Math.Min(down, across) > reach;
            Image = Checked(size ?? new(SideFor(isRound ? reach : down), SideFor(isRound ? reach : across)));
            Vectors<double>.Scale(1.0 / Image[0], Down, Down);
            Vectors<double>.Scale(1.0 / Image[1], Across, Across);
        }
        else
        {
            Vectors<double>.Scale(reach > Overshoot / 2 ? 1 / Math.Tau : 1, Points, Points);
            (int side, bool isExact) = size is null ? SupportedSide() : (0, true);
            IsSizeGuessed = !isExact;
            Image = Checked(size ?? new(side, side));
        }
    }

    /// <summary>The shape that one coil's samples have.</summary>
    public Shape Samples { get; }

    /// <summary>In cycles per pixel: all frequencies along the first axis, then all along the second.</summary>
    public double[] Points { get; }

    /// <summary>Height × width, as given or as the trajectory suggests.</summary>
    public Shape Image { get; }

    /// <summary>Whether the size rests on no more than how densely the centre is sampled.</summary>
    public bool IsSizeGuessed { get; }

    public Span<double> Down => Points.AsSpan(0, Points.Length / 2);

    public Span<double> Across => Points.AsSpan(Points.Length / 2);

    /// <summary>
    /// The radius of the largest gap between samples within a radius of the centre. Both are in cycles per field of
    /// view, in which Nyquist's rate leaves gaps of ½ between lines.
    /// </summary>
    public double LargestGap(int height, int width, double radius)
    {
        const int Probes = 24;
        const double Margin = 2;
        List<double> near = [];
        for (int i = 0, count = Points.Length / 2; i < count; i++)
        {
            (double y, double x) = (Points[i] * height, Points[count + i] * width);
            if ((y * y) + (x * x) < (radius + Margin) * (radius + Margin))
            {
                near.AddRange([y, x]);
            }
        }

        double[] points = [.. near];
        double largest = 0;
        for (int probe = 0; probe < Probes * Probes; probe++)
        {
            // A sunflower's seeds fill the disc evenly, and line up with no trajectory.
            double distance = radius * Math.Sqrt(probe + 0.5) / Probes, nearest = Margin * Margin;
            (double sin, double cos) = Math.SinCos(probe * Math.PI * (3 - Math.Sqrt(5)));
            for (int i = 0; i < points.Length && nearest > largest; i += 2)
            {
                (double y, double x) = (points[i] - (distance * sin), points[i + 1] - (distance * cos));
                nearest = Math.Min(nearest, (y * y) + (x * x));
            }

            largest = Math.Max(largest, nearest);
        }

        return Math.Sqrt(largest);
    }

    private static int SideFor(double reach) => 2 * (int)Math.Min(Math.Ceiling(reach - 0.01), 1e8);

    private static Shape Checked(Shape size) => size.Sizes is [> 1 and <= MostSide, > 1 and <= MostSide]
        ? size
        : throw new InvalidInputException(
            $"The image from a trajectory needs a height and a width of 2 to {MostSide}, not {size}. " +
            "Check the trajectory's unit, or give the size.");

    /// <summary>
    /// The side of the field of view that the low frequencies are sampled for: the inverse of the spacing of the
    /// samples along spokes, or of the turns of spirals, or of points that lie on neither.
    /// </summary>
    private (int Side, bool IsExact) SupportedSide()
    {
        double[] radii = new double[Samples.Count];
        for (int i = 0; i < radii.Length; i++)
        {
            radii[i] = double.Hypot(Points[i], Points[radii.Length + i]);
        }

        double side = DenseSide(), turns = double.PositiveInfinity;
        for (int axis = Samples.Rank - 1, stride = 1; axis >= 0; stride *= Samples[axis--])
        {
            double along = TurnsPerRadius(radii, stride);
            turns = along >= LeastSide ? Math.Min(turns, along) : turns;
        }

        Array.Sort(radii);
        double spacing = 0;
        for (int i = 1; i < radii.Length; i++)
        {
            spacing = Math.Max(spacing, radii[i] - radii[i - 1]);
        }

        return turns < 0.75 * side && turns * spacing < 0.75 ? (Gridding<float>.FastSize((int)Math.Round(turns)), false)
            : Math.Abs((side * spacing) - 1) < 0.4 ? ((int)Math.Round(1 / spacing), true)
            : (Gridding<float>.FastSize((int)Math.Round(side)), false);
    }

    /// <summary>The side at which the very centre is sampled at Nyquist's rate. Spirals crowd there.</summary>
    private double DenseSide()
    {
        const double Radius = 4;
        double side = 2 * LeastSide, most = Math.Min(MostSide, LeastSide + (4 * Math.Sqrt(Samples.Count)));
        for (int step = 0; step < 6; step++)
        {
            side = Math.Clamp(side * 0.5 / LargestGap((int)side, (int)side, Radius), LeastSide, most);
        }

        return side;
    }

    /// <summary>
    /// How often the samples a stride apart wind round the centre, per unit of radius, in an inner band.
    /// </summary>
    private double TurnsPerRadius(double[] radii, int stride)
    {
        double outer = radii.Max() / 4, inner = outer / 4, angle = 0;
        for (int i = 0, j = stride, count = radii.Length; j < count; i++, j++)
        {
            double y = Points[i], x = Points[count + i], nextY = Points[j], nextX = Points[count + j];
            double turn = Math.Abs(Math.Atan2((x * nextY) - (y * nextX), (x * nextX) + (y * nextY)));
            double middle = (radii[i] + radii[j]) / 2;
            if (middle > inner && middle <= outer && Math.Abs(radii[i] - radii[j]) < inner && turn < 1)
            {
                angle += turn;
            }
        }

        return angle / Math.Tau / (outer - inner);
    }
}
