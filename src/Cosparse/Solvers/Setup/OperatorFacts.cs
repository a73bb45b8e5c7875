using System.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// What solves have found of one operator apart from the values of y, such as its norm. It serves several threads.
/// </summary>
internal sealed class OperatorFacts<T>(LinearOperator<T> source)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly OperatorProbe<T>? _probe = source.IsBuiltIn ? null : new(source, "user's");
    private readonly Dictionary<string, Fact> _facts = [];
    private readonly Lock _gate = new();

    /// <summary>False if a user's operator has been changed since.</summary>
    public bool StillHold => _probe?.Matches(source) ?? true;

    /// <summary>A fact, which the first caller finds while any others wait.</summary>
    /// <param name="name">Which one.</param>
    /// <param name="key">All else that it depends on. It is kept for the latest key only.</param>
    /// <param name="find">Finds it.</param>
    public TFact Once<TFact>(string name, object? key, Func<TFact> find)
    {
        lock (_gate)
        {
            if (!_facts.TryGetValue(name, out Fact? known) || !Equals(known.Key, key))
            {
                _facts[name] = known = new(key, find());
            }

            return (TFact)known.Value!;
        }
    }

    private sealed record Fact(object? Key, object? Value);
}
