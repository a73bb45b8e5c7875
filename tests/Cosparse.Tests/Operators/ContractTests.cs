using System.Reflection;
using Cosparse.Numerics;
using Cosparse.Operators;
using MathNet.Numerics.LinearAlgebra;
using static System.StringComparison;
using Oracle = MathNet.Numerics.LinearAlgebra.Matrix<double>;

namespace Cosparse.Tests.Operators;

/// <summary>What every operator promises: a true adjoint, and abilities that agree with its matrix.</summary>
public sealed class ContractTests
{
    public static TheoryData<string> Names => [.. Catalogue<double>.All.Keys];

    [Fact]
    public void EveryOperatorTypeIsInTheCatalogue()
    {
        HashSet<Type> listed =
        [
            .. Catalogue<double>.All.Values.Select(make => make())
                .SelectMany(made => new[] { made, made.Padded.Operator })
                .Select(made => made.GetType().GetGenericTypeDefinition()),
        ];
        Assert.DoesNotContain(
            typeof(LinearOperator).Assembly.GetTypes(),
            type => type.BaseType?.Name == typeof(LinearOperator<>).Name && type != typeof(Widened)
                && !listed.Contains(type));
    }

    [Fact]
    public void EveryOperatorThatHoldsAnotherAsksItForAUsersCode()
    {
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        Assert.DoesNotContain(
            typeof(LinearOperator).Assembly.GetTypes(),
            type => type.BaseType?.Name == typeof(LinearOperator<>).Name
                && type.GetFields(Own).Any(held => held.FieldType.ToString().Contains(type.BaseType.Name, Ordinal))
                && type.GetProperty(nameof(LinearOperator<>.UsersName), Own) is null);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void OnlyAUsersCodeIsTakenForIt(string name) =>
        Assert.Equal(name is "delegates" or "declared", Catalogue<double>.All[name]().UsersName is not null);

    [Theory]
    [MemberData(nameof(Names))]
    public void PassesTheAdjointTest(string name)
    {
        Assert.InRange(Catalogue<double>.All[name]().AdjointError(), 0, 1e-14);
        Assert.InRange(Catalogue<float>.All[name]().AdjointError(), 0, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ProductsAgreeWithTheMatrixAndLeaveTheInputAlone(string name)
    {
        LinearOperator<double> a = Catalogue<double>.All[name]();
        Oracle matrix = a.ToOracle();
        double[] weights = new SeededRandom(1).Gaussian<double>(a.Range.Length);

        AssertActsAs(matrix, a.Apply);
        AssertActsAs(matrix.Transpose(), a.ApplyAdjoint);
        AssertActsAs(matrix.TransposeThisAndMultiply(matrix), a.Normal);
        AssertActsAs(
            matrix.Transpose() * CreateMatrix.DenseOfDiagonalArray(weights) * matrix,
            (x, result) => a.WeightedNormal(weights, x, result));
        AssertActsAs(matrix, (x, result) => MatrixVector.Multiply(a.ToMatrix(), x, result));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void GramIsTheNormalMatrixOrBoundsIt(string name)
    {
        LinearOperator<double> a = Catalogue<double>.All[name]();
        Oracle normal = a.ToOracle().TransposeThisAndMultiply(a.ToOracle());
        Assert.InRange(a.SquaredNormBound(), normal.L2Norm() - 1e-9, 2 * normal.L2Norm() + 1e-9);
        if (a.Gram is { } gram)
        {
            LinearMap<double> map = gram.ToMap<double>(a.Domain);
            Oracle excess = LinearOperator.FromDelegates(a.Domain, a.Domain, map, map).ToOracle() - normal;
            Assert.All(
                (excess + excess.Transpose()).Evd(Symmetricity.Symmetric).EigenValues,
                value => Assert.InRange(value.Real, -1e-10, gram.IsExact ? 1e-10 : double.MaxValue));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void PaddedFormHasTheSameRowsAmongZeros(string name)
    {
        LinearOperator<double> a = Catalogue<double>.All[name]();
        PaddedForm<double> form = a.Padded;
        Oracle padded = form.Operator.ToOracle(), matrix = a.ToOracle();
        double[] weights = new double[padded.RowCount];
        LinearOperator<double> select = LinearOperator.Identity<double>(form.Operator.Range.Shape).Rows(form.AllRows());
        (a.Range.IsComplex ? select.OnComplex() : select)
            .ApplyAdjoint(new SeededRandom(1).Gaussian<double>(a.Range.Length), weights);

        AssertActsAs(matrix, form.Operator.Rows(form.AllRows()).Apply);
        Assert.Equal(matrix.FrobeniusNorm(), padded.FrobeniusNorm(), 1e-10);
        Assert.Equal(form.Operator.Range.Count, form.Bundles.Sum(bundle => bundle.Count * bundle.Depth));
        AssertActsAs(
            padded.Transpose() * CreateMatrix.DenseOfDiagonalArray(weights) * padded,
            (x, result) => form.Operator.WeightedNormal(weights, x, result));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void SquaredEntriesAreExactOrHaveTheRightSum(string name)
    {
        LinearOperator<double> a = Catalogue<double>.All[name](), squared = a.Squared();
        Oracle expected = a.ToOracle().PointwisePower(2), actual = squared.ToOracle();

        AssertActsAs(actual.Transpose(), squared.ApplyAdjoint);
        Assert.All(actual.Enumerate(), entry => Assert.True(entry >= 0));
        if (a.IsDense && a is not Stacked<double> || name.StartsWith("differences", StringComparison.Ordinal))
        {
            AssertActsAs(expected, squared.Apply);
        }

        // Filters that are longer than the signal overlap themselves, and a sparse entry may be stored in parts.
        Assert.InRange(actual.Enumerate().Sum(), 0.5 * expected.Enumerate().Sum(), 1.5 * expected.Enumerate().Sum());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void SinglePrecisionAgreesWithDouble(string name)
    {
        LinearOperator<double> a = Catalogue<double>.All[name](), single = Widened.Of(Catalogue<float>.All[name]());
        Assert.InRange((a.ToOracle() - single.ToOracle()).FrobeniusNorm(), 0, 1e-6 * a.ToOracle().FrobeniusNorm());
        Assert.InRange(single.AdjointError(), 0, 1e-5);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void RestrictionKeepsTheNamedRows(string name)
    {
        LinearOperator<double> a = Catalogue<double>.All[name]();
        int[] rows = a.Range.Count == 0 ? [] : [a.Range.Count - 1, 0, a.Range.Count / 2, 0];
        int[] real = a.Range.IsComplex ? [.. rows, .. rows.Select(row => row + a.Range.Count)] : rows;
        Oracle matrix = a.ToOracle();
        Oracle expected =
            CreateMatrix.Dense(real.Length, matrix.ColumnCount, (row, column) => matrix[real[row], column]);

        AssertActsAs(expected, a.Rows(rows).Apply);
        AssertActsAs(expected.Transpose(), a.Rows(rows).ApplyAdjoint);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void ComponentsCountTheNullSpace(string name)
    {
        LinearOperator<double> a = Catalogue<double>.All[name]();
        int[] rows = new SeededRandom(1).Permutation(a.Range.Count)[..(a.Range.Count / 2)];
        var components = new Components(a.Domain.Count);
        if (a.TryConnect([.. Enumerable.Range(0, a.Range.Count).Select(rows.Contains)], components))
        {
            int rank = rows.Length == 0 ? 0 : a.Rows(rows).ToOracle().Rank();
            Assert.Equal(a.Domain.Length - rank, components.Count * a.Domain.Planes);
        }
    }

    [Theory]
    [InlineData("differences of one point")]
    [InlineData("differences 1-D")]
    [InlineData("differences 2-D")]
    [InlineData("differences 2-D with diagonals")]
    [InlineData("differences 3-D with diagonals")]
    [InlineData("differences on complex")]
    [InlineData("graph")]
    [InlineData("scaled")]
    public void DifferencesOfferTheirComponents(string name)
    {
        LinearOperator<double> a = Catalogue<double>.All[name]();
        Assert.True(a.TryConnect(new bool[a.Range.Count], new(a.Domain.Count)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void AllocatesNothingOnceWarm(string name)
    {
        LinearOperator<float> a = Catalogue<float>.All[name]();
        float[] x = new float[a.Domain.Length], y = new float[a.Range.Length], normal = new float[x.Length];
        long allocated = long.MaxValue;
        for (int call = 0; call < 5; call++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            a.Apply(x, y);
            a.ApplyAdjoint(y, x);
            a.Normal(x, normal);
            allocated = Math.Min(allocated, GC.GetAllocatedBytesForCurrentThread() - before);
        }

        Assert.Equal(0, allocated);
    }

    private static void AssertActsAs(Oracle expected, LinearMap<double> map)
    {
        double[] x = new SeededRandom(2).Gaussian<double>(expected.ColumnCount), before = [.. x];
        double[] result = [.. Enumerable.Repeat(double.NaN, expected.RowCount)];
        map(x, result);

        Assert.Equal(before, x);
        for (int row = 0; row < result.Length; row++)
        {
            Assert.Equal(expected.Row(row).Zip(x, (entry, value) => entry * value).Sum(), result[row], 1e-10);
        }
    }
}
