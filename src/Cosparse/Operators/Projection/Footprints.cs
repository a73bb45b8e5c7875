using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Which bins a pixel takes from, and with what weights.</summary>
internal interface IFootprint<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Adds one view to a row of pixels.</summary>
    /// <param name="row">How the view sees the row.</param>
    /// <param name="bins">The start of the view's margin.</param>
    /// <param name="columns">Each pixel's distance to the right of the axis, in whole registers.</param>
    /// <param name="sums">The first pixel's sum.</param>
    static abstract void Add<TV>(in RowInView row, ref T bins, Span<T> columns, ref T sums)
        where TV : unmanaged, ISimd<TV, T>;
}

/// <summary>
/// A row of pixels as one view sees it. The pixel at p has the offset p·e and the depth 1 + κ·p·n, both linear in its
/// column, and its shadow falls offset / depth bins from the centre.
/// </summary>
internal readonly struct RowInView
{
    public readonly Beam Beam;
    public readonly int View;
    public readonly double Offset;
    public readonly double OffsetStep;
    public readonly double Depth;
    public readonly double DepthStep;

    /// <summary>The centre's position in the view with its margins.</summary>
    public readonly double Center;

    /// <summary>Positions are kept from the middle of one margin to the middle of the other.</summary>
    public readonly int Least;
    public readonly int Greatest;

    [MethodImpl(Kernel.Inline)]
    public RowInView(Beam beam, int view, int row, int margin)
    {
        (double across, double down) = beam.Detector(view);
        (Beam, View, Offset, OffsetStep) = (beam, view, row * down, across);
        (Depth, DepthStep) = (1 - (beam.Spread * row * across), beam.Spread * down);
        (Center, Least, Greatest) = (beam.Center + margin, (margin / 2) - 1, beam.Bins + margin + (margin / 2) - 1);
    }
}

/// <summary>max(0, m − |p·ν − t|) where all rays share ν, so that a pixel lies within reach of two.</summary>
internal readonly struct ParallelFootprint<T> : IFootprint<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Kernel.Hot)]
    static void IFootprint<T>.Add<TV>(in RowInView row, ref T bins, Span<T> columns, ref T sums)
    {
        (double across, double down) = row.Beam.Detector(row.View);
        double major = Math.Max(Math.Abs(across), Math.Abs(down));
        TV start = All(row.Offset + row.Center), step = All(row.OffsetStep), greatest = All(row.Greatest);
        TV reach = All(major), shortfall = All(1 - major);
        for (nint i = 0; i < columns.Length; i += TV.Count)
        {
            TV position = TV.MultiplyAdd(TV.Load(in MemoryMarshal.GetReference(columns), i), step, start);
            position = TV.Min(TV.Max(position, default), greatest);
            TV fraction = Lookup.AroundClose(ref bins, position, out TV left, out TV right);
            TV sum = TV.MultiplyAdd(left, TV.Max(reach - fraction, default), TV.Load(in sums, i));
            TV.MultiplyAdd(right, TV.Max(fraction - shortfall, default), sum).Store(ref sums, i);
        }

        [MethodImpl(Kernel.Inline)]
        static TV All(double value) => TV.Create(T.CreateTruncating(value));
    }
}

