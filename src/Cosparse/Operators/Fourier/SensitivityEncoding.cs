using System.Numerics;
using System.Runtime.CompilerServices;
using Cosparse.Numerics;

namespace Cosparse.Operators;

/// <summary>
/// x ↦ sampling(Σ map[set, coil]·x[set]) for each coil. A coil's picture goes through the sampling and back while it
/// is in the cache. Threads share fixed groups of coils, so the order of the sum does not depend on them.
/// </summary>
/// <param name="sampling">What one coil measures; complex on both sides.</param>
/// <param name="maps">Sets × coils × the signal's shape, complex. It is not copied.</param>
internal sealed class SensitivityEncoding<T>(LinearOperator<T> sampling, NdArray<T> maps)
    : LinearOperator<T>(
        new(maps.Shape[0] == 1 ? sampling.Domain.Shape : new([maps.Shape[0], .. sampling.Domain.Shape.Sizes]), true),
        new(new(maps.Shape[1], sampling.Range.Count), true))
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostGroups = 4;

    private readonly int _sets = maps.Shape[0], _coils = maps.Shape[1];
    private readonly int _pixels = sampling.Domain.Count, _samples = sampling.Range.Count;

    private enum Pass
    {
        Forward,
        Adjoint,
        Normal,
    }

    internal override string? UsersName => sampling.UsersName;

    private int Groups => Math.Min(_coils, MostGroups);

    internal override void Normal(ReadOnlySpan<T> x, Span<T> result) => SumOverCoils(Pass.Normal, x, result);

    protected override void Forward(ReadOnlySpan<T> x, Span<T> result) => Run(Pass.Forward, x, result);

    protected override void Adjoint(ReadOnlySpan<T> y, Span<T> result) => SumOverCoils(Pass.Adjoint, y, result);

    private void SumOverCoils(Pass pass, ReadOnlySpan<T> input, Span<T> result)
    {
        using var sums = new Scratch<T>(Groups * result.Length);
        Run(pass, input, sums.Span);
        sums.Span[..result.Length].CopyTo(result);
        for (int group = 1; group < Groups; group++)
        {
            Vectors<T>.AddScaled(1, sums.Span.Slice(group * result.Length, result.Length), result);
        }
    }

    private void Run(Pass pass, ReadOnlySpan<T> input, Span<T> output) =>
        Workers.Run(new Job(this, pass, input, output), Groups, Elementwise.IsWorthThreads(maps.Values.Length));

    private void RunGroup(Pass pass, int group, ReadOnlySpan<T> input, Span<T> output)
    {
        using var picture = new Scratch<T>(2 * _pixels);
        using var other = new Scratch<T>(2 * (pass == Pass.Normal ? _pixels : _samples));
        Span<T> sum = pass == Pass.Forward ? [] : output.Slice(group * Domain.Length, Domain.Length);
        sum.Clear();
        for (int coil = group; coil < _coils; coil += Groups)
        {
            int real = coil * _samples, imaginary = (_coils + coil) * _samples;
            switch (pass)
            {
                case Pass.Forward:
                    Expand(input, coil, picture.Span);
                    sampling.Apply(picture.Span, other.Span);
                    other.Span[.._samples].CopyTo(output[real..]);
                    other.Span[_samples..].CopyTo(output[imaginary..]);
                    break;
                case Pass.Adjoint:
                    input.Slice(real, _samples).CopyTo(other.Span);
                    input.Slice(imaginary, _samples).CopyTo(other.Span[_samples..]);
                    sampling.ApplyAdjoint(other.Span, picture.Span);
                    Combine(picture.Span, coil, sum);
                    break;
                default:
                    Expand(input, coil, picture.Span);
                    sampling.Normal(picture.Span, other.Span);
                    Combine(other.Span, coil, sum);
                    break;
            }
        }
    }

    /// <summary>picture = Σ map·x over the sets.</summary>
    private void Expand(ReadOnlySpan<T> x, int coil, Span<T> picture)
    {
        picture.Clear();
        for (int set = 0; set < _sets; set++)
        {
            ComplexPlanes<T>.Of(picture).AddProduct(Map(set, coil), ComplexPlanes<T>.Of(x, set, _pixels));
        }
    }

    /// <summary>sum += conj(map)·picture for each set.</summary>
    private void Combine(ReadOnlySpan<T> picture, int coil, Span<T> sum)
    {
        for (int set = 0; set < _sets; set++)
        {
            ComplexPlanes<T>.Of(sum, set, _pixels)
                .AddProduct(Map(set, coil), ComplexPlanes<T>.Of(picture), conjugate: true);
        }
    }

    [MethodImpl(Kernel.Inline)]
    private ComplexPlanes<T> Map(int set, int coil) => ComplexPlanes<T>.Of(maps.Values, (set * _coils) + coil, _pixels);

    private readonly ref struct Job(SensitivityEncoding<T> owner, Pass pass, ReadOnlySpan<T> input, Span<T> output)
        : IJob
    {
        private readonly ReadOnlySpan<T> _input = input;
        private readonly Span<T> _output = output;

        public void Run(int block) => owner.RunGroup(pass, block, _input, _output);
    }
}
