using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Solvers;
using static System.StringComparison;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Operators;

/// <summary>What a user declares of an operator, and what becomes of a user's faults.</summary>
public sealed class DeclaredAbilityTests
{
    private const int Length = 300;

    private static readonly NdArray<double> Spectrum =
        Naive.Tabulate(new(Length), k => Math.Pow(2 * Math.Cos(Math.PI * k[0] / Length), 2));

    private static readonly Dictionary<string, OperatorAbilities<double>> Falsehoods = new()
    {
        ["Normal"] = new() { Normal = (x, result) => x.CopyTo(result) },
        ["Normal that throws"] = new() { Normal = (_, _) => throw new FormatException() },
        ["GramDiagonal"] = new() { GramDiagonal = Vector(2) },
        ["GramDiagonal as a bound"] = new() { GramDiagonal = Vector(3), IsGramBound = true },
        ["GramSpectrum"] = new() { GramSpectrum = Spectrum.Times(1.001) },
        ["GramSpectrum as a bound"] = new() { GramSpectrum = Spectrum.Times(0.95), IsGramBound = true },
        ["GramSpectrum of another size"] = new() { GramSpectrum = Vector(1, 2) },
        ["IsGramBound"] = new() { IsGramBound = true },
        ["NormBound"] = new() { NormBound = 1.9 },
        ["GroupSize"] = new() { GroupSize = 7 },
        ["SquaredEntries"] = new() { SquaredEntries = LinearOperator.Identity<double>(new(Length)) },
        ["DampedInverse"] = new() { DampedInverse = _ => (x, result) => x.CopyTo(result) },
    };

    public static TheoryData<string> FalseNames => [.. Falsehoods.Keys];

    [Theory]
    [MemberData(nameof(FalseNames))]
    public void AFalseAbilityIsRefusedByName(string name) => Assert.StartsWith(
        $"The {name.Split(' ')[0]} declared for the operator 'NeighbourSums'",
        Assert.Throws<InvalidInputException>(() => new NeighbourSums().With(Falsehoods[name])).Message,
        Ordinal);

    [Fact]
    public void TrueAbilitiesPassAndSurviveTheAlgebra()
    {
        LinearOperator<double> plain = new NeighbourSums();
        LinearOperator<double> known = Convolution.Of<double>(new(Length), Vector(1, 1), Boundary.Periodic);
        int normals = 0, inverses = 0;
        LinearOperator<double> able = plain.With(new()
        {
            Normal = (x, result) =>
            {
                normals++;
                known.Normal(x, result);
            },
            DampedInverse = damping => (x, result) =>
            {
                inverses++;
                x.CopyTo(result);
                known.DampedInverse(damping)(result);
            },
            GramSpectrum = Spectrum,
            NormBound = 2.5,
            SquaredEntries = plain,
        });
        (normals, inverses) = (0, 0);

        LinearOperator<double> larger = (2 * able).Along(new(Length, 3), [0]).OnComplex();
        larger.Normal(new double[6 * Length], new double[6 * Length]);
        larger.DampedInverse(1)(new double[6 * Length]);

        Assert.Equal((6, 6, 25, true), (normals, inverses, larger.SquaredNormBound(), larger.Gram!.IsExact));
        Assert.Same(plain, able.Squared());
        Assert.False(plain.With(new() { GramSpectrum = Spectrum, IsGramBound = true }).Gram!.IsExact);
        Assert.Equal(4, plain.With(new() { NormBound = 2 }).SquaredNormBound());
    }

    [Fact]
    public void AComplexOperatorsNormalServesRealSignalsToo()
    {
        LinearOperator<double> sampling = FourierSampling.Of<double>(SamplingMask.Radial(8, 3, symmetric: false));
        int calls = 0;
        LinearOperator<double> real = sampling.Opaque().With(new() { Normal = Counted }).OnReal();
        NdArray<double> x = Gaussian(1, new(8, 8)), normal = x.Times(0);
        calls = 0;

        real.Normal(x.Values, normal.Values);

        Assert.Equal(1, calls);
        AssertClose(Vector([.. sampling.ApplyAdjoint(sampling.Apply(x)).Real]), normal, 1e-13);

        void Counted(ReadOnlySpan<double> signal, Span<double> result)
        {
            calls++;
            sampling.Normal(signal, result);
        }
    }

