namespace Cosparse.Solvers;

/// <summary>
/// Minimises a penalty on the rows of a cosupport, subject to the data. Each call starts from the last.
/// </summary>
internal interface IEstimation<T>
{
    /// <summary>x.</summary>
    ReadOnlySpan<T> Estimate { get; }

    /// <summary>Ωx.</summary>
    ReadOnlySpan<T> Coefficients { get; }

    /// <summary>Whether <see cref="Approach"/> already solves to the working precision.</summary>
    bool IsPrecise { get; }

    /// <summary>Whether the noise allows a signal whose coefficients on the cosupport are all but zero.</summary>
    bool IsConstraintInactive { get; }

    /// <summary>Solves well enough to tell large coefficients from small ones.</summary>
    void Approach(ReadOnlySpan<T> weights);

    /// <summary>After <see cref="Approach"/>, solves as precisely as the data deserve; false if it could not.</summary>
    bool Polish(ReadOnlySpan<T> weights);
}
