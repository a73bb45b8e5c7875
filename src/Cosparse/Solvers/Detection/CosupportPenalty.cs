namespace Cosparse.Solvers;

/// <summary>What the estimation step of <see cref="IterativeCosupportDetection"/> minimises.</summary>
public enum CosupportPenalty
{
    /// <summary>‖Ω_Λ·x‖₁, equation (6): ICDE-L1, which recovers the most. It keeps the bounds as it goes.</summary>
    L1,

    /// <summary>‖Ω_Λ·x‖₂, equation (8): ICDE-L2, which is faster.</summary>
    L2,
}
