using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// Holds what a user declares of an operator against its products on a few random vectors. An equality is tested
/// for certain, but a bound that is only a little too low can pass.
/// </summary>
internal sealed class AbilityTest<T>(LinearOperator<T> source)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int PowerSteps = 8;
    private const int Columns = 4;

    // Code that works in single precision inside is exact enough.
    private static double Rounding => typeof(T) == typeof(float) ? 1e-3 : 1e-5;

    /// <summary>An ability of an operator, to start a sentence.</summary>
    public static string Subject(LinearOperator<T> source, string ability) =>
        $"The {ability} declared for the operator{(source.UsersName is { } name ? $" {name}" : "")}";

    /// <summary>The declared Gram matrix, if there is one.</summary>
    public DiagonalGram? Gram(OperatorAbilities<T> abilities)
    {
        bool isSpectrum = abilities.GramSpectrum is not null;
        string ability = isSpectrum ? nameof(abilities.GramSpectrum) : nameof(abilities.GramDiagonal);
        if ((abilities.GramSpectrum ?? abilities.GramDiagonal) is not { } array)
        {
            return abilities.IsGramBound
                ? throw Refusal(nameof(abilities.IsGramBound), "needs a GramDiagonal or a GramSpectrum")
                : null;
        }

        if (isSpectrum && abilities.GramDiagonal is not null)
        {
            throw Refusal(ability, "does not go with a GramDiagonal");
        }

        double[] values = array.ConvertTo<double>().Values.ToArray();
        if (array.IsComplex || !(values.Length == 1 || source.Domain.Fits(array.Shape))
            || Array.Exists(values, value => !(value >= 0 && double.IsFinite(value))))
        {
            throw Refusal(
                ability,
                $"must be {source.Domain.Shape} real numbers, finite and none below zero; " +
                $"it is {new Space(array.Shape, array.IsComplex)}");
        }

        // A vector of eigenvalues follows the signal's grid, and a signal that is a vector follows theirs.
        Shape grid = (array.Shape.Squeezed().Rank > 1 ? array.Shape : source.Domain.Shape).Squeezed();
        var gram = new DiagonalGram(values, isSpectrum && values.Length > 1 ? grid : null, !abilities.IsGramBound);
        gram = source.Domain.IsComplex ? gram : gram.OnReal();
        if (gram.IsExact)
        {
            RequireNormal(ability, gram.ToMap<T>(source.Domain));
        }
        else
        {
            RequireBound(ability, gram);
        }

        return gram;
    }

    /// <summary>The map, if it is AᴴA.</summary>
    public LinearMap<T> Normal(LinearMap<T> normal)
    {
        RequireNormal(nameof(Normal), normal);
        return normal;
    }

    public void NormBound(double? bound)
    {
        if (bound is double norm)
        {
            RequireBound(nameof(NormBound), DiagonalGram.Bound(norm * norm));
        }
    }

    public void GroupSize(int? size)
    {
        if (source.Range.Count % (size ?? 1) != 0)
        {
            throw Refusal(nameof(GroupSize), $"is {size}, which does not divide its {source.Range.Count} rows");
        }
    }

    /// <summary>Compares a few columns, and the adjoint.</summary>
    public void SquaredEntries(LinearOperator<T>? squared)
    {
        if (squared is null)
        {
            return;
        }

        if (squared.Domain.Length != source.Domain.Length || squared.Range.Length != source.Range.Length)
        {
            throw Refusal(
                nameof(SquaredEntries),
                $"must map {source.Domain} values to {source.Range}, not {squared.Domain} to {squared.Range}");
        }

        T[] unit = new T[source.Domain.Length], expected = new T[source.Range.Length], actual = new T[expected.Length];
        foreach (int column in new SeededRandom(0).Permutation(unit.Length).Take(Columns))
        {
            unit[column] = T.One;
            source.Apply(unit, expected);
            squared.Apply(unit, actual);
            unit[column] = T.Zero;
            Vectors<T>.Multiply(expected, expected, expected);
            RequireEqual(nameof(SquaredEntries), $"the squares of column {column}", expected, actual);
        }

        if (!(squared.AdjointError() <= Rounding))
        {
            throw Refusal(nameof(SquaredEntries), "is false: it fails the adjoint test");
        }
    }

    /// <summary>Solves one well-conditioned system, with λ near the mean of AᴴA on the probe.</summary>
    public void DampedInverse(Func<double, Preconditioner<T>> inverse)
    {
        T[] x = Probe(), right = NormalOf(x);
        double damping = Vectors<T>.Norm(right) is > 0 and double length ? 0.7 * length / Vectors<T>.Norm(x) : 1;
        Vectors<T>.AddScaled(damping, x, right);
        inverse(damping)(right);
        RequireEqual(nameof(DampedInverse), "(AᴴA + λI)⁻¹", x, right);
    }

    private void RequireNormal(string ability, LinearMap<T> normal)
    {
        T[] x = Probe(), actual = new T[x.Length];
        normal(x, actual);
        RequireEqual(ability, "AᴴA", NormalOf(x), actual);
    }

    private void RequireEqual(string ability, string truth, T[] expected, T[] actual)
    {
        double gap = Vectors<T>.Distance(expected, actual);
        double size = Math.Max(Vectors<T>.Norm(expected), Vectors<T>.Norm(actual));
        if (!(gap <= Rounding * size))
        {
            throw Refutation(ability, $"it differs from {truth} by {gap / size:G2} of its size");
        }
    }

    // The power method on G^(−½)·AᴴA·G^(−½), whose eigenvalues are at most 1 if G is a bound. G is raised by the
    // rounding error, which would otherwise count against its zeros.
    private void RequireBound(string ability, DiagonalGram gram)
    {
        double floor = Math.Max(Rounding * gram.Largest, Math.Sqrt(double.CreateTruncating(T.Epsilon)));
        LinearMap<T> whiten = gram.Combine(gram, (gain, _) => 1 / Math.Sqrt(gain + floor)).ToMap<T>(source.Domain);
        T[] x = Probe();
        double excess = Vectors<T>.Norm(x);
        for (int step = 0; step < PowerSteps && excess > 0; step++)
        {
            Vectors<T>.Scale(1 / excess, x, x);
            whiten(x, x);
            whiten(NormalOf(x), x);
            excess = Vectors<T>.Norm(x);
            if (!(excess <= 1 + Rounding))
            {
                throw Refutation(ability, $"AᴴA exceeds it by a factor of {excess:G4} or more");
            }
        }
    }

    private T[] Probe() => new SeededRandom(0).Gaussian<T>(source.Domain.Length);

    private T[] NormalOf(T[] x)
    {
        var result = new T[x.Length];
        source.Normal(x, result);
        return result;
    }

    private InvalidInputException Refutation(string ability, FormattableString finding) => Refusal(
        ability,
        source.AdjointError() <= Rounding
            ? $"is false: {FormattableString.Invariant(finding)}"
            : "cannot be confirmed, since the operator fails the adjoint test");

    private InvalidInputException Refusal(string ability, string predicate) =>
        new($"{Subject(source, ability)} {predicate}.");
}
