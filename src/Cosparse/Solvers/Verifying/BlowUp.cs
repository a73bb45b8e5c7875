namespace Cosparse.Solvers;

/// <summary>What the guard of a running iteration and that of a finished answer both take for a blow-up.</summary>
internal static class BlowUp
{
    /// <summary>The code of every warning that an iteration diverged.</summary>
    public const string Code = "diverged";

    /// <summary>The largest sound ‖y − Mx‖: no solver that still works fits far worse than its start or zero.</summary>
    /// <param name="factor">How many times worse it may fit.</param>
    /// <param name="startMisfit">‖y − Mx‖ at the start, within the bounds.</param>
    /// <param name="dataNorm">‖y‖, the misfit of zero.</param>
    public static double MostMisfit(double factor, double startMisfit, double dataNorm) =>
        factor * Math.Max(startMisfit, dataNorm);

    /// <summary>The warning, from what happened and what the user gets instead.</summary>
    public static Notice Warning(string consequence, string cause = "the iteration blew up.") =>
        new(Code, $"Not converged: {cause} {consequence}");
}
