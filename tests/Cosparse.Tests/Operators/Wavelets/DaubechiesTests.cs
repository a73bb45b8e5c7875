using Cosparse.Operators;

namespace Cosparse.Tests.Operators;

public sealed class DaubechiesTests
{
    public static TheoryData<int> Orders => [.. Enumerable.Range(1, Daubechies.HighestOrder)];

    [Theory]
    [MemberData(nameof(Orders))]
    public void FiltersAreOrthonormalToTheirEvenShifts(int order)
    {
        for (int shift = 0; shift < 2 * order; shift += 2)
        {
            double product = Enumerable.Range(0, (2 * order) - shift)
                .Sum(tap => Daubechies.LowPass(order, tap) * Daubechies.LowPass(order, tap + shift));
            Assert.Equal(shift == 0 ? 1 : 0, product, 5e-16);
        }
    }

    [Theory]
    [MemberData(nameof(Orders))]
    public void AsManyMomentsVanishAsTheOrder(int order)
    {
        Assert.All(Enumerable.Range(0, order), degree => Assert.Equal(0, Moment(degree), 5e-16));
        Assert.True(Math.Abs(Moment(order)) > 1e-8);

        double Moment(int degree) => Enumerable.Range(0, 2 * order)
            .Sum(tap => Daubechies.HighPass(order, tap) * Math.Pow(tap / (2.0 * order), degree));
    }
}
