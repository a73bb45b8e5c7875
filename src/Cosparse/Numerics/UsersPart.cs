using System.Numerics;

namespace Cosparse.Numerics;

/// <summary>A part that a user wrote, whose failures end a run with an error that names it.</summary>
/// <param name="kind">What it is, such as "prior".</param>
/// <param name="name">What the user calls it.</param>
internal sealed class UsersPart(string kind, string name)
{
    private InvalidInputException? _own;

    /// <summary>Whether an exception that passed through the part is still to be told under its name.</summary>
    public bool IsFaultOf(Exception error) =>
        error is not (OperationCanceledException or OutOfMemoryException) && error != _own;

    public InvalidInputException Threw(Exception error) =>
        new($"The {kind} {name} threw {error.GetType().Name}", error);

    /// <summary>The value, if it and the result are finite, or if the input was not either.</summary>
    public double Finite<T>(double value, ReadOnlySpan<T> input, ReadOnlySpan<T> result)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        (!double.IsNaN(value) && Vectors<T>.AreFinite(result)) || !Vectors<T>.AreFinite(input)
            ? value
            : throw (_own = new($"The {kind} {name} gave NaN or infinity, or did not overwrite its whole result."));
}
