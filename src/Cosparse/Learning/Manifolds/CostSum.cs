namespace Cosparse.Learning;

/// <summary>The sum of costs. Put the cheap ones first, since none is evaluated after one that is infinite.</summary>
internal sealed class CostSum(params ICost[] terms) : ICost
{
    public double Evaluate(ReadOnlySpan<double> point, Span<double> gradient)
    {
        double total = 0;
        for (int i = 0; i < terms.Length && double.IsFinite(total); i++)
        {
            total += terms[i].Evaluate(point, gradient);
        }

        return total;
    }
}
