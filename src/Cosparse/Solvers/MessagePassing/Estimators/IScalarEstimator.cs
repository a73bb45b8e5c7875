namespace Cosparse.Solvers;

/// <summary>
/// What <see cref="Grampa"/> knows of one number at a time: F and G of the paper's Table 1. Given that a number equals
/// an observation plus Gaussian noise of a known variance, an MMSE estimator gives its posterior mean and variance. A
/// MAP estimator gives its mode, and the variance times the mode's derivative by the observation.
/// </summary>
public interface IScalarEstimator
{
    /// <summary>Replaces each observation and variance by the estimate's. Several threads call this at once.</summary>
    void Estimate(ScalarBlock block);
}
