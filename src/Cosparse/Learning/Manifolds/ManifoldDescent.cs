using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>Conjugate gradients on a manifold: Algorithm 2 of Hawe, Kleinsteuber and Diepold.</summary>
internal sealed class ManifoldDescent(IManifold manifold, ICost cost, DirectionRule rule, LineSearch search)
{
    // Below this length of a move, rounding decides whether the cost falls.
    private const double LeastMove = 1e-9;

    /// <summary>The state before the first step.</summary>
    public DescentState Start(double[] point)
    {
        (double value, double[] gradient) = Evaluate(point);
        return new(point, value, gradient, Negated(gradient), 1 / Vectors<double>.Norm(gradient));
    }

    /// <summary>The state after one more step. Its point is the same if no step lowers the cost.</summary>
    public DescentState Step(DescentState old)
    {
        (double[] point, _, double[] gradient, double[] direction, _) = old;
        (double step, DescentState moved) = Search(old);
        if (step == 0)
        {
            // A stale direction can fail where the gradient's does not.
            double[] steepest = Negated(gradient);
            return direction.AsSpan().SequenceEqual(steepest) ? old : Step(old with { Direction = steepest });
        }

        double[] carriedGradient = manifold.Transport(gradient, point, direction, step);
        double[] next = manifold.Transport(direction, point, direction, step);
        double beta = Weight(moved.Gradient, carriedGradient, next);
        Vectors<double>.Combine(-1, moved.Gradient, beta, next, next);
        return moved with { Direction = next, Guess = search.GuessAfter(step) };
    }

    private static double[] Negated(double[] vector) => Array.ConvertAll(vector, entry => -entry);

    private (double Step, DescentState Moved) Search(DescentState start)
    {
        DescentState moved = start;
        double slope = Vectors<double>.Dot(start.Gradient, start.Direction);
        double least = LeastMove / Vectors<double>.Norm(start.Direction);
        double found = slope < 0 && least > 0 ? search.Find(CostAfter, start.Value, slope, start.Guess, least) : 0;
        return (found, moved);

        double CostAfter(double step, bool isProbe)
        {
            double[] point = manifold.Move(start.Point, start.Direction, step);
            if (isProbe)
            {
                return cost.Evaluate(point, []);
            }

            (double value, double[] gradient) = Evaluate(point);
            moved = start with { Point = point, Value = value, Gradient = gradient };
            return value;
        }
    }

    private (double Value, double[] Gradient) Evaluate(double[] point)
    {
        double[] gradient = new double[point.Length];
        double value = cost.Evaluate(point, gradient);
        manifold.Project(point, gradient);
        return (value, gradient);
    }

    /// <summary>β of equations (28) to (30) and (45). All three vectors are tangent at the new point.</summary>
    private double Weight(double[] gradient, double[] oldGradient, double[] oldDirection)
    {
        double[] change = new double[gradient.Length];
        Vectors<double>.Subtract(gradient, oldGradient, change);
        double squared = Vectors<double>.Dot(gradient, gradient), curvature = Vectors<double>.Dot(oldDirection, change);
        double beta = rule == DirectionRule.FletcherReeves
            ? squared / Vectors<double>.Dot(oldGradient, oldGradient)
            : Math.Min(squared / curvature, Vectors<double>.Dot(gradient, change) / curvature);
        return double.IsFinite(beta) && beta > 0 ? beta : 0;
    }
}
