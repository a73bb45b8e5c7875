using System.Numerics;

namespace Cosparse.Operators;

/// <summary>The true rows of an operator that is computed with padding: what its users see.</summary>
internal sealed class Unpadded<T>(PaddedForm<T> form) : LinearOperator<T>(
    form.Operator.Domain, new(new(form.AllRows().Length)))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LinearOperator<T> _trueRows = form.Operator.Rows(form.AllRows());

    internal override string? UsersName => form.Operator.UsersName;

    internal override DiagonalGram? Gram => form.Operator.Gram;

    internal override PaddedForm<T> Padded => form;

    internal override LinearOperator<T> Squared() => form.Operator.Squared().Rows(form.AllRows());

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => form.Operator.Normal(x, result);

    internal override bool TryConnect(ReadOnlySpan<bool> chosen, Components components)
    {
        bool[] padded = new bool[form.Operator.Range.Count];
        int[] rows = form.AllRows();
        for (int row = 0; row < rows.Length; row++)
        {
            padded[rows[row]] = chosen[row];
        }

        return form.Operator.TryConnect(padded, components);
    }

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => _trueRows.Apply(x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => _trueRows.ApplyAdjoint(y, result);
}