    [Fact]
    public void DeclaredGroupsGiveTheIsotropicSolution()
    {
        NdArray<double> noisy = Phantom.SheppLogan(24).PlusNoise(0.1);
        LinearOperator<double> builtIn = FiniteDifferences.Of<double>(noisy.Shape);
        LinearOperator<double> own = LinearOperator.Adjoint(
            LinearOperator.Identity<double>(new(2, 24, 24)).Rows(builtIn.Padded.Rows)) * builtIn.Opaque();

        AssertClose(Denoise(builtIn), Denoise(own.With(new() { GroupSize = 2 })), 1e-3);
        Assert.InRange(RelativeError(Denoise(own), Denoise(builtIn)), 0.02, 1);

        NdArray Denoise(LinearOperator<double> analysis) => new AnalysisL1 { Weight = 0.1 }
            .Solve(new Problem<double>(LinearOperator.Identity<double>(noisy.Shape), analysis, noisy)).Estimate;
    }

    [Fact]
    public void AGramDoesNotSpareAUsersOperatorTheAdjointTest()
    {
        // The test of the Gram would find this fault, so it comes afterwards.
        var sums = new NeighbourSums();
        LinearOperator<double> able = sums.With(new() { GramSpectrum = Spectrum });
        sums.Spoil = (result, isAdjoint) => Vectors<double>.Scale(isAdjoint ? -1 : 1, result, result);

        string message = Assert.Throws<InvalidInputException>(() => Solve(2 * able)).Message;

        Assert.Contains("fails the adjoint test", message, Ordinal);
        Assert.Contains("'NeighbourSums'", message, Ordinal);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void AnExceptionOrNaNEndsTheRunAndNamesTheOperator(int goodCalls)
    {
        var cause = new FormatException("no luck");
        InvalidInputException thrown = Assert.Throws<InvalidInputException>(() => Solve(Failing(_ => throw cause)));
        InvalidInputException lost = Assert.Throws<InvalidInputException>(() => Solve(Failing(y => y[3] = double.NaN)));

        Assert.Same(cause, thrown.InnerException);
        Assert.Matches("operator 'NeighbourSums' threw FormatException.*no luck", thrown.Message);
        Assert.Contains("operator 'NeighbourSums' gave NaN", lost.Message, Ordinal);
        Assert.Throws<OperationCanceledException>(() => Solve(Failing(_ => throw new OperationCanceledException())));

        NeighbourSums Failing(Action<Span<double>> fault)
        {
            int calls = 0;
            return new() { Spoil = (result, _) => (calls++ < goodCalls ? _ => { } : fault)(result) };
        }
    }

    [Theory]
    [InlineData(Length - 10, "'copy' gave NaN or infinity, or did not overwrite its whole result: 290 of the 300")]
    [InlineData(Length + 10, "'copy' threw ArgumentException while mapping 300 numbers to 300")]
    public void AResultOfTheWrongSizeIsNamed(int length, string expected)
    {
        var space = new Space(new(Length));
        LinearMap<double> map = (_, result) => new double[length].CopyTo(result);

        Assert.Contains(
            expected,
            Assert.Throws<InvalidInputException>(
                () => Solve(LinearOperator.FromDelegates(space, space, map, map, "copy"))).Message,
            Ordinal);
    }

    private static Recovery<double> Solve(LinearOperator<double> measurement) => new AnalysisL1 { Weight = 0.1 }.Solve(
        new Problem<double>(measurement, FiniteDifferences.Of<double>(new(Length)), Gaussian(1, new(Length))));

    /// <summary>x[i] + x[i + 1], around a ring.</summary>
    private sealed class NeighbourSums() : LinearOperator<double>(new(new(Length)), new(new(Length)))
    {
        public Action<Span<double>, bool>? Spoil { get; set; }

        protected override void Forward(ReadOnlySpan<double> x, Span<double> result) => Add(x, 1, result);

        protected override void Adjoint(ReadOnlySpan<double> y, Span<double> result) => Add(y, Length - 1, result);

        private void Add(ReadOnlySpan<double> values, int shift, Span<double> result)
        {
            for (int i = 0; i < Length; i++)
            {
                result[i] = values[i] + values[(i + shift) % Length];
            }

            Spoil?.Invoke(result, shift != 1);
        }
    }
}
