using System.Numerics;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Cli;

/// <summary>Several sets of measurements under one M, along the first or the last axis of an array.</summary>
internal sealed class RightHandSides
{
    public const string AxisOption = "--rhs-axis";
    public const string First = "first";
    public const string Last = "last";

    private readonly Shape _whole;

    private RightHandSides(Shape whole, string axis, bool areChannels = false) =>
        (_whole, Axis, AreChannels) = (whole, axis, areChannels);

    /// <summary><see cref="First"/> or <see cref="Last"/>.</summary>
    public string Axis { get; }

    /// <summary>Whether they are the colours of a picture, whose alpha is none of them and is kept as it is.</summary>
    public bool AreChannels { get; }

    public int Count => AreChannels ? Pictures.ColourCount(_whole) : Length;

    /// <summary>What the user calls one of them.</summary>
    public string Noun => AreChannels ? "channel" : "right-hand side";

    /// <summary>The shape of one of them.</summary>
    public Shape Each => new(Axis == First ? _whole.Sizes[1..] : _whole.Sizes[..^1]);

    private int Length => _whole.Sizes[Axis == First ? 0 : ^1];

    /// <summary>Those along the axis that the user named.</summary>
    public static RightHandSides Along(string axis, Shape data) => data is { Rank: > 1, Entries: > 0 }
        ? new(data, axis)
        : throw new InvalidInputException(
            $"{AxisOption} needs measurements on two axes or more, but their shape is {data}.");

    /// <summary>The colours, if the data are a picture that has channels.</summary>
    public static RightHandSides? OfChannels(Shape data) =>
        Pictures.HasChannels(data) ? new(data, Last, areChannels: true) : null;

    /// <summary>Those in data that have one axis more than M takes; null for any other data.</summary>
    /// <exception cref="InvalidInputException">Either axis would do.</exception>
    public static RightHandSides? Find<T>(NdArray data, LinearOperator<T> measurement)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        if (data.Shape is not { Rank: > 1, Entries: > 0 } || measurement.Range.Fits(data.Shape))
        {
            return null;
        }

        RightHandSides[] fitting = Array.FindAll([new RightHandSides(data.Shape, First), new(data.Shape, Last)], Fits);
        return fitting is [] || measurement.SamplesIn(data) is not null ? null
            : fitting is [var only] ? only
            : throw new InvalidInputException(
                $"The measurements are {data.Shape}, so either the first or the last axis could count the " +
                $"right-hand sides. Give {AxisOption} {First} or {AxisOption} {Last}.");

        // A shape that has only the right number of entries is too weak a hint.
        bool Fits(RightHandSides sides) =>
            sides.Each.Squeezed() == measurement.Range.Shape.Squeezed()
            || measurement.SamplesIn(new NdArray<T>(sides.Each)) is not null;
    }

    /// <summary>The shape of one signal for each of them, along their axis.</summary>
    public Shape ShapeOfAll(Shape signal) =>
        Axis == First ? new([Length, .. signal.Sizes]) : new([.. signal.Sizes, Length]);

    /// <summary>The parts of an array that has one for each of them along their axis, and any alpha.</summary>
    public NdArray[] Split(NdArray array)
    {
        if (AreChannels)
        {
            return Pictures.Split(array);
        }

        int last = array.Shape.Rank - 1;
        NdArray rows = Axes.Dense(array);
        rows = Axis == First ? rows : Axes.Permute(rows, [last, .. Enumerable.Range(0, last)]);
        var each = new Shape(rows.Shape.Sizes[1..]);
        return [.. Enumerable.Range(0, Count).Select(
            index => Axes.Reshape(Box.Whole(rows.Shape).With(0, index).CutFrom(rows), each))];
    }

    /// <summary>One array of parts that have one shape and type, along their axis.</summary>
    public NdArray Join(IReadOnlyList<NdArray> parts)
    {
        if (AreChannels)
        {
            return Pictures.Join(parts);
        }

        var shape = new Shape([parts.Count, .. parts[0].Shape.Sizes]);
        NdArray rows = StoredType.Of(parts[0].ElementType).Allocate(shape, parts[0].IsComplex);
        for (int index = 0; index < parts.Count; index++)
        {
            Box.Whole(shape).With(0, index).PasteInto(rows, parts[index]);
        }

        return Axis == First ? rows : Axes.Permute(rows, [.. Enumerable.Range(1, shape.Rank - 1), 0]);
    }
}
