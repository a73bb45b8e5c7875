namespace Cosparse.Solvers;

/// <summary>A fit, as a rule for the weight sees it.</summary>
/// <param name="Weight">The penalty's weight.</param>
/// <param name="Misfit">‖y − Mx‖.</param>
/// <param name="FreeShare">The share of the data that the fit does not follow.</param>
/// <param name="Inflation">The factor on its degrees of freedom.</param>
internal sealed record Trial(double Weight, double Misfit, double FreeShare, double Inflation = 1)
{
    /// <summary>The expected squared length of the noise, if that is known.</summary>
    public double? NoiseEnergy { get; init; }

    /// <summary>The estimated error in predicting unseen measurements: Stein's estimate, or else GCV's.</summary>
    public double Score => NoiseEnergy is double energy
        ? Math.Sqrt(Math.Max((Misfit * Misfit) + (2 * energy * (1 - FreeShare)), 0))
        : Misfit / Math.Max(1 - (Inflation * (1 - FreeShare)), 1e-3);

    /// <summary>The noise level that the misfit implies, with a floor under the free share, which scatters.</summary>
    public double NoiseLevel(int equations, double leastFreeShare) =>
        Misfit / Math.Sqrt(equations * Math.Max(FreeShare, leastFreeShare));
}
