using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;

namespace Cosparse.Solvers;

/// <summary>
/// f(Mx; y) over the measurements that are not missing, divided by f's usual curvature. Whatever the data term, it is
/// then near ½‖Mx − y‖², and one rule for steps and weights serves all.
/// </summary>
internal sealed class DataFidelity<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int PowerSteps = 8;

    private readonly Problem<T> _problem;
    private readonly DataTerm<T> _term;
    private readonly T[] _present = [];
    private Aligned<T>? _backProjection;
    private double? _lipschitz;

    /// <param name="problem">Gives y and the data term.</param>
    /// <param name="measurement">M, on the space of x.</param>
    /// <param name="lipschitz">‖M‖², if the caller knows it.</param>
    public DataFidelity(Problem<T> problem, LinearOperator<T> measurement, double? lipschitz)
    {
        (_problem, Measurement, _lipschitz) = (problem, measurement, lipschitz);
        Data = measurement.Range.VectorOf<T>(problem.Data);
        int[] unweighted = problem.UnweightedRows();
        Array.ForEach(unweighted, row => Data[row] = T.NaN);
        if (problem.HasMissing || unweighted.Length > 0)
        {
            _present = ClearMissing(Data, measurement.Range.Count);
        }

        OperatorCheck.RequireModerate<T>(Data);
        _term = problem.Term.On(measurement.Range, Data).Over(_present);
        Curvature = _term.Curvature(Data);
        Noise = (_term.OwnNoise ?? problem.Noise) / NoiseUnit;
    }

    /// <summary>The same with y moved by a shift.</summary>
    public DataFidelity(DataFidelity<T> other, ReadOnlySpan<T> shift)
    {
        (Measurement, _present, _term) = (other.Measurement, other._present, other._term.Moved(shift));
        _problem = other._problem;
        (Data, Curvature, Noise, _lipschitz) = ([.. other.Data], other.Curvature, other.Noise, other.Lipschitz);
        Vectors<T>.AddScaled(1, shift, Data);
    }

    public LinearOperator<T> Measurement { get; }

    /// <summary>y, with zeros where it is missing.</summary>
    public T[] Data { get; }

    /// <summary>What this is multiplied by to give the data term's own f.</summary>
    public double Curvature { get; }

    /// <summary>The usual deviation of y from the true Mx, if it is known.</summary>
    public double? Noise { get; }

    /// <summary>What <see cref="Noise"/> is multiplied by to give the problem's noise level.</summary>
    public double NoiseUnit => IsQuadratic || HasOwnNoise ? Math.Sqrt(Curvature) : 1;

    /// <summary>The variance of each measurement, if the data term fixes them.</summary>
    public T[]? Variances => _term.Variances(Data);

    public bool IsQuadratic => _term.IsQuadratic;

    /// <summary>Whether y is counts, whose noise follows from Mx.</summary>
    public bool HasOwnNoise => _term.OwnNoise is not null;

    /// <summary>Whether it is ½‖Mx − y‖², but for any missing measurements.</summary>
    public bool IsWhite => _term.Weights is [];

    /// <summary>1 for each real number of y that was measured, and 0 for the others; empty if all were.</summary>
    public ReadOnlySpan<T> Present => _present;

    /// <summary>The number of real numbers that were measured.</summary>
    public int Count => _present.Length == 0 ? Data.Length : (int)Vectors<T>.Sum(_present);

    /// <summary>L, the largest eigenvalue of the Hessian; of the usual Hessian, if that varies.</summary>
    public double Lipschitz => _lipschitz ??= FindLipschitz() is > 0 and < double.PositiveInfinity and double found
        ? found
        : throw new InvalidInputException(
            "The measurement operator is zero, or too large or small for the working precision. Use other units.");

    /// <summary>Returns the value at x, and overwrites the gradient.</summary>
    public double Evaluate(ReadOnlySpan<T> x, Span<T> gradient)
    {
        using var pull = new Scratch<T>(Data.Length);
        double value = EvaluateAt(x, pull.Span);
        Measurement.ApplyAdjoint(pull.Span, gradient);
        return value;
    }

    /// <summary>Overwrites the gradient, through the operator's own MᵀM where that serves.</summary>
    public void Gradient(ReadOnlySpan<T> x, Span<T> gradient)
    {
        if (!IsWhite || _present.Length > 0)
        {
            Evaluate(x, gradient);
            return;
        }

        if (_backProjection is null)
        {
            _backProjection = new(x.Length);
            Measurement.ApplyAdjoint(Data, _backProjection.Value);
        }

        Measurement.Normal(x, gradient);
        Vectors<T>.Subtract(gradient, _backProjection.Value, gradient);
    }

    /// <summary>Returns the value at x, and overwrites its gradient in z = Mx.</summary>
    public double EvaluateAt(ReadOnlySpan<T> x, Span<T> pull)
    {
        using var predicted = new Scratch<T>(Data.Length);
        Measurement.Apply(x, predicted.Span);
        return EvaluateOn(Data, predicted.Span, pull);
    }

    /// <summary>Replaces z by the v that minimises step·f(v) + ½‖v − z‖². Where y is missing, z stays.</summary>
    public void Proximal(Span<T> z, double step) => Proximal(Data, z, step);

    /// <summary>The same for other data.</summary>
    public void Proximal(ReadOnlySpan<T> data, Span<T> z, double step)
    {
        if (_present.Length == 0)
        {
            _term.Proximal(data, z, step / Curvature);
            return;
        }

        using var move = new Scratch<T>(z.Length);
        z.CopyTo(move.Span);
        _term.Proximal(data, move.Span, step / Curvature);
        Vectors<T>.Subtract(move.Span, z, move.Span);
        Mask(move.Span);
        Vectors<T>.AddScaled(1, move.Span, z);
    }

    /// <summary>z ← Wz, for the W of a quadratic term or else the identity, with zeros for what is missing.</summary>
    public void Weigh(Span<T> z)
    {
        if (IsWhite || !IsQuadratic)
        {
            Mask(z);
            return;
        }

        using Scratch<T> zeros = new(z.Length), given = new(z.Length);
        zeros.Span.Clear();
        z.CopyTo(given.Span);
        EvaluateOn(zeros.Span, given.Span, z);
    }

    /// <summary>result = MᵀWM·x, with the W of <see cref="Weigh"/>.</summary>
    public void Normal(ReadOnlySpan<T> x, Span<T> result)
    {
        if (_present.Length == 0 && (IsWhite || !IsQuadratic))
        {
            Measurement.Normal(x, result);
            return;
        }

        using var image = new Scratch<T>(Data.Length);
        Measurement.Apply(x, image.Span);
        Weigh(image.Span);
        Measurement.ApplyAdjoint(image.Span, result);
    }

    /// <summary>(MᵀM + damping·I)⁻¹, or a cheap likeness of it.</summary>
    public Preconditioner<T> DampedInverse(double damping)
    {
        if (!Measurement.IsIdentity || _present.Length == 0)
        {
            return Measurement.DampedInverse(damping);
        }

        (T whereMissing, T whereKnown) = (Vectors<T>.Of(1 / damping), Vectors<T>.Of(1 / (1 + damping)));
        T[] factors = Array.ConvertAll(_present, present => T.IsZero(present) ? whereMissing : whereKnown);
        return x => Vectors<T>.Multiply(factors, x, x);
    }

    /// <summary>‖y − Mx‖.</summary>
    public double Residual(ReadOnlySpan<T> x)
    {
        using var predicted = new Scratch<T>(Data.Length);
        Measurement.Apply(x, predicted.Span);
        Mask(predicted.Span);
        return Vectors<T>.Distance(predicted.Span, Data);
    }

    /// <summary>
    /// The length of the residual as the term judges it: at the true x, each measurement adds about the square of
    /// <see cref="Noise"/> to its square, however noisy or wild that measurement is.
    /// </summary>
    public double Misfit(ReadOnlySpan<T> x)
    {
        if (IsQuadratic && _term.Weights is null or [])
        {
            return Residual(x);
        }

        using var pull = new Scratch<T>(Data.Length);
        double value = EvaluateAt(x, pull.Span);
        return IsQuadratic || HasOwnNoise
            ? Math.Sqrt(2 * Math.Max(value, 0))
            : Vectors<T>.Norm(pull.Span);
    }

    /// <summary>Sets to zero the entries whose measurements are missing.</summary>
    public void Mask(Span<T> z)
    {
        if (_present.Length > 0)
        {
            Vectors<T>.Multiply(_present, z, z);
        }
    }

    // A complex measurement is missing if either part is.
    [MethodImpl(Kernel.Hot)]
    private static T[] ClearMissing(T[] data, int count)
    {
        var present = new T[data.Length];
        for (int row = 0, other = data.Length - count; row < count; row++, other++)
        {
            bool isKnown = !T.IsNaN(data[row] + data[other]);
            present[row] = present[other] = isKnown ? T.One : T.Zero;
            (data[row], data[other]) = isKnown ? (data[row], data[other]) : default;
        }

        return present;
    }

    private double EvaluateOn(ReadOnlySpan<T> data, Span<T> z, Span<T> pull)
    {
        Mask(z);
        double value = _term.Evaluate(data, z, pull);
        Mask(pull);
        if (Curvature != 1)
        {
            Vectors<T>.Scale(1 / Curvature, pull, pull);
        }

        return value / Curvature;
    }

    private double FindLipschitz()
    {
        OperatorFacts<T> facts = _problem.Setups.Of(_problem.Measurement);
        return IsWhite || !IsQuadratic
            ? facts.Once("squared norm", Measurement.Domain, Measurement.SquaredNormBound)
            : facts.Once("weighted norm", (Measurement.Domain, _problem.DataTerm, _problem.HasMissing), WeightedNorm);
    }

    private double WeightedNorm()
    {
        var hessian = new DelegateOperator<T>(Measurement.Domain, Measurement.Domain, Normal, Normal);
        return 1.1 * Math.Sqrt(hessian.PowerIterate(new SeededRandom(0).Signs<T>(hessian.Domain.Length), PowerSteps));
    }
}
