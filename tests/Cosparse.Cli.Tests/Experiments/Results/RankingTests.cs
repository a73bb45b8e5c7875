using Cosparse.Experiments;

namespace Cosparse.Cli.Tests;

public class RankingTests
{
    [Theory]
    [InlineData("A > B ≈ C > D", "A (9) > C (6) ≈ B (5) > D (1)", true)]
    [InlineData("B > C", "C (6) > B (5)", false)]
    [InlineData("A ≈ C", "A (9) > C (6)", false)]
    [InlineData("D > E", "D (1) = E (1)", false)]
    [InlineData("C ≈ B > F", "C (6) > F (6) > B (5)", false)]
    public void AnOrderAgreesOnlyIfEveryRelationHolds(string published, string ours, bool agrees)
    {
        var ranking = new Ranking([("A", 9), ("B", 5), ("C", 6), ("D", 1), ("E", 1), ("F", 5.7)], "0", tie: 1);
        Assert.Equal(new Comparison("score", published, ours, agrees), ranking.Against("score", published));
    }
}
