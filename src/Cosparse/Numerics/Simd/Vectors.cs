using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Cosparse.Numerics;

/// <summary>Vector arithmetic, vectorised and threaded. A result may be one of the inputs.</summary>
internal static class Vectors<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The distance from 1 to the next number of this type.</summary>
    public static double Epsilon => double.CreateTruncating(T.BitIncrement(T.One) - T.One);

    public static double Dot(ReadOnlySpan<T> x, ReadOnlySpan<T> y) =>
        Elementwise.Sum<T, Product>(x.Length, new(in First(x, y.Length), in First(y, x.Length)));

    public static double Norm(ReadOnlySpan<T> x) => Math.Sqrt(Dot(x, x));

    /// <summary>‖x − y‖.</summary>
    public static double Distance(ReadOnlySpan<T> x, ReadOnlySpan<T> y) =>
        Math.Sqrt(Elementwise.Sum<T, SquaredDifference>(x.Length, new(in First(x, y.Length), in First(y, x.Length))));

    /// <summary>The largest magnitude; zero for an empty vector.</summary>
    public static double MaxAbs(ReadOnlySpan<T> x) =>
        Elementwise.Max<T, Magnitude>(x.Length, new(in First(x, x.Length)));

    public static double Sum(ReadOnlySpan<T> x) => Elementwise.Sum<T, Value>(x.Length, new(in First(x, x.Length)));

    public static double SumAbs(ReadOnlySpan<T> x) =>
        Elementwise.Sum<T, Magnitude>(x.Length, new(in First(x, x.Length)));

    /// <summary>result = a·x + b·y.</summary>
    public static void Combine(double a, ReadOnlySpan<T> x, double b, ReadOnlySpan<T> y, Span<T> result) =>
        Elementwise.For<T, Combination>(
            result.Length,
            new(Of(a), in First(x, result.Length), Of(b), in First(y, result.Length), ref First(result, x.Length)));

    /// <summary>y += a·x.</summary>
    public static void AddScaled(double a, ReadOnlySpan<T> x, Span<T> y) => Combine(a, x, 1, y, y);

    /// <summary>result = x − y.</summary>
    public static void Subtract(ReadOnlySpan<T> x, ReadOnlySpan<T> y, Span<T> result) => Combine(1, x, -1, y, result);

    /// <summary>result = a·x.</summary>
    public static void Scale(double a, ReadOnlySpan<T> x, Span<T> result) =>
        Elementwise.For<T, Scaling>(x.Length, new(Of(a), in First(x, result.Length), ref First(result, x.Length)));

    /// <summary>result = x·y, entry by entry.</summary>
    public static void Multiply(ReadOnlySpan<T> x, ReadOnlySpan<T> y, Span<T> result) =>
        Elementwise.For<T, Multiplication>(
            result.Length,
            new(in First(x, result.Length), in First(y, result.Length), ref First(result, x.Length)));

    /// <summary>Moves every entry into [lower, upper].</summary>
    public static void Clamp(Span<T> x, double lower, double upper) =>
        Elementwise.For<T, Clamping>(x.Length, new(ref First(x, x.Length), Of(lower), Of(upper)));

    /// <summary>Whether no entry is NaN or infinite.</summary>
    public static bool AreFinite(ReadOnlySpan<T> x) =>
        Elementwise.Sum<T, SelfDifference>(x.Length, new(in First(x, x.Length))) == 0;

    [MethodImpl(Kernel.Inline)]
    public static T Of(double value) => T.CreateTruncating(value);

    /// <summary>
    /// The start of a vector for a step's unchecked loads, after checking that it has the loop's length.
    /// </summary>
    [MethodImpl(Kernel.Inline)]
    public static ref T First(ReadOnlySpan<T> x, int length)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, length);
        return ref MemoryMarshal.GetReference(x);
    }

    private readonly ref struct Product(ref readonly T x, ref readonly T y) : IStep<T>
    {
        private readonly ref readonly T _x = ref x;
        private readonly ref readonly T _y = ref y;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i) => TV.Load(in _x, i) * TV.Load(in _y, i);
    }

    private readonly ref struct SquaredDifference(ref readonly T x, ref readonly T y) : IStep<T>
    {
        private readonly ref readonly T _x = ref x;
        private readonly ref readonly T _y = ref y;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV difference = TV.Load(in _x, i) - TV.Load(in _y, i);
            return difference * difference;
        }
    }

    private readonly ref struct Value(ref readonly T x) : IStep<T>
    {
        private readonly ref readonly T _x = ref x;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i) => TV.Load(in _x, i);
    }

    private readonly ref struct Magnitude(ref readonly T x) : IStep<T>
    {
        private readonly ref readonly T _x = ref x;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i) => TV.Abs(TV.Load(in _x, i));
    }

    // Zero for a finite entry and NaN for any other.
    private readonly ref struct SelfDifference(ref readonly T x) : IStep<T>
    {
        private readonly ref readonly T _x = ref x;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i) => TV.Load(in _x, i) - TV.Load(in _x, i);
    }

    private readonly ref struct Combination(T a, ref readonly T x, T b, ref readonly T y, ref T result) : IStep<T>
    {
        private readonly ref readonly T _x = ref x;
        private readonly ref readonly T _y = ref y;
        private readonly ref T _result = ref result;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV.MultiplyAdd(TV.Create(a), TV.Load(in _x, i), TV.Create(b) * TV.Load(in _y, i)).Store(ref _result, i);
            return default;
        }
    }

    private readonly ref struct Scaling(T a, ref readonly T x, ref T result) : IStep<T>
    {
        private readonly ref readonly T _x = ref x;
        private readonly ref T _result = ref result;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            (TV.Create(a) * TV.Load(in _x, i)).Store(ref _result, i);
            return default;
        }
    }

    private readonly ref struct Multiplication(ref readonly T x, ref readonly T y, ref T result) : IStep<T>
    {
        private readonly ref readonly T _x = ref x;
        private readonly ref readonly T _y = ref y;
        private readonly ref T _result = ref result;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            (TV.Load(in _x, i) * TV.Load(in _y, i)).Store(ref _result, i);
            return default;
        }
    }

    private readonly ref struct Clamping(ref T x, T lower, T upper) : IStep<T>
    {
        private readonly ref T _x = ref x;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV.Min(TV.Max(TV.Load(in _x, i), TV.Create(lower)), TV.Create(upper)).Store(ref _x, i);
            return default;
        }
    }
}
