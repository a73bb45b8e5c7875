using Cosparse.Noise;
using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;

namespace Cosparse.Solvers;

// The parts of a problem in the forms that solvers take.
public sealed partial record Problem<T>
{
    /// <summary>y, with one entry for each row of M.</summary>
    internal NdArray<T> Data => Measurements.Values;

    /// <summary>The rows of M whose measurements are not missing.</summary>
    internal int[] PresentRows => Measurements.PresentRows;

    internal bool HasMissing => Measurements.HasMissing;

    internal Notice? MissingNotice => !HasMissing ? null : new(
        "missing-data",
        $"{Data.Shape.Count - PresentRows.Length} of the {Data.Shape.Count} measurements are NaN, and were taken as " +
        "missing.");

    internal bool HasEntryBounds => (LowerBounds ?? UpperBounds) is not null;

    internal bool HasOnlyAnalysisPriors => Priors.Count > 0 && Priors.All(prior => prior.Analysis is not null);

    /// <summary>Whether a prior says more than its Ω does.</summary>
    internal bool HasPriorSettings =>
        Priors.Any(prior => prior is { Weight: not null } or L1Prior<T> { IsIsotropic: false });

    internal string LossName => Loss.ToString().ToLowerInvariant();

    /// <summary>The data term that was given, or that the loss stands for.</summary>
    internal DataTerm<T> Term => DataTerm ?? Loss switch
    {
        Loss.Poisson => new PoissonGaussianTerm<T>(gain: 1, Noise ?? 0),
        Loss.Clipped when IntervalTerm<T>.ClippedAtExtremes(Data.Values) is { } clipped => clipped,
        _ => new GaussianTerm<T>([]),
    };

    /// <summary>The notices of a solve that left out more measurements, counting only those that are NaN.</summary>
    internal Notice[] WithOwnMissingNotice(IEnumerable<Notice> notices) =>
        [.. MissingNotice is { } own ? [own] : (Notice[])[], .. notices.Where(each => each.Code != "missing-data")];

    /// <summary>Refuses settings that contradict each other.</summary>
    internal void Check()
    {
        if (DataTerm is not null && Loss is not (Loss.Gaussian or Loss.Robust))
        {
            throw new InvalidInputException($"Give either the {LossName} loss or a data term, not both.");
        }

        if (Loss == Loss.Clipped && Data.IsComplex)
        {
            throw new InvalidInputException("The clipped loss needs real measurements, but these are complex.");
        }
    }

    /// <summary>The same problem with a weight, if there is one, for each prior that has none.</summary>
    internal Problem<T> Weighted(double? weight) => weight is null
        ? this
        : this with { Priors = [.. Priors.Select(prior => prior with { Weight = prior.Weight ?? weight })] };

    /// <summary>The same problem with these measurements missing too.</summary>
    internal Problem<T> Without(int[] rows)
    {
        NdArray<T> rest = Data.ConvertTo<T>();
        Array.ForEach(rows, row => rest.Real[row] = T.NaN);
        return rows.Length == 0 ? this : WithValues(rest);
    }

    /// <summary>The same problem with another entry for each row of M, and a set-up of its own.</summary>
    internal Problem<T> WithValues(NdArray<T> y) =>
        this with { Measurements = new(LinearOperator.Identity<T>(y.Shape), y), Setups = new() };

    /// <summary>The same problem under white noise: each row of M and y times the root of its weight.</summary>
    internal Problem<T> Whitened()
    {
        if (DataTerm?.Weights is not [_, ..] weights)
        {
            return this;
        }

        int[] unweighted = UnweightedRows();
        (LinearOperator<T> scaling, LinearOperator<T> scaled) = Setups.Of(Measurement).Once("whitened", weights, () =>
        {
            LinearOperator<T> roots = new Diagonal<T>(Measurement.Range.Shape, Array.ConvertAll(weights, T.Sqrt));
            return (roots, roots * Measurement);
        });
        return new(scaled, scaling.Apply(Without(unweighted).Data), [.. Priors])
        {
            IsReal = IsReal,
            Bounds = Bounds,
            LowerBounds = LowerBounds,
            UpperBounds = UpperBounds,
            Start = Start,
            Noise = Noise,
            Precision = Precision,
            Stack = Stack,
            Setups = Setups,
        };
    }

    /// <summary>The rows that a weight of zero leaves out.</summary>
    /// <exception cref="InvalidInputException">The weights do not suit the measurements, or leave none.</exception>
    internal int[] UnweightedRows()
    {
        if (DataTerm?.Weights is not [_, ..] weights)
        {
            return [];
        }

        DataTerm.On(Measurement.Range, []);
        return !weights.AsSpan().Contains(T.Zero) ? []
            : Array.Exists(PresentRows, row => weights[row] > T.Zero)
                ? [.. Enumerable.Range(0, weights.Length).Where(row => T.IsZero(weights[row]))]
            : throw new InvalidInputException("There are no measurements: each is missing, or has the weight zero.");
    }

