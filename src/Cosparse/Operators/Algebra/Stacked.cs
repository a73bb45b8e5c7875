using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>[A₁; A₂; …]: several operators on one signal, with their results one after another.</summary>
internal sealed class Stacked<T> : LinearOperator<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly (LinearOperator<T> Part, int Start, int Count)[] _parts;

    private Stacked(LinearOperator<T>[] parts, Space domain)
        : base(domain, RangeOf(parts))
    {
        _parts = new (LinearOperator<T>, int, int)[parts.Length];
        for (int i = 0, start = 0; i < parts.Length; start += parts[i++].Range.Count)
        {
            _parts[i] = (parts[i], start, parts[i].Range.Count);
        }
    }

    internal override string? UsersName
    {
        get
        {
            string? names = null;
            foreach ((LinearOperator<T> part, _, _) in _parts)
            {
                names = Join(names, part.UsersName);
            }

            return names;
        }
    }

    internal override DiagonalGram? Gram =>
        _parts.Select(entry => entry.Part.Gram).Aggregate((sum, gram) => sum?.Plus(gram));

    internal override bool IsDense => _parts.Any(entry => entry.Part.IsDense);

    internal override PaddedForm<T> Padded
    {
        get
        {
            PaddedForm<T>[] forms = [.. _parts.Select(entry => entry.Part.Padded)];
            var padded = new Stacked<T>([.. forms.Select(form => form.Operator)], Domain);
            var placed = forms.Zip(padded._parts, (form, entry) => (Form: form, entry.Start)).ToArray();
            return new(
                padded,
                [.. placed.SelectMany(part => part.Form.AllRows().Select(row => row + part.Start))],
                [.. placed.SelectMany(part => part.Form.Bundles.Select(b => b with { Start = b.Start + part.Start }))]);
        }
    }

    /// <summary>Stacks operators. Real ones among complex ones act on both planes.</summary>
    public static LinearOperator<T> Of(LinearOperator<T>[] parts)
    {
        if (parts.Length <= 1)
        {
            return parts is [var only] ? only : throw new InvalidInputException("A stack needs at least one operator.");
        }

        if (parts.Any(part => part.Domain.IsComplex))
        {
            parts = [.. parts.Select(part => part.OnComplex())];
        }

        Space domain = parts.MaxBy(part => part.Domain.Shape.Squeezed().Rank)!.Domain;
        return parts.FirstOrDefault(
            part => !domain.Fits(part.Domain.Shape) || part.Domain.IsComplex != domain.IsComplex)
            is { } odd
            ? throw new InvalidInputException(
                $"Stacked operators must take the same signal, but one takes {domain} values and another {odd.Domain}.")
            : new Stacked<T>(parts, domain);
    }

    internal override LinearOperator<T> Squared() => Of([.. _parts.Select(entry => entry.Part.Squared())]);

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        using var term = new Scratch<T>(result.Length);
        result.Clear();
        foreach ((LinearOperator<T> part, _, _) in _parts)
        {
            part.Normal(x, term.Span);
            Vectors<T>.AddScaled(1, term.Span, result);
        }
    }

    internal override void WeightedNormal(ReadOnlySpan<T> weights, ReadOnlySpan<T> x, Span<T> result)
    {
        using var term = new Scratch<T>(result.Length);
        result.Clear();
        foreach ((LinearOperator<T> part, int start, int count) in _parts)
        {
            using var own = new Scratch<T>(part.Range.IsComplex ? 2 * count : 0);
            part.WeightedNormal(ShareOf(weights, start, count, own.Span), x, term.Span);
            Vectors<T>.AddScaled(1, term.Span, result);
        }
    }

    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components)
    {
        foreach ((LinearOperator<T> part, int start, int count) in _parts)
        {
            if (!part.TryConnect(chosen.Slice(start, count), components))
            {
                return false;
            }
        }

        return true;
    }

    internal override LinearOperator<T> OnReal() => Of([.. _parts.Select(entry => entry.Part.OnReal())]);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result)
    {
        Span<T> imaginary = result[Range.Count..];
        imaginary.Clear();
        foreach ((LinearOperator<T> part, int start, int count) in _parts)
        {
            if (part.Range.IsComplex)
            {
                using var own = new Scratch<T>(2 * count);
                part.Apply(x, own.Span);
                own.Span[..count].CopyTo(result[start..]);
                own.Span[count..].CopyTo(imaginary[start..]);
            }
            else
            {
                part.Apply(x, result.Slice(start, count));
            }
        }
    }

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result)
    {
        using var term = new Scratch<T>(result.Length);
        result.Clear();
        foreach ((LinearOperator<T> part, int start, int count) in _parts)
        {
            using var own = new Scratch<T>(part.Range.IsComplex ? 2 * count : 0);
            part.ApplyAdjoint(ShareOf(y, start, count, own.Span), term.Span);
            Vectors<T>.AddScaled(1, term.Span, result);
        }
    }

    private static Space RangeOf(LinearOperator<T>[] parts) => new(
        new Shape(int.CreateSaturating(parts.Sum(part => (long)part.Range.Count))),
        parts.Any(part => part.Range.IsComplex));

    // One part's rows of a vector of the range. The planes of a complex part lie apart, and are joined in a buffer.
    private ReadOnlySpan<T> ShareOf(ReadOnlySpan<T> whole, int start, int count, Span<T> buffer)
    {
        if (buffer.IsEmpty)
        {
            return whole.Slice(start, count);
        }

        whole.Slice(start, count).CopyTo(buffer);
        whole.Slice(Range.Count + start, count).CopyTo(buffer[count..]);
        return buffer;
    }
}
