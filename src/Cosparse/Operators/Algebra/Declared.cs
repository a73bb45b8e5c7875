using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>An operator with the abilities that a user has declared, besides those that it had.</summary>
internal sealed class Declared<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LinearOperator<T> _source;
    private readonly OperatorAbilities<T> _abilities;
    private readonly DiagonalGram? _gram;
    private readonly LinearMap<T> _normal;

    /// <exception cref="InvalidInputException">An ability does not suit the operator, or fails its test.</exception>
    public Declared(LinearOperator<T> source, OperatorAbilities<T> abilities)
        : base(source.Domain, source.Range)
    {
        (_source, _abilities) = (source, abilities);
        var test = new AbilityTest<T>(source);
        _gram = test.Gram(abilities);
        _normal = abilities.Normal is { } normal ? test.Normal(Guarded(normal, nameof(abilities.Normal)))
            : _gram is { IsExact: true } ? _gram.ToMap<T>(Domain)
            : source.Normal;
        test.NormBound(abilities.NormBound);
        test.GroupSize(abilities.GroupSize);
        test.SquaredEntries(abilities.SquaredEntries);
        if (abilities.DampedInverse is not null)
        {
            test.DampedInverse(DampedInverse);
        }
    }

    internal override string? UsersName =>
        _source.UsersName ?? (_abilities is { Normal: null, DampedInverse: null } ? null : "with declared abilities");

    internal override bool IsDense => _source.IsDense;

    internal override bool IsDiagonal => _source.IsDiagonal;

    internal override DiagonalGram? Gram => _gram ?? _source.Gram;

    internal override double? KnownSquaredNorm =>
        _abilities.NormBound is double norm ? norm * norm : _source.KnownSquaredNorm;

    internal override bool HasOwnInverse => _abilities.DampedInverse is not null || _source.HasOwnInverse;

    internal override PaddedForm<T> Padded =>
        _abilities.GroupSize is int size ? new(this, null, [new(0, Range.Count / size, size)])
        : _source.Padded is { Rows: not null } form ? form
        : _source.Padded with { Operator = this };

    internal override LinearOperator<T> Squared() =>
        _abilities.SquaredEntries ?? (_gram is null ? _source.Squared() : base.Squared());

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => _normal(x, result);

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result) =>
        _source.WeightedNormal(weights, x, result);

    internal override Preconditioner<T> DampedInverse(double damping)
    {
        if (_abilities.DampedInverse is not { } make)
        {
            return HasOwnInverse ? _source.DampedInverse(damping) : base.DampedInverse(damping);
        }

        // The map is made under the guard too.
        LinearMap<T>? made = null;
        LinearMap<T> inverse = Guarded((x, result) => (made ??= make(damping))(x, result), nameof(DampedInverse));
        return x =>
        {
            using var copy = new Scratch<T>(x.Length);
            x.CopyTo(copy.Span);
            inverse(copy.Span, x);
        };
    }

    internal override Matrix<T> ToMatrix() => _source.ToMatrix();

    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components) =>
        _source.TryConnect(chosen, components);

    internal override NdArray<T>? SamplesOf(NdArray grid) => _source.SamplesOf(grid);

    internal override LinearOperator<T> OnReal() =>
        Domain.IsComplex ? new RealRestriction<T>(this, hasFastNormal: _abilities.Normal is not null) : this;

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => _source.Apply(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => _source.ApplyAdjoint(y, result);

    private LinearMap<T> Guarded(LinearMap<T> map, string ability) =>
        new UsersPart(AbilityTest<T>.Subject(_source, ability)).Guard(map);
}
