using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// A linear map with its adjoint, such as the measurement M or the analysis operator Ω. It need not be stored as a
/// matrix. The static classes of this namespace make the built-in ones, which are immutable and serve several threads
/// at once.
/// </summary>
/// <remarks>
/// For one of your own, override <see cref="Forward"/> and <see cref="Adjoint"/>, and declare what else you know of it
/// by <see cref="With"/>. If it throws, or gives NaN, an <see cref="InvalidInputException"/> names its class.
/// </remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public abstract partial class LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Only a class of a user's has them.
    private readonly LinearMap<T>[]? _guards;

    /// <summary>Fixes what the operator takes and gives.</summary>
    protected LinearOperator(Space domain, Space range)
    {
        ArgumentNullException.ThrowIfNull(domain);
        ArgumentNullException.ThrowIfNull(range);
        if (typeof(T) != typeof(float) && typeof(T) != typeof(double))
        {
            throw new InvalidInputException($"Operators work in float or double, not {typeof(T).Name}.");
        }

        (Domain, Range) = (domain, range);
        if (GetType().Assembly != typeof(Space).Assembly)
        {
            _guards = Guards(Forward, Adjoint, NameOf(GetType()));
        }
    }

    /// <summary>What the operator takes.</summary>
    public Space Domain { get; }

    /// <summary>What the operator gives.</summary>
    public Space Range { get; }

    /// <summary>The composition: <paramref name="inner"/> first, then <paramref name="outer"/>.</summary>
    /// <exception cref="InvalidInputException">What the inner one gives does not suit the outer one.</exception>
    public static LinearOperator<T> operator *(LinearOperator<T> outer, LinearOperator<T> inner) =>
        Composition<T>.Of(outer, inner);

    /// <summary>The operator times a number.</summary>
    public static LinearOperator<T> operator *(double factor, LinearOperator<T> source) =>
        (source ?? throw new ArgumentNullException(nameof(source))).Times(factor);

    /// <summary>Writes A·x to <paramref name="result"/>, which must not overlap x. Nothing is allocated.</summary>
    public void Apply(ReadOnlySpan<T> x, Span<T> result)
    {
        Check(x, Domain, result, Range);
        if (_guards is null)
        {
            Forward(x, result);
        }
        else
        {
            _guards[0](x, result);
        }
    }

    /// <summary>Writes Aᴴ·y to <paramref name="result"/>, which must not overlap y. Nothing is allocated.</summary>
    public void ApplyAdjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        Check(y, Range, result, Domain);
        if (_guards is null)
        {
            Adjoint(y, result);
        }
        else
        {
            _guards[1](y, result);
        }
    }

    /// <summary>A·x as a new array. A real operator acts on both planes of a complex array.</summary>
    public NdArray<T> Apply(NdArray x)
    {
        ArgumentNullException.ThrowIfNull(x);
        LinearOperator<T> a = x.IsComplex ? OnComplex() : this;
        var result = new NdArray<T>(a.Range.Shape, a.Range.IsComplex);
        a.Apply(a.Domain.VectorOf<T>(x), result.Values);
        return result;
    }

    /// <summary>Aᴴ·y as a new array. A real operator acts on both planes of a complex array.</summary>
    public NdArray<T> ApplyAdjoint(NdArray y)
    {
        ArgumentNullException.ThrowIfNull(y);
        LinearOperator<T> a = y.IsComplex ? OnComplex() : this;
        var result = new NdArray<T>(a.Domain.Shape, a.Domain.IsComplex);
        a.ApplyAdjoint(a.Range.VectorOf<T>(y), result.Values);
        return result;
    }

    /// <summary>The operator with only the given rows, in the given order. A row may be repeated.</summary>
    /// <exception cref="InvalidInputException">There is no such row.</exception>
    public LinearOperator<T> Rows(ReadOnlySpan<int> rows)
    {
        if (rows.IndexOfAnyExceptInRange(0, Range.Count - 1) is >= 0 and int bad)
        {
            throw new InvalidInputException($"An operator with {Range.Count} rows has no row {rows[bad]}.");
        }

        return Restrict(rows.ToArray());
    }

    /// <summary>
    /// The operator on some axes of a larger array, alike at every index of the other axes. A result with as many axes
    /// as are named takes their place, unless its rows form groups. Any other follows the other axes.
    /// </summary>
    /// <param name="shape">The shape of the larger array.</param>
    /// <param name="axes">Its axis for each of this operator's own, from 0.</param>
    /// <exception cref="InvalidInputException">
    /// An axis does not exist or is named twice, or the sizes along them are not those that the operator takes.
    /// </exception>
    public LinearOperator<T> Along(Shape shape, ReadOnlySpan<int> axes) => Batched<T>.Of([this], shape, axes);

    /// <summary>
    /// The same operator with more that solvers can use. Each ability is tested here, at the cost of a few products.
    /// </summary>
    /// <exception cref="InvalidInputException">An ability is false. The message names it.</exception>
    public LinearOperator<T> With(OperatorAbilities<T> abilities) =>
        new Declared<T>(this, abilities ?? throw new ArgumentNullException(nameof(abilities)));

    /// <summary>
    /// The adjoint test: how far ⟨Ax, y⟩ is from ⟨x, Aᴴy⟩ for random x and y, relative to their usual size. A true
    /// pair gives about 1e-15 in <see cref="double"/> and 1e-6 in <see cref="float"/>; a wrong one gives far more.
    /// </summary>
    public double AdjointError(int seed = 0)
    {
        var random = new SeededRandom(seed);
        T[] x = random.Gaussian<T>(Domain.Length), y = random.Gaussian<T>(Range.Length);
        T[] forward = random.Gaussian<T>(Range.Length), adjoint = random.Gaussian<T>(Domain.Length);
        Apply(x, forward);
        ApplyAdjoint(y, adjoint);
        double gap = Math.Abs(Vectors<T>.Dot(forward, y) - Vectors<T>.Dot(x, adjoint));
        return gap == 0 ? 0 : gap / Math.Max(Vectors<T>.Norm(forward), Vectors<T>.Norm(adjoint));
    }

    /// <summary>A user's map and its adjoint, under guards that name the operator.</summary>
    internal static LinearMap<T>[] Guards(LinearMap<T> forward, LinearMap<T> adjoint, string name) =>
        [
            new UsersPart($"The operator {name}").Guard(forward),
            new UsersPart($"The adjoint of the operator {name}").Guard(adjoint),
        ];

    /// <summary>Overwrites all of <paramref name="result"/> with A·x. The lengths have been checked.</summary>
    protected abstract void Forward(ReadOnlySpan<T> x, Span<T> result);

    /// <summary>Overwrites all of <paramref name="result"/> with Aᴴ·y. The lengths have been checked.</summary>
    protected abstract void Adjoint(ReadOnlySpan<T> y, Span<T> result);

    private static string NameOf(Type type) => $"'{UsersPart.NameOf(type)}'";

    private static void Check(ReadOnlySpan<T> input, Space from, Span<T> result, Space to)
    {
        if (input.Length != from.Length || result.Length != to.Length)
        {
            throw new InvalidInputException(
                $"This maps {from.Length} numbers to {to.Length}, not {input.Length} to {result.Length}.");
        }

        if (input.Overlaps(result))
        {
            throw new InvalidInputException("An operator's result must not overlap its input.");
        }
    }
}