/// <summary>max(0, m − |p·ν − t|) in a fan. Nearer the source, more rays pass within reach of a pixel.</summary>
internal readonly struct FanFootprint<T> : IFootprint<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Kernel.Hot)]
    static void IFootprint<T>.Add<TV>(in RowInView row, ref T bins, Span<T> columns, ref T sums)
    {
        (double across, double down) = row.Beam.Detector(row.View);
        TV detectorAcross = All(across), detectorDown = All(down);
        TV turnAcross = All(-row.Beam.Spread * down), turnDown = All(row.Beam.Spread * across);
        TV offset = All(row.Offset), middleDepth = All(row.Depth), depthStep = All(row.DepthStep);
        TV center = All(row.Center), least = All(row.Least), greatest = All(row.Greatest), one = All(1);
        for (int reach = Reach(row, columns), shift = 1 - reach; shift < reach; shift += 2)
        {
            // The table moves and the positions stay, or their rounding might skip a bin between two pairs.
            ref T table = ref Unsafe.Add(ref bins, shift + reach - 1);
            TV shifted = All(shift), firstShift = All(1 - reach);
            for (nint i = 0; i < columns.Length; i += TV.Count)
            {
                TV column = TV.Load(in MemoryMarshal.GetReference(columns), i);
                TV depth = TV.MultiplyAdd(column, depthStep, middleDepth);
                TV shadow = (TV.MultiplyAdd(column, detectorAcross, offset) / depth) + center;
                TV position = TV.Min(TV.Max(shadow, least), greatest) + firstShift;
                TV miss = shifted - Lookup.Around(ref table, position, out TV left, out TV right);
                TV sum = TV.Load(in sums, i), ray = shadow - center + miss;
                TV major = Major(ray, turnAcross, detectorAcross, turnDown, detectorDown);
                sum = TV.MultiplyAdd(left, TV.Max(TV.MultiplyAddNegated(TV.Abs(miss), depth, major), default), sum);
                (miss, major) = (miss + one, Major(ray + one, turnAcross, detectorAcross, turnDown, detectorDown));
                sum = TV.MultiplyAdd(right, TV.Max(TV.MultiplyAddNegated(TV.Abs(miss), depth, major), default), sum);
                sum.Store(ref sums, i);
            }
        }

        [MethodImpl(Kernel.Inline)]
        static TV All(double value) => TV.Create(T.CreateTruncating(value));

        [MethodImpl(Kernel.Inline)]
        static TV Major(TV ray, TV turnAcross, TV across, TV turnDown, TV down) =>
            TV.Max(TV.Abs(TV.MultiplyAdd(ray, turnAcross, across)), TV.Abs(TV.MultiplyAdd(ray, turnDown, down)));
    }

    /// <summary>How many bins on each side of its shadow a pixel of this row can take from: m / depth.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int Reach(in RowInView row, Span<T> columns)
    {
        (double Across, double Down) first = row.Beam.Normal(row.View, 0);
        (double Across, double Down) last = row.Beam.Normal(row.View, row.Beam.Bins - 1);
        double major = Math.Max(
            Math.Max(Math.Abs(first.Across), Math.Abs(first.Down)),
            Math.Max(Math.Abs(last.Across), Math.Abs(last.Down)));
        double nearest = double.CreateTruncating(row.DepthStep > 0 ? columns[0] : columns[^1]);
        return (int)Math.Ceiling(major / (row.Depth + (nearest * row.DepthStep)));
    }
}

/// <summary>Linear interpolation at the shadow, over the squared depth, as filtered back-projection needs.</summary>
internal readonly struct InterpolatingFootprint<T> : IFootprint<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    [MethodImpl(Kernel.Hot)]
    static void IFootprint<T>.Add<TV>(in RowInView row, ref T bins, Span<T> columns, ref T sums)
    {
        TV offset = All(row.Offset), offsetStep = All(row.OffsetStep), center = All(row.Center);
        TV depth = All(row.Depth), depthStep = All(row.DepthStep), greatest = All(row.Greatest), one = All(1);
        for (nint i = 0; i < columns.Length; i += TV.Count)
        {
            TV column = TV.Load(in MemoryMarshal.GetReference(columns), i);
            TV magnification = one / TV.MultiplyAdd(column, depthStep, depth);
            TV shadow = TV.MultiplyAdd(TV.MultiplyAdd(column, offsetStep, offset), magnification, center);
            TV value = Lookup.Linear(ref bins, TV.Min(TV.Max(shadow, default), greatest));
            TV.MultiplyAdd(value, magnification * magnification, TV.Load(in sums, i)).Store(ref sums, i);
        }

        [MethodImpl(Kernel.Inline)]
        static TV All(double value) => TV.Create(T.CreateTruncating(value));
    }
}
