using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>A part that a user wrote, whose failures end a run with an error that names it.</summary>
/// <param name="subject">What it is, to start a sentence: "The adjoint of the operator 'X'".</param>
internal sealed class UsersPart(string subject)
{
    /// <summary>A call of the part, which writes a result and may return a value.</summary>
    public delegate double Call<T, in TState>(TState state, ReadOnlySpan<T> input, Span<T> result)
        where TState : allows ref struct;

    /// <summary>A class's name as its author wrote it.</summary>
    public static string NameOf(Type type) => type.Name.Split('`')[0];

    /// <summary>
    /// Whether an input is sound. A larger one comes from an iteration that has blown up, and an overflow is then no
    /// fault of the part's.
    /// </summary>
    public static bool IsFair<T>(ReadOnlySpan<T> input)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Vectors<T>.AreFinite(input) && Vectors<T>.MaxAbs(input) < (typeof(T) == typeof(float) ? 1e13 : 1e101);

    /// <summary>Whether an exception is a failure of the code that threw it.</summary>
    public static bool IsFault(Exception error) => error is not (OperationCanceledException or OutOfMemoryException);

    public InvalidInputException Threw(Exception error, string during = "") =>
        new($"{subject} threw {error.GetType().Name}{during}", error);

    public InvalidInputException Failed(string how) => new($"{subject} {how}.");

    public TResult Ask<TResult>(Func<TResult> question)
    {
        try
        {
            return question();
        }
        catch (Exception error) when (IsFault(error))
        {
            throw Threw(error);
        }
    }

    public LinearMap<T> Guard<T>(LinearMap<T> map)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        (x, image) => Overwrite(x, image, map, static (map, input, result) =>
        {
            map(input, result);
            return 0;
        });

    /// <summary>Refuses a gradient that is plainly not that of its value, by central differences along it.</summary>
    /// <param name="cost">The part's value and gradient, under guard.</param>
    /// <param name="x">A usual point.</param>
    /// <param name="reach">A short distance from it.</param>
    public void TestGradient<T>(SmoothCost<T> cost, T[] x, double reach)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        const double MostError = 0.3, Roundings = 1e3;
        T[] gradient = new T[x.Length], point = new T[x.Length], unused = new T[x.Length];
        double value = cost(x, gradient), slope = Vectors<T>.Norm(gradient);
        if (!(slope * reach > Roundings * Vectors<float>.Epsilon * Math.Abs(value)))
        {
            return;
        }

        // A cost that bends sharply may need a shorter reach.
        double ratio = RatioOver(reach);
        if (Math.Abs(ratio - 1) > MostError && Math.Abs(RatioOver(reach / 16) - ratio) < MostError / 10)
        {
            throw Failed(FormattableString.Invariant(
                $"fails the gradient test: its value changes {ratio:G2} times as fast as its gradient says"));
        }

        double RatioOver(double step) => (ValueAt(step) - ValueAt(-step)) / (2 * step * slope);

        double ValueAt(double step)
        {
            Vectors<T>.Combine(1, x, step / slope, gradient, point);
            return cost(point, unused);
        }
    }

    /// <summary>Makes a call that must overwrite the whole result, and returns its value.</summary>
    public double Overwrite<T, TState>(ReadOnlySpan<T> input, Span<T> result, TState state, Call<T, TState> call)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TState : allows ref struct
    {
        double value;
        result.Fill(T.NaN);
        try
        {
            value = call(state, input, result);
        }
        catch (Exception error) when (IsFault(error))
        {
            throw Threw(error, $" while mapping {input.Length} numbers to {result.Length}");
        }

        if ((!double.IsNaN(value) && Vectors<T>.AreFinite(result)) || !IsFair(input))
        {
            return value;
        }

        int finite = result.ToArray().Count(T.IsFinite);
        throw Failed(finite == result.Length
            ? "gave NaN as its value"
            : "gave NaN or infinity, or did not overwrite its whole result: " +
                $"{finite} of the {result.Length} entries are numbers");
    }
}
