using System.Numerics;

namespace Cosparse.Solvers;

/// <summary>What the solvers that run in turn on a workspace share of the tests of an exact answer.</summary>
internal static class ExactnessExtensions
{
    extension<T>(Workspace<T> work)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        /// <summary>What has been found so far of whether the bounds contradict the data.</summary>
        public BoundsCheck<T> BoundsCheck => work.Once(each => new BoundsCheck<T>(each));
    }
}
