using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// The set-ups of a problem and of its copies, made by <c>with</c> or <see cref="Problem{T}.WithData"/>. A copy may
/// differ in anything, so one is handed out only after it was found to fit.
/// </summary>
internal sealed class SetupCache<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // One for each answer to: are measurements missing, are they complex, must x be real, and may M be scaled?
    private readonly OperatorSetup<T>?[] _setups = new OperatorSetup<T>?[16];
    private readonly ConditionalWeakTable<LinearOperator<T>, OperatorFacts<T>> _facts = [];
    private readonly Lock _gate = new();

    /// <summary>What is known of an operator as the user gave it.</summary>
    public OperatorFacts<T> Of(LinearOperator<T> source)
    {
        lock (_gate)
        {
            if (!_facts.TryGetValue(source, out OperatorFacts<T>? known) || !known.StillHold)
            {
                _facts.AddOrUpdate(source, known = new(source));
            }

            return known;
        }
    }

    /// <summary>A problem's set-up, which the first caller makes while any others wait.</summary>
    public OperatorSetup<T> For(Problem<T> problem)
    {
        bool isReal = problem.IsReal || problem.Bounds is not null, mayScale = problem.Loss == Loss.Gaussian;
        int kind = (problem.PresentRows.Length < problem.Data.Shape.Count ? 8 : 0) + (problem.Data.IsComplex ? 4 : 0);
        ref OperatorSetup<T>? kept = ref _setups[kind + (isReal ? 2 : 0) + (mayScale ? 1 : 0)];
        lock (_gate)
        {
            return kept is not null && kept.Fits(problem) ? kept : kept = new(problem, mayScale);
        }
    }
}