    /// <summary>‖y − Mx‖, over the measurements that are not missing or left out.</summary>
    internal double ResidualAt(NdArray x)
    {
        NdArray<T> predicted = Measurement.Apply(x);
        var space = new Space(Measurement.Range.Shape, predicted.IsComplex || Data.IsComplex);
        T[] z = space.VectorOf<T>(predicted), y = space.VectorOf<T>(Data);
        double length = 0;
        foreach (int row in PresentRows.Except(UnweightedRows()))
        {
            for (int i = row; i < y.Length; i += space.Count)
            {
                length = double.Hypot(length, double.CreateTruncating(y[i] - z[i]));
            }
        }

        return length;
    }

    /// <summary>M on the space of x, with all its rows, and that space.</summary>
    internal (LinearOperator<T> Measurement, Space Signal) OnSignalSpace()
    {
        LinearOperator<T> measurement = Data.IsComplex ? Measurement.OnComplex() : Measurement;
        Space signal = measurement.Domain;
        foreach (Prior<T> prior in Priors)
        {
            bool isRicher = prior.Domain.Shape != signal.Shape
                && prior.Domain.Shape.Squeezed().Rank > signal.Shape.Squeezed().Rank;
            signal = new(isRicher ? prior.Domain.Shape : signal.Shape, signal.IsComplex || prior.Domain.IsComplex);
        }

        bool isComplex = signal.IsComplex && !IsReal && Bounds is null && !HasEntryBounds;
        measurement = isComplex ? measurement.OnComplex() : measurement.OnReal();
        return (measurement, signal with { IsComplex = measurement.Domain.IsComplex });
    }

    /// <summary>All the bounds as one box; null if there are none.</summary>
    internal Box<T>? BoxOn(Space signal)
    {
        (double lower, double upper) =
            (Bounds?.Lower ?? double.NegativeInfinity, Bounds?.Upper ?? double.PositiveInfinity);
        if (!HasEntryBounds)
        {
            return Bounds is null ? null : new(lower, upper);
        }

        return Box<T>.Of(Ends(LowerBounds, lower, T.Max), Ends(UpperBounds, upper, T.Min), "bounds");

        NdArray<T> Ends(NdArray? given, double shared, Func<T, T, T> stricter)
        {
            if (given is not null && (given.IsComplex || !signal.Fits(given.Shape)))
            {
                throw new InvalidInputException($"The bounds are {given}, but the signal is {signal}.");
            }

            NdArray<T> ends = given?.ConvertTo<T>() ?? new(signal.Shape);
            for (int i = 0; (given is null || double.IsFinite(shared)) && i < signal.Count; i++)
            {
                ends.Values[i] = given is null
                    ? Vectors<T>.Of(shared)
                    : stricter(ends.Values[i], Vectors<T>.Of(shared));
            }

            return ends;
        }
    }

    /// <summary>A copy of the start as a vector; null if there is none.</summary>
    /// <exception cref="InvalidInputException">It is not a signal of this problem.</exception>
    internal T[]? StartOn(Space signal) => Start is null ? null
        : !signal.Fits(Start.Shape) || (Start.IsComplex && !signal.IsComplex)
            ? throw new InvalidInputException(
                $"The start is {new Space(Start.Shape, Start.IsComplex)}, but the signal is {signal}.")
        : signal.VectorOf<T>(Start) is var x && Vectors<T>.AreFinite(x) ? x
        : throw new InvalidInputException("The start holds NaN, infinity, or values far too large for the data.");

    /// <summary>y without the measurements that are missing.</summary>
    internal NdArray<T> PresentData() =>
        PresentRows.Length < Data.Shape.Count ? new Gather<T>(Data.Shape, PresentRows).Apply(Data) : Data;

    /// <summary>Multiples of M and Ω on the space of x, and y, all without the measurements that are missing.</summary>
    internal (LinearOperator<T> Measurement, LinearOperator<T> Analysis, NdArray<T> Data) Matched(
        double measurementFactor = 1, double analysisFactor = 1)
    {
        LinearOperator<T> measurement = measurementFactor == 1 ? Measurement : measurementFactor * Measurement;
        LinearOperator<T> analysis = analysisFactor == 1 ? Analysis : analysisFactor * Analysis;
        int[] present = PresentRows;
        bool isWhole = present.Length == Data.Shape.Count;
        (measurement, analysis) = SignalSpace.Match(
            isWhole ? measurement : measurement.Rows(present), analysis, IsReal || Bounds is not null, Data.IsComplex);
        return (measurement, analysis, PresentData());
    }
}
