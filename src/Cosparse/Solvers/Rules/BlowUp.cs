using Cosparse.Numerics;

namespace Cosparse.Solvers;

/// <summary>What the guards of running iterations, finished answers and pictures take for a blow-up.</summary>
internal static class BlowUp
{
    /// <summary>The code of every warning that an iteration diverged.</summary>
    public const string Code = "diverged";

    // The mean move of an entry from a sound guess, over the contrast. Sharpening a photograph stays far below the
    // first.
    private const double SuspectMove = 1.5, AbsurdMove = 100;

    // A suspect move stands if it explains the data this well, as for fine detail that a blur had all but erased.
    private const double MostMisfitPerNoise = 2, MostMisfitPerContrast = 0.02;

    /// <summary>The largest sound ‖y − Mx‖: no solver that still works fits far worse than its start or zero.</summary>
    /// <param name="factor">How many times worse it may fit.</param>
    /// <param name="startMisfit">‖y − Mx‖ at the start, within the bounds.</param>
    /// <param name="dataNorm">‖y‖, the misfit of zero.</param>
    public static double MostMisfit(double factor, double startMisfit, double dataNorm) =>
        factor * Math.Max(startMisfit, dataNorm);

    /// <summary>Whether x has left a sound guess too far behind, where M has the norm 1.</summary>
    /// <param name="x">The estimate.</param>
    /// <param name="guess">The guess.</param>
    /// <param name="contrast">The deviation of the signal.</param>
    /// <param name="noise">That of the noise.</param>
    /// <param name="misfit">Finds that of the residual.</param>
    public static bool IsSeen(
        ReadOnlySpan<float> x, ReadOnlySpan<float> guess, double contrast, double noise, Func<double> misfit)
    {
        using var change = new Scratch<float>(x.Length);
        Vectors<float>.Subtract(x, guess, change.Span);
        double move = Vectors<float>.SumAbs(change.Span) / (x.Length * contrast);
        return !(move <= AbsurdMove)
            || (move > SuspectMove && misfit() > (MostMisfitPerNoise * noise) + (MostMisfitPerContrast * contrast));
    }

    /// <summary>The warning, from what happened and what the user gets instead.</summary>
    public static Notice Warning(string consequence, string cause = "the iteration blew up.") =>
        new(Code, $"Not converged: {cause} {consequence}");
}
