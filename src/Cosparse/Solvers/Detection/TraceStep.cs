namespace Cosparse.Solvers;

/// <summary>One estimate's non-zero coefficients against the truth's, as in Figures 1 and 2 of Song et al.</summary>
/// <param name="Good">Rows that are non-zero in both.</param>
/// <param name="Bad">Rows that are non-zero in the estimate alone.</param>
/// <param name="Missed">Rows that are non-zero in the truth alone.</param>
/// <param name="Error">‖Ωx̂ − Ωx‖ / ‖Ωx‖.</param>
public sealed record TraceStep(int Good, int Bad, int Missed, double Error)
{
    /// <summary>Rows that are non-zero in the estimate.</summary>
    public int Total => Good + Bad;
}
