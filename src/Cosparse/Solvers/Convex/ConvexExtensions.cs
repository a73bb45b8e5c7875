using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>What the solvers that run in turn on a workspace share of the ℓ1 methods.</summary>
internal static class ConvexExtensions
{
    extension<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        /// <summary>The search for the isotropic ℓ1 weight, which also tells how noisy the data are.</summary>
        public WeightSearch<T> CrossValidation => work.Once(each => new WeightSearch<T>(each, each.Rows.Isotropic));
    }
}
