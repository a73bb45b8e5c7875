namespace Cosparse.Learning;

/// <summary>A smooth subset of a vector space, with that space's inner product.</summary>
internal interface IManifold
{
    /// <summary>Replaces a vector by its part that is tangent at a point.</summary>
    void Project(ReadOnlySpan<double> point, Span<double> vector);

    /// <summary>Where the geodesic that leaves a point with this velocity is after a time.</summary>
    double[] Move(ReadOnlySpan<double> point, ReadOnlySpan<double> velocity, double time);

    /// <summary>What a tangent vector becomes when it is carried, without turning, along that geodesic.</summary>
    double[] Transport(
        ReadOnlySpan<double> vector, ReadOnlySpan<double> point, ReadOnlySpan<double> velocity, double time);
}
