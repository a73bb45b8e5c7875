using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Theory;

namespace Cosparse.Experiments;

/// <summary>A jump has many undecimated wavelet coefficients, and yet lies in a subspace of few dimensions.</summary>
internal sealed class NamWavelet() : Experiment("nam-wavelet", "Nam et al., Figure 2: a jump under wavelets")
{
    public override Reproduction Run(RunContext context)
    {
        (LinearOperator<double> analysis, NdArray<double> signal) = PaperExamples.PiecewiseQuadratic();
        IReadOnlyList<int> cosupport = CosparseModel.Cosupport(analysis, signal, tolerance: 0);
        int length = signal.Shape.Count, rows = analysis.Range.Count;
        int[] support = [.. Enumerable.Range(0, rows).Except(cosupport)];
        int large = rows - CosparseModel.Cosparsity(analysis, signal, tolerance: 1e-3);
        Curve values = Curve.Of("x", Enumerable.Range(0, length), [.. signal.Values]);
        Curve cone = Curve.Of(
            "not zero", support.Select(row => row % length), support.Select(row => 1.0 + (row / length)));
        return new(
            $"{length} samples of a quadratic with one jump; four levels of undecimated db3",
            [
                Comparison.Count("coefficients", 512, rows),
                Comparison.Count("coefficients that are not zero", 122, support.Length) with
                {
                    Reason = "The paper's own rule, one fewer than the filter's length at each level, gives " +
                        "5 + 15 + 35 + 75. The outermost are tiny, so a count above a threshold is lower.",
                },
                Comparison.Extra("those above a thousandth of the largest", large, "0"),
                Comparison.Count("dimension of the subspace", 3, CosparseModel.Dimension(analysis, cosupport).Value),
            ],
            [
                new Chart("Signal", "sample", "value", [values]),
                new Chart("Support of Ωx", "sample", "level", [cone with { IsScattered = true }]),
            ]);
    }
}
