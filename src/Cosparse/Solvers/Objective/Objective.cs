using System.Numerics;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

/// <summary>
/// A problem as an <see cref="IterativeSolver"/> sees it in one run: f(Mx; y) + Σ weight·g(x) within the bounds, as a
/// smooth part and a part with a proximal map. The weights may change from one iteration to the next.
/// </summary>
/// <remarks>A vector holds x in row-major order, and a complex one all real parts, then all imaginary parts.</remarks>
/// <typeparam name="T"><see cref="float"/> or <see cref="double"/>.</typeparam>
public sealed class Objective<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A smooth prior's usual curvature at an entry, as a share of its largest in any direction.
    private const double UsualShareOfStiffest = 0.1;

    /// <param name="problem">The parts, with a loss that a data term stands for.</param>
    /// <param name="lipschitz">‖M‖², if the caller knows it.</param>
    /// <param name="cancellation">Ends the run.</param>
    internal Objective(Problem<T> problem, double? lipschitz, CancellationToken cancellation)
    {
        (LinearOperator<T> measurement, Domain) = problem.OnSignalSpace();
        (Problem, Box, Fidelity) = (problem, problem.BoxOn(Domain), new(problem, measurement, lipschitz));
        Scales = new(Fidelity, problem.Contrast, cancellation);
        Estimate = problem.StartOn(Domain) ?? [.. Scales.FirstGuess];
        Priors = StartPriors();
    }

    /// <summary>A twin at the same estimate and weights, whose y is moved by a shift.</summary>
    internal Objective(Objective<T> other, ReadOnlySpan<T> shift)
    {
        (Problem, Domain, Box, Scales) = (other.Problem, other.Domain, other.Box, other.Scales);
        (Fidelity, Estimate) = (new(other.Fidelity, shift), [.. other.Estimate]);
        Priors = StartPriors();
    }

    /// <summary>The space of x.</summary>
    public Space Domain { get; }

    /// <summary>An estimate of the Lipschitz constant of <see cref="Gradient"/>: its inverse is a sound step.</summary>
    /// <remarks>It is a bound for the built-in data terms, and only a guess for smooth priors.</remarks>
    public double Lipschitz
    {
        get
        {
            double sum = Fidelity.Lipschitz;
            foreach (WeightedPrior<T> term in Priors)
            {
                sum += term.Prior.IsSmooth ? term.Stiffness / UsualShareOfStiffest : 0;
            }

            return sum;
        }
    }

    internal Problem<T> Problem { get; }

    internal DataFidelity<T> Fidelity { get; }

    internal WeightedPrior<T>[] Priors { get; }

    internal Box<T>? Box { get; }

    internal ProblemScales<T> Scales { get; }

    /// <summary>x, which the solver improves in place.</summary>
    internal T[] Estimate { get; }

    /// <summary>Counts the changes of the weights and the priors.</summary>
    internal int Version { get; set; }

    /// <summary>The priors that are not smooth, with the bounds.</summary>
    internal PriorSum<T> Rough => field ??= new(Array.FindAll(Priors, term => !term.Prior.IsSmooth), Box);

    internal bool HasDenoiser => Array.Exists(Priors, term => term.Prior.IsDenoiser);

    /// <summary>Returns the data term plus the smooth priors at x, and overwrites their gradient.</summary>
    public double Gradient(ReadOnlySpan<T> x, Span<T> gradient)
    {
        using Scratch<T> at = CopyOf(x, gradient);
        return Fidelity.Evaluate(at.Span, gradient) + AddPriorGradients(at.Span, gradient, smoothsAll: false);
    }

    /// <summary>
    /// Overwrites the result with the x within the bounds that minimises step times the other priors plus
    /// ½‖x − point‖². Where that takes an inner iteration, it grows exact as the points come to rest.
    /// </summary>
    /// <remarks>The result may take the point's place.</remarks>
    public void Proximal(ReadOnlySpan<T> point, double step, Span<T> result)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(step);
        using Scratch<T> given = CopyOf(point, result);
        Rough.Proximal(given.Span, step, result);
    }

    /// <summary>Adds the gradients of the smooth priors, or of all, and returns the sum of their values.</summary>
    internal double AddPriorGradients(ReadOnlySpan<T> x, Span<T> gradient, bool smoothsAll)
    {
        double sum = 0;
        foreach (WeightedPrior<T> term in Priors)
        {
            if ((smoothsAll || term.Prior.IsSmooth) && term.Strength > 0)
            {
                using var own = new Scratch<T>(x.Length);
                sum += term.Prior.Gradient(x, term.Strength, own.Span);
                Vectors<T>.AddScaled(1, own.Span, gradient);
            }
        }

        return sum;
    }

    /// <summary>The sum of the priors' usual second derivatives at an entry.</summary>
    internal double Stiffness()
    {
        double sum = 0;
        foreach (WeightedPrior<T> term in Priors)
        {
            sum += term.Stiffness;
        }

        return sum;
    }

    // A user's input, which the result may then overwrite.
    private Scratch<T> CopyOf(ReadOnlySpan<T> input, Span<T> result)
    {
        if (input.Length != Domain.Length || result.Length != Domain.Length)
        {
            throw new ArgumentException(
                $"The objective takes and gives {Domain.Length} numbers, not {input.Length} and {result.Length}.");
        }

        var copy = new Scratch<T>(input.Length);
        input.CopyTo(copy.Span);
        return copy;
    }

    private WeightedPrior<T>[] StartPriors()
    {
        var priors = new WeightedPrior<T>[Problem.Priors.Count];
        for (int i = 0; i < priors.Length; i++)
        {
            Prior<T> given = Problem.Priors[i], prior = given.On(Domain);
            if (prior is L1Prior<T> l1)
            {
                Func<double> find = l1.Operator.Padded.Operator.SquaredNormBound;
                prior = l1 with { SquaredNorm = Problem.Setups.Of(given.Analysis!).Once("norm", Domain, find) };
            }

            priors[i] = new(prior, Fidelity, Scales, Estimate);
        }

        return priors;
    }
}
