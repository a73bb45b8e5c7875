using System.Numerics;
using System.Runtime.CompilerServices;

namespace Cosparse.Numerics;

/// <summary>
/// Transforms an array of any rank in two passes over memory: down the columns of its <see cref="Cut"/>, then along
/// the rows. Threads share out whole panels, and the arithmetic in a panel never depends on who does it.
/// </summary>
internal sealed unsafe class PanelPlan<T> : FourierPlan<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly HeadPass<T> _head;
    private readonly TailPass<T> _tail;
    private readonly SpectrumLayout<T> _layout;
    private readonly int _workLength;

    public PanelPlan(Shape shape, bool isComplex, Cut cut)
        : base(shape, isComplex)
    {
        _head = new HeadPass<T>(cut, isComplex);
        _tail = new TailPass<T>(cut, _head.Kept);
        _layout = new SpectrumLayout<T>(cut, _head.Kept, _tail.Fft.Rows, isComplex);
        _workLength = checked(_tail.Panels * _head.TailStride);
    }

    private enum Step
    {
        HeadForward,
        HeadAdjoint,
        HeadInverse,
        TailForward,
        TailBackward,
        TailFilter,
    }

    public override int SpectrumCount => _layout.Count;

    public override int IndexOf(int frequency) => _layout.IndexOf(frequency);

    public override void Forward(ReadOnlySpan<T> x, Span<T> spectrum)
    {
        using var work = new Scratch<T>(_workLength);
        Run(Step.HeadForward, x, work.Span);
        Run(Step.TailForward, spectrum, work.Span);
    }

    public override void Backward(ReadOnlySpan<T> spectrum, Span<T> x, bool addConjugates)
    {
        using var work = new Scratch<T>(_workLength);
        Run(Step.TailBackward, spectrum, work.Span);
        Run(addConjugates ? Step.HeadInverse : Step.HeadAdjoint, x, work.Span);
    }

    public override Aligned<T> Arrange(ReadOnlySpan<double> gain) => _layout.Arrange(gain);

    public override void Filter(ReadOnlySpan<T> x, ReadOnlySpan<T> gain, Span<T> result)
    {
        using var work = new Scratch<T>(_workLength);
        Run(Step.HeadForward, x, work.Span);
        Run(Step.TailFilter, gain, work.Span);
        Run(Step.HeadInverse, result, work.Span);
    }

    /// <summary>Takes one step between the tail's panels and the array that the step reads or writes.</summary>
    private void Run(Step step, ReadOnlySpan<T> operand, Span<T> work)
    {
        fixed (T* array = operand, panels = work)
        {
            int blocks = step < Step.TailForward ? _head.CountBlocks(Parallelism.MaxThreads) : _tail.Panels;
            var pass = new Pass(this, step, blocks, array, panels);
            Kernel.Run<T, Pass>(pass, blocks, Elementwise.IsWorthThreads(SignalLength));
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void RunTail<TV>(Step step, int index, T* array, T* panels)
        where TV : unmanaged, ISimd<TV, T>
    {
        var panel = (ComplexLanes<T, TV>*)(panels + (index * _head.TailStride));
        PanelFft<T> fft = _tail.Fft;
        switch (step)
        {
            case Step.TailForward:
                _tail.Twiddle(index, panel, isForward: true);
                fft.Forward(panel);
                _layout.Copy(index, panel, array, toPanel: false);
                break;
            case Step.TailBackward:
                // The rows that complete the last tile would otherwise leak into real columns paired with them.
                new Span<T>(panel, _head.TailStride)[(fft.Length * 2 * TV.Count)..].Clear();
                _layout.Copy(index, panel, array, toPanel: true);
                fft.Backward(panel);
                _tail.Twiddle(index, panel, isForward: false);
                break;
            default:
                _tail.Twiddle(index, panel, isForward: true);
                fft.Filter(panel, (TV*)array + (index * fft.Length));
                _tail.Twiddle(index, panel, isForward: false);
                break;
        }
    }

    // One kernel for every step, so that the thread pool's generic code is compiled once.
    private readonly struct Pass(PanelPlan<T> plan, Step step, int blocks, T* array, T* panels) : IKernel<T>
    {
        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, T>
        {
            if (step == Step.HeadForward)
            {
                plan._head.Forward<TV>(block, blocks, array, panels);
            }
            else if (step < Step.TailForward)
            {
                plan._head.Backward<TV>(block, blocks, panels, array, addConjugates: step == Step.HeadInverse);
            }
            else
            {
                plan.RunTail<TV>(step, block, array, panels);
            }
        }
    }
}
