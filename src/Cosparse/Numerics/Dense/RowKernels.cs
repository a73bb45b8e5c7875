using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// The loops between a matrix and a vector, which products, solves and factorisations share. They take four rows at
/// a time, so that each load of the vector serves four, and they check no length.
/// </summary>
internal static class RowKernels<T, TV>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TV : unmanaged, ISimd<TV, T>
{
    /// <summary>result = a · x.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Dots(in MatrixSpan<T> a, ref readonly T x, ref T result)
    {
        nint columns = a.Columns;
        for (int row = 0, last = a.Rows - 1; row <= last; row += 4)
        {
            ref T row0 = ref a[row, 0], row1 = ref a.RowOrLast(row + 1);
            ref T row2 = ref a.RowOrLast(row + 2), row3 = ref a.RowOrLast(row + 3);
            TV lanes0 = default, lanes1 = default, lanes2 = default, lanes3 = default;
            nint i = 0;
            for (; i <= columns - TV.Count; i += TV.Count)
            {
                TV entries = TV.Load(in x, i);
                lanes0 = TV.MultiplyAdd(entries, TV.Load(in row0, i), lanes0);
                lanes1 = TV.MultiplyAdd(entries, TV.Load(in row1, i), lanes1);
                lanes2 = TV.MultiplyAdd(entries, TV.Load(in row2, i), lanes2);
                lanes3 = TV.MultiplyAdd(entries, TV.Load(in row3, i), lanes3);
            }

            T sum0 = TV.Sum(lanes0), sum1 = TV.Sum(lanes1), sum2 = TV.Sum(lanes2), sum3 = TV.Sum(lanes3);
            for (; i < columns; i++)
            {
                T entry = At(in x, i);
                sum0 = T.MultiplyAddEstimate(entry, At(in row0, i), sum0);
                sum1 = T.MultiplyAddEstimate(entry, At(in row1, i), sum1);
                sum2 = T.MultiplyAddEstimate(entry, At(in row2, i), sum2);
                sum3 = T.MultiplyAddEstimate(entry, At(in row3, i), sum3);
            }

            Unsafe.Add(ref result, row) = sum0;
            Unsafe.Add(ref result, Math.Min(row + 1, last)) = sum1;
            Unsafe.Add(ref result, Math.Min(row + 2, last)) = sum2;
            Unsafe.Add(ref result, Math.Min(row + 3, last)) = sum3;
        }
    }

    /// <summary>target += scale · aᵀ · weights, where the weights lie <paramref name="step"/> entries apart.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddRows(in MatrixSpan<T> a, T scale, ref readonly T weights, nint step, ref T target)
    {
        nint columns = a.Columns;
        for (int row = 0, rows = a.Rows; row < rows; row += 4)
        {
            ref T row0 = ref a[row, 0], row1 = ref a.RowOrLast(row + 1);
            ref T row2 = ref a.RowOrLast(row + 2), row3 = ref a.RowOrLast(row + 3);
            T weight0 = scale * At(in weights, row * step);
            T weight1 = row + 1 < rows ? scale * At(in weights, (row + 1) * step) : T.Zero;
            T weight2 = row + 2 < rows ? scale * At(in weights, (row + 2) * step) : T.Zero;
            T weight3 = row + 3 < rows ? scale * At(in weights, (row + 3) * step) : T.Zero;
            TV lanes0 = TV.Create(weight0), lanes1 = TV.Create(weight1);
            TV lanes2 = TV.Create(weight2), lanes3 = TV.Create(weight3);
            nint i = 0;
            for (; i <= columns - TV.Count; i += TV.Count)
            {
                TV sum = TV.MultiplyAdd(lanes0, TV.Load(in row0, i), TV.Load(in target, i));
                sum = TV.MultiplyAdd(lanes1, TV.Load(in row1, i), sum);
                sum = TV.MultiplyAdd(lanes2, TV.Load(in row2, i), sum);
                TV.MultiplyAdd(lanes3, TV.Load(in row3, i), sum).Store(ref target, i);
            }

            for (; i < columns; i++)
            {
                T sum = T.MultiplyAddEstimate(weight0, At(in row0, i), At(in target, i));
                sum = T.MultiplyAddEstimate(weight1, At(in row1, i), sum);
                sum = T.MultiplyAddEstimate(weight2, At(in row2, i), sum);
                Unsafe.Add(ref target, i) = T.MultiplyAddEstimate(weight3, At(in row3, i), sum);
            }
        }
    }

    /// <summary>a −= weights · xᵀ, for rows that fill whole registers.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void SubtractOuter(in MatrixSpan<T> a, ref readonly T weights, ref readonly T x)
    {
        nint columns = a.Columns;
        for (int row = 0, last = a.Rows - 1; row <= last; row += 4)
        {
            ref T row0 = ref a[row, 0], row1 = ref a.RowOrLast(row + 1);
            ref T row2 = ref a.RowOrLast(row + 2), row3 = ref a.RowOrLast(row + 3);
            TV weight0 = TV.Create(-At(in weights, row));
            TV weight1 = TV.Create(-At(in weights, Math.Min(row + 1, last)));
            TV weight2 = TV.Create(-At(in weights, Math.Min(row + 2, last)));
            TV weight3 = TV.Create(-At(in weights, Math.Min(row + 3, last)));
            for (nint i = 0; i < columns; i += TV.Count)
            {
                // All loads come before the stores, so that a repeated row is changed only once.
                TV entries = TV.Load(in x, i);
                TV next0 = TV.MultiplyAdd(weight0, entries, TV.Load(in row0, i));
                TV next1 = TV.MultiplyAdd(weight1, entries, TV.Load(in row1, i));
                TV next2 = TV.MultiplyAdd(weight2, entries, TV.Load(in row2, i));
                TV next3 = TV.MultiplyAdd(weight3, entries, TV.Load(in row3, i));
                next0.Store(ref row0, i);
                next1.Store(ref row1, i);
                next2.Store(ref row2, i);
                next3.Store(ref row3, i);
            }
        }
    }

    /// <summary>Multiplies a vector that fills whole registers by a number.</summary>
    [MethodImpl(Kernel.Inline)]
    public static void Scale(T scale, ref T x, nint length)
    {
        TV scales = TV.Create(scale);
        for (nint i = 0; i < length; i += TV.Count)
        {
            (scales * TV.Load(in x, i)).Store(ref x, i);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private static T At(ref readonly T x, nint i) => Unsafe.Add(ref Unsafe.AsRef(in x), i);
}
