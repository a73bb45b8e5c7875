using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>What a loop over vectors does at one index, for one register's worth of entries.</summary>
internal interface IStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Does the work at <paramref name="i"/>, and returns the terms to reduce, if any are wanted.</summary>
    TV At<TV>(nint i)
        where TV : unmanaged, ISimd<TV, T>;
}

/// <summary>
/// The loops behind every vector operation. Blocks have a fixed size and their sums are added in order, in
/// <see cref="double"/>, so a result does not depend on the number of threads.
/// </summary>
internal static class Elementwise
{
    /// <summary>Entries in one thread's share of work.</summary>
    public const int BlockLength = 4096;

    // Shorter vectors stay in one core's cache, and moving them to another's costs more than its help saves.
    private const int LeastThreadedLength = 16 * BlockLength;

    // Lanes add up this many registers before their sum moves to a double.
    private const int RunLength = 32;

    public static int BlocksOf(int length) => (length + BlockLength - 1) / BlockLength;

    public static bool IsWorthThreads(long length) => length >= LeastThreadedLength;

    /// <summary>Takes the step at every index below <paramref name="length"/>.</summary>
    public static void For<T, TStep>(int length, TStep step)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TStep : IStep<T>, allows ref struct =>
        Kernel.Run<T, ForBlocks<T, TStep>>(new(step, length), BlocksOf(length), IsWorthThreads(length));

    /// <summary>Takes the step at every index, and adds up what it returns.</summary>
    public static double Sum<T, TStep>(int length, TStep step)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TStep : IStep<T>, allows ref struct =>
        Reduce<T, TStep, Addition>(length, step);

    /// <summary>Takes the step at every index, and finds the greatest of zero and what it returns.</summary>
    public static double Max<T, TStep>(int length, TStep step)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TStep : IStep<T>, allows ref struct =>
        Reduce<T, TStep, Maximum>(length, step);

    /// <summary>Takes the step from <paramref name="start"/> up to <paramref name="end"/> inside a kernel.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Range<T, TV, TStep>(nint start, nint end, TStep step)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TV : unmanaged, ISimd<TV, T>
        where TStep : IStep<T>, allows ref struct
    {
        // A local copy lives in registers; the argument would be read again after every store.
        TStep local = step;
        nint i = start;
        for (; i + TV.Count <= end; i += TV.Count)
        {
            local.At<TV>(i);
        }

        for (; i < end; i++)
        {
            local.At<OneLane<T>>(i);
        }
    }

    private static double Reduce<T, TStep, TReduction>(int length, TStep step)
        where T : unmanaged, IFloatingPointIeee754<T>
        where TStep : IStep<T>, allows ref struct
        where TReduction : IReduction
    {
        int blocks = BlocksOf(length);
        using var partial = new Scratch<double>(blocks);
        Kernel.Run<T, ReduceBlocks<T, TStep, TReduction>>(
            new(step, length, partial.Span), blocks, IsWorthThreads(length));
        double total = 0;
        foreach (double value in partial.Span)
        {
            total = TReduction.Combine(total, value);
        }

        return total;
    }

    private interface IReduction
    {
        static abstract double Combine(double left, double right);

        static abstract TV Combine<T, TV>(TV left, TV right)
            where T : unmanaged, IFloatingPointIeee754<T>
            where TV : unmanaged, ISimd<TV, T>;

        static abstract T Across<T, TV>(TV lanes)
            where T : unmanaged, IFloatingPointIeee754<T>
            where TV : unmanaged, ISimd<TV, T>;
    }

    private readonly struct Addition : IReduction
    {
        public static double Combine(double left, double right) => left + right;

        [MethodImpl(Kernel.Inline)]
        static TV IReduction.Combine<T, TV>(TV left, TV right) => left + right;

        [MethodImpl(Kernel.Inline)]
        static T IReduction.Across<T, TV>(TV lanes) => TV.Sum(lanes);
    }

    private readonly struct Maximum : IReduction
    {
        public static double Combine(double left, double right) => Math.Max(left, right);

        [MethodImpl(Kernel.Inline)]
        static TV IReduction.Combine<T, TV>(TV left, TV right) => TV.Max(left, right);

        [MethodImpl(Kernel.Inline)]
        static T IReduction.Across<T, TV>(TV lanes)
        {
            T greatest = T.Zero;
            for (int lane = 0; lane < TV.Count; lane++)
            {
                greatest = T.MaxNative(greatest, Unsafe.Add(ref Unsafe.As<TV, T>(ref lanes), lane));
            }

            return greatest;
        }
    }

    private readonly ref struct ForBlocks<T, TStep>(TStep step, int length) : IKernel<T>
        where T : unmanaged, IFloatingPointIeee754<T>
        where TStep : IStep<T>, allows ref struct
    {
        private readonly TStep _step = step;

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T> =>
            Range<T, TV, TStep>((nint)block * BlockLength, Math.Min(length, (nint)(block + 1) * BlockLength), _step);
    }

    private readonly ref struct ReduceBlocks<T, TStep, TReduction>(TStep step, int length, Span<double> partial)
        : IKernel<T>
        where T : unmanaged, IFloatingPointIeee754<T>
        where TStep : IStep<T>, allows ref struct
        where TReduction : IReduction
    {
        private readonly TStep _step = step;
        private readonly Span<double> _partial = partial;

        [MethodImpl(Kernel.Hot)]
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            TStep local = _step;
            nint i = (nint)block * BlockLength;
            nint end = Math.Min(length, i + BlockLength);
            double total = 0;
            while (i + TV.Count <= end)
            {
                TV lanes = default;
                for (nint stop = Math.Min(end, i + (RunLength * TV.Count)); i + TV.Count <= stop; i += TV.Count)
                {
                    lanes = TReduction.Combine<T, TV>(lanes, local.At<TV>(i));
                }

                total = TReduction.Combine(total, double.CreateTruncating(TReduction.Across<T, TV>(lanes)));
            }

            for (; i < end; i++)
            {
                total = TReduction.Combine(total, double.CreateTruncating(OneLane<T>.Sum(local.At<OneLane<T>>(i))));
            }

            _partial[block] = total;
        }
    }
}
