using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Priors;

/// <summary>
/// The analysis coefficients in groups that a penalty treats as one: the two parts of a complex number, and for an
/// isotropic penalty all differences at a point.
/// </summary>
internal sealed class Groups<T>(Space coefficients, Bundle[] bundles)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Count { get; } = bundles.Sum(bundle => bundle.Count);

    /// <summary>Whether each group is one real number.</summary>
    public bool AreSingle => Count == coefficients.Length;

    /// <summary>The length of each group.</summary>
    public void Lengths(ReadOnlySpan<T> values, Span<T> lengths)
    {
        ref T first = ref Vectors<T>.First(values, coefficients.Length);
        foreach (Bundle bundle in bundles)
        {
            ref T target = ref Vectors<T>.First(lengths[..bundle.Count], bundle.Count);
            Elementwise.For<T, Length>(
                bundle.Count, new(MembersOf(bundle), ref Unsafe.Add(ref first, bundle.Start), ref target));
            lengths = lengths[bundle.Count..];
        }
    }

    /// <summary>Gives each member of each group its group's value.</summary>
    public void Spread(ReadOnlySpan<T> perGroup, Span<T> perMember)
    {
        foreach (Bundle bundle in bundles)
        {
            for (int run = 0; run < bundle.Depth * coefficients.Planes; run++)
            {
                (int plane, int depth) = Math.DivRem(run, bundle.Depth);
                perGroup[..bundle.Count].CopyTo(
                    perMember[((plane * coefficients.Count) + bundle.Start + (depth * bundle.Count))..]);
            }

            perGroup = perGroup[bundle.Count..];
        }
    }

    /// <summary>The sum of the groups' lengths: the ℓ1 penalty.</summary>
    public double Penalty(ReadOnlySpan<T> values)
    {
        using var lengths = new Scratch<T>(Count);
        Lengths(values, lengths.Span);
        return Vectors<T>.SumAbs(lengths.Span);
    }

    /// <summary>
    /// Moves <paramref name="dual"/> toward dual + size·values with each group cut to the length of its weight, or
    /// of 1 if there are no weights, by <paramref name="relaxation"/> times the way there. Returns the squared length
    /// of the whole way. With <paramref name="isLogarithmic"/> a group is cut twice by that factor, so the dual of a
    /// large one falls with its length, as that of a logarithmic penalty does.
    /// </summary>
    public double StepInBalls(
        Span<T> dual,
        double size,
        ReadOnlySpan<T> values,
        ReadOnlySpan<T> weights,
        double relaxation,
        bool isLogarithmic = false)
    {
        ref T firstDual = ref Vectors<T>.First(dual, coefficients.Length);
        ref T firstValue = ref Vectors<T>.First(values, coefficients.Length);
        double moved = 0;
        foreach (Bundle bundle in bundles)
        {
            moved += Elementwise.Sum<T, BallStep>(bundle.Count, new(
                MembersOf(bundle),
                ref Unsafe.Add(ref firstDual, bundle.Start),
                ref Unsafe.Add(ref firstValue, bundle.Start),
                ref weights.IsEmpty
                    ? ref Unsafe.NullRef<T>()
                    : ref Unsafe.Add(ref Vectors<T>.First(weights, dual.Length), bundle.Start),
                Vectors<T>.Of(size),
                Vectors<T>.Of(relaxation),
                isLogarithmic));
        }

        return moved;
    }

    private Members MembersOf(Bundle bundle) =>
        new(bundle.Count, bundle.Count * bundle.Depth, coefficients.Count, coefficients.Length);

    /// <summary>
    /// A group's members lie at steps of Run below Runs, in each plane: at steps of Plane below Planes.
    /// </summary>
    private readonly record struct Members(nint Run, nint Runs, nint Plane, nint Planes);

    private readonly ref struct Length(Members members, ref T values, ref T lengths) : IStep<T>
    {
        private readonly ref T _values = ref values;
        private readonly ref T _lengths = ref lengths;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV squared = default;
            for (nint plane = 0; plane < members.Planes; plane += members.Plane)
            {
                for (nint at = plane + i; at < plane + members.Runs; at += members.Run)
                {
                    TV value = TV.Load(in _values, at);
                    squared = TV.MultiplyAdd(value, value, squared);
                }
            }

            TV.Sqrt(squared).Store(ref _lengths, i);
            return default;
        }
    }

    private readonly ref struct BallStep(
        Members members, ref T dual, ref T values, ref T weights, T size, T relaxation, bool isLogarithmic) : IStep<T>
    {
        private readonly ref T _dual = ref dual;
        private readonly ref T _weights = ref weights;
        private readonly ref T _values = ref values;

        [MethodImpl(Kernel.Inline)]
        TV IStep<T>.At<TV>(nint i)
        {
            TV squared = default, moved = default, step = TV.Create(size);
            TV radius = Unsafe.IsNullRef(ref _weights) ? TV.Create(T.One) : TV.Load(in _weights, i);
            for (nint plane = 0; plane < members.Planes; plane += members.Plane)
            {
                for (nint at = plane + i; at < plane + members.Runs; at += members.Run)
                {
                    TV free = TV.MultiplyAdd(step, TV.Load(in _values, at), TV.Load(in _dual, at));
                    squared = TV.MultiplyAdd(free, free, squared);
                }
            }

            TV reach = isLogarithmic ? radius * radius : radius, length = isLogarithmic ? squared : TV.Sqrt(squared);
            TV cut = TV.WhereGreater(reach, default, reach / TV.Max(length, reach));
            for (nint plane = 0; plane < members.Planes; plane += members.Plane)
            {
                for (nint at = plane + i; at < plane + members.Runs; at += members.Run)
                {
                    TV old = TV.Load(in _dual, at);
                    TV way = (cut * TV.MultiplyAdd(step, TV.Load(in _values, at), old)) - old;
                    TV.MultiplyAdd(TV.Create(relaxation), way, old).Store(ref _dual, at);
                    moved = TV.MultiplyAdd(way, way, moved);
                }
            }

            return moved;
        }
    }
}
