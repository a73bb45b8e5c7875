using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>What kernels build from the members of <see cref="ISimd{TSelf, T}"/>.</summary>
internal static class Lanes
{
    /// <summary>left > right ? then : otherwise, lane by lane. The side that is not chosen may be NaN.</summary>
    [MethodImpl(Kernel.Inline)]
    public static TV Choose<TV>(TV left, TV right, TV then, TV otherwise)
        where TV : unmanaged, ISimd<TV, double>
    {
        TV one = TV.Create(1);
        return TV.WhereGreater(left, right, then) + TV.WhereGreater(one, TV.WhereGreater(left, right, one), otherwise);
    }

    /// <summary>share·fresh + (1 − share)·old.</summary>
    [MethodImpl(Kernel.Inline)]
    public static TV Damp<TV>(double share, TV fresh, TV old)
        where TV : unmanaged, ISimd<TV, double> => TV.MultiplyAdd(TV.Create(share), fresh, TV.Create(1 - share) * old);
}
