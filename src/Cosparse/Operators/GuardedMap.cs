using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>A user's linear map, whose faults become errors that name it.</summary>
/// <param name="map">The user's code.</param>
/// <param name="subject">What it is, to start a sentence: "The adjoint of the operator 'X'".</param>
internal sealed class GuardedMap<T>(LinearMap<T> map, string subject)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private bool _fillsItsResult;

    // An input beyond this comes from an iteration that has blown up, and an overflow is then no fault of the map's.
    private static double LargestFairInput => typeof(T) == typeof(float) ? 1e12 : 1e100;

    public void Apply(ReadOnlySpan<T> input, Span<T> result)
    {
        bool isMarked = !_fillsItsResult;
        if (isMarked)
        {
            result.Fill(T.NaN);
        }

        try
        {
            map(input, result);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            throw new InvalidInputException(
                $"{subject} threw {error.GetType().Name} while mapping {input.Length} numbers to {result.Length}",
                error);
        }

        if (Vectors<T>.AreFinite(result))
        {
            _fillsItsResult = true;
        }
        else if (Vectors<T>.AreFinite(input) && Vectors<T>.MaxAbs(input) < LargestFairInput)
        {
            throw new InvalidInputException(isMarked ? FaultIn(result) : $"{subject} gave NaN or infinity.");
        }
    }

    private string FaultIn(ReadOnlySpan<T> marked)
    {
        int finite = 0;
        foreach (T value in marked)
        {
            finite += T.IsFinite(value) ? 1 : 0;
        }

        return $"{subject} gave NaN or infinity, or did not overwrite its whole result: " +
            $"{finite} of the {marked.Length} entries are numbers.";
    }
}
