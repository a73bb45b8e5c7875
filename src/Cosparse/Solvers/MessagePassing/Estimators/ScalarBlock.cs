namespace Cosparse.Solvers;

/// <summary>
/// A run of observations with their variances, in the units of the data, for an estimator to overwrite.
/// </summary>
public readonly ref struct ScalarBlock
{
    /// <summary>Wraps the spans, which have one length unless <paramref name="imaginary"/> is empty.</summary>
    /// <exception cref="InvalidInputException">The lengths differ.</exception>
    public ScalarBlock(int start, Span<double> real, Span<double> imaginary, Span<double> variance)
    {
        if (variance.Length != real.Length || (!imaginary.IsEmpty && imaginary.Length != real.Length))
        {
            throw new InvalidInputException(
                "A block needs one variance for each value, and as many imaginary parts or none.");
        }

        Start = start;
        Real = real;
        Imaginary = imaginary;
        Variance = variance;
    }

    /// <summary>
    /// The index of the first among all entries of x, rows of Ω, or measurements that are not missing.
    /// </summary>
    public int Start { get; }

    /// <summary>The real parts.</summary>
    public Span<double> Real { get; }

    /// <summary>The imaginary parts; empty if the numbers are real.</summary>
    public Span<double> Imaginary { get; }

    /// <summary>The variance of each real component; on return, the mean over the two if there are two.</summary>
    public Span<double> Variance { get; }
}
