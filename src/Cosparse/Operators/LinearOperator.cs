using System.Numerics;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>Makes the general-purpose operators. Each copies the array that it is given.</summary>
public static class LinearOperator
{
    /// <summary>x ↦ x.</summary>
    public static LinearOperator<T> Identity<T>(Shape shape)
        where T : unmanaged, IFloatingPointIeee754<T> => new Identity<T>(shape);

    /// <summary>x ↦ factors·x, entry by entry; real or complex.</summary>
    /// <exception cref="InvalidInputException">A factor is NaN or infinite.</exception>
    public static LinearOperator<T> Diagonal<T>(NdArray factors)
        where T : unmanaged, IFloatingPointIeee754<T> => Operators.Diagonal<T>.Of(Finite<T>(factors, "diagonal"));

    /// <summary>x ↦ the entries of x where the mask is not zero, as a vector in row-major order.</summary>
    /// <exception cref="InvalidInputException">The mask is empty, or holds NaN or infinity.</exception>
    public static LinearOperator<T> Mask<T>(NdArray mask)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int[] entries = Gather<T>.EntriesOf(mask);
        return new Gather<T>(mask.Shape, entries);
    }

    /// <summary>x ↦ A·x for a matrix that is dense or sparse, real or complex.</summary>
    /// <param name="matrix">One row for each result and one column for each entry of x.</param>
    /// <param name="domain">
    /// The shape of x, whose entries the columns follow in row-major order. A vector by default.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// The matrix is empty, does not suit the shape, or is not finite.
    /// </exception>
    public static LinearOperator<T> Matrix<T>(NdArray matrix, Shape? domain = null)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(matrix);
        if (matrix.Shape.Sizes is not [> 0 and int rows, > 0 and int columns])
        {
            throw new InvalidInputException(
                $"A matrix needs rows and columns, but this array's shape is {matrix.Shape}.");
        }

        Shape shape = domain ?? new(columns);
        if (shape.Count != columns)
        {
            throw new InvalidInputException(
                $"The matrix has {columns} columns, but the shape {shape} has {shape.Count} entries.");
        }

        if (matrix is SparseArray sparse)
        {
            return OfPlanes<double, T>(sparse.Real, sparse.Imaginary, values =>
            {
                Finite<T>(new NdArray<double>(new(values.Length), values.ToArray()), "matrix");
                return new SparseMatrix<T>(shape, rows, sparse.Rows, sparse.Columns, values);
            });
        }

        NdArray<T> dense = Finite<T>(matrix, "matrix");
        return OfPlanes<T, T>(
            dense.Real, dense.Imaginary, values => new DenseMatrix<T>(new(rows, columns, values), shape));
    }

    /// <summary>
    /// [A₁; A₂; …]: the operators' results one after another. Stack analysis operators to use several priors.
    /// </summary>
    /// <exception cref="InvalidInputException">There are none, or they take different signals.</exception>
    public static LinearOperator<T> Stack<T>(params ReadOnlySpan<LinearOperator<T>> parts)
        where T : unmanaged, IFloatingPointIeee754<T> => Stacked<T>.Of(parts.ToArray());

    /// <summary>
    /// [A₁ A₂ …]: the sum of the operators' results, each on its own part of the signal. Parts of one shape lie along
    /// a new first axis of the signal; any others are flattened, and follow one another.
    /// </summary>
    /// <exception cref="InvalidInputException">There are none, or their results differ in shape.</exception>
    public static LinearOperator<T> BlockRow<T>(params ReadOnlySpan<LinearOperator<T>> parts)
        where T : unmanaged, IFloatingPointIeee754<T> => BlockOperators<T>.Row(parts.ToArray());

    /// <summary>
    /// diag(A₁, A₂, …): the operators' results one after another, each on its own part of a signal that is laid out
    /// as for <see cref="BlockRow"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">There are none.</exception>
    public static LinearOperator<T> BlockDiagonal<T>(params ReadOnlySpan<LinearOperator<T>> parts)
        where T : unmanaged, IFloatingPointIeee754<T> => BlockOperators<T>.Diagonal(parts.ToArray());

    /// <summary>Aᴴ, the conjugate transpose: the synthesis operator of an analysis operator, for one.</summary>
    public static LinearOperator<T> Adjoint<T>(LinearOperator<T> source)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        (source ?? throw new ArgumentNullException(nameof(source))).Adjointed();

    /// <summary>
    /// An operator from a function and its adjoint. Check the pair with <see cref="LinearOperator{T}.AdjointError"/>.
    /// </summary>
    public static LinearOperator<T> FromDelegates<T>(
        Space domain, Space range, LinearMap<T> forward, LinearMap<T> adjoint)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        FromDelegates(domain, range, forward, adjoint, $"from {domain} to {range}");

    /// <summary>The same, with a name by which errors call it if it throws or gives NaN.</summary>
    public static LinearOperator<T> FromDelegates<T>(
        Space domain, Space range, LinearMap<T> forward, LinearMap<T> adjoint, string name)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(forward);
        ArgumentNullException.ThrowIfNull(adjoint);
        ArgumentNullException.ThrowIfNull(name);
        LinearMap<T>[] guards = LinearOperator<T>.Guards(forward, adjoint, $"'{name}'");
        return new DelegateOperator<T>(domain, range, guards[0], guards[1], $"'{name}'");
    }

    /// <summary>The shape of a signal, after checking that it has entries.</summary>
    internal static Shape NotEmpty(Shape shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        return shape.Count > 0 ? shape : throw new InvalidInputException($"The signal is empty: its shape is {shape}.");
    }

    /// <summary>
    /// An array's values in the working type, not to be changed, after checking that all are finite there.
    /// </summary>
    internal static NdArray<T> Finite<T>(NdArray array, string role)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        ArgumentNullException.ThrowIfNull(array);
        NdArray<T> values = array as NdArray<T> ?? array.ConvertTo<T>();
        return Vectors<T>.AreFinite(values.Values)
            ? values
            : throw new InvalidInputException($"The {role} holds NaN or infinity.");
    }

    private static LinearOperator<T> OfPlanes<TEntry, T>(
        ReadOnlySpan<TEntry> real, ReadOnlySpan<TEntry> imaginary, Func<ReadOnlySpan<TEntry>, LinearOperator<T>> make)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        imaginary.IsEmpty ? make(real) : new ComplexPair<T>(make(real), make(imaginary));
}
