using System.Numerics;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;

// Parts as a user would write them, with public members only.
namespace Cosparse.Tests;

/// <summary>What goes wrong in a part.</summary>
public enum Fault
{
    None,
    Throws,
    GivesNaN,
    WritesNothing,
    WrongSize,
    Cancels,
}

internal static class Faults
{
    /// <summary>Does a part's work, or fails to.</summary>
    public static void Write<T>(this Fault fault, Span<T> result, Func<int, double> entry)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int i = 0; fault != Fault.WritesNothing && i < result.Length + (fault == Fault.WrongSize ? 1 : 0); i++)
        {
            result[i] = fault switch
            {
                Fault.Throws => throw new FormatException("no luck"),
                Fault.Cancels => throw new OperationCanceledException(),
                Fault.GivesNaN when i == 1 => T.NaN,
                _ => T.CreateTruncating(entry(i)),
            };
        }
    }

    public static double[] Doubles<T>(this ReadOnlySpan<T> values)
        where T : unmanaged, IFloatingPointIeee754<T> => Array.ConvertAll(values.ToArray(), double.CreateTruncating);
}

/// <summary>‖x‖₁, by its proximal map.</summary>
internal sealed record Sparsity<T>(Shape Shape, Fault Fault = Fault.None) : Prior<T>(new Space(Shape))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected internal override void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result)
    {
        double[] v = point.Doubles();
        Fault.Write(result, i => v[i] - Math.Clamp(v[i], -strength, strength));
    }
}

/// <summary>½‖x‖², by its gradient, which is wrong unless the slope is 1.</summary>
internal sealed record Ridge<T>(Shape Shape, Fault Fault = Fault.None, double Slope = 1) : Prior<T>(new Space(Shape))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override bool IsSmooth => true;

    protected internal override double Gradient(ReadOnlySpan<T> x, double weight, Span<T> gradient)
    {
        double[] v = x.Doubles();
        Fault.Write(gradient, i => Slope * weight * v[i]);
        return weight * v.Sum(each => each * each) / 2;
    }
}

/// <summary>½‖x‖² by its proximal map, through working memory that only <see cref="Begin"/> gives it.</summary>
internal sealed record Buffered<T>(Shape Shape, Fault Fault = Fault.None) : Prior<T>(new Space(Shape))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private T[] _work = [];

    protected internal override void Proximal(ReadOnlySpan<T> point, double strength, Span<T> result)
    {
        point.CopyTo(_work);
        Fault.Write(result, i => double.CreateTruncating(_work[i]) / (1 + strength));
    }

    protected override Prior<T> Begin() => Fault switch
    {
        Fault.Throws => throw new FormatException("no luck"),
        Fault.WrongSize => new Buffered<T>(new Shape(Shape.Count + 1)),
        _ => this with { _work = new T[Shape.Count] },
    };
}

/// <summary>(z − y)², which is twice the usual cost.</summary>
internal sealed class Squares<T>(Fault fault = Fault.None) : DataTerm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    protected internal override double Evaluate(ReadOnlySpan<T> y, ReadOnlySpan<T> z, Span<T> gradient)
    {
        double[] residual = [.. z.Doubles().Zip(y.Doubles(), (a, b) => a - b)];
        fault.Write(gradient, i => 2 * residual[i]);
        return residual.Sum(each => each * each);
    }

    protected internal override void Proximal(ReadOnlySpan<T> y, Span<T> z, double strength)
    {
        (double[] data, double[] point) = (y.Doubles(), Faults.Doubles<T>(z));
        fault.Write(z, i => (point[i] + (2 * strength * data[i])) / (1 + (2 * strength)));
    }
}

/// <summary>Plain proximal gradient descent, which ends by itself if it has a number of steps.</summary>
internal sealed record Ista(Fault Fault = Fault.None, int Steps = int.MaxValue) : IterativeSolver
{
    protected internal override IEnumerable<double> Iterate<T>(Objective<T> objective, T[] x)
    {
        T[] gradient = new T[x.Length], next = new T[x.Length + (Fault == Fault.WrongSize ? 1 : 0)];
        for (int taken = 0; taken < Steps; taken++)
        {
            double step = 1 / objective.Lipschitz;
            objective.Gradient(x, gradient);
            for (int i = 0; i < x.Length; i++)
            {
                next[i] = x[i] - (T.CreateTruncating(step) * gradient[i]);
            }

            objective.Proximal(next, step, next);
            double move = Math.Sqrt(x.Zip(next, (a, b) => double.CreateTruncating((a - b) * (a - b))).Sum());
            Fault.Write<T>(x, i => double.CreateTruncating(next[i]));
            yield return move;
        }
    }
}
