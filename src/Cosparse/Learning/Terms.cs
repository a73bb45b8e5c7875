using System.Runtime.InteropServices;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>Copies bytes to another process, or fills them from one.</summary>
internal delegate void Carrier(Span<byte> bytes);

/// <summary>
/// The terms of a gradient, each of which depends on nothing but its number and some inputs. They are kept apart and
/// added in order, so it does not matter to the sum which thread or process computes which.
/// </summary>
internal interface ITerms
{
    int Count { get; }

    /// <summary>A fingerprint of all that the terms depend on besides the inputs.</summary>
    string Identity { get; }

    void Compute(int first, int count);

    /// <summary>Passes all that changes from one gradient to the next.</summary>
    void CarryInputs(Carrier carry);

    void CarryResult(int term, Carrier carry);
}

/// <summary>Where a training's <see cref="ITerms"/> are computed.</summary>
internal static class Terms
{
    /// <summary>Computes them for this thread's trainings, if other processes are to help.</summary>
    [field: ThreadStatic]
    public static Action<ITerms>? Sharing { get; set; }

    public static void Compute(ITerms terms)
    {
        if (Sharing is null)
        {
            terms.Compute(0, terms.Count);
        }
        else
        {
            Sharing(terms);
        }
    }

    /// <summary>Runs a kernel whose blocks are terms, for some of them.</summary>
    public static void Run<TKernel>(TKernel kernel, int first, int count)
        where TKernel : IKernel<float>, allows ref struct =>
        Kernel.Run<float, Shifted<TKernel>>(new(kernel, first), count);

    public static void Values<T>(this Carrier carry, Span<T> values)
        where T : unmanaged => carry(MemoryMarshal.AsBytes(values));

    private readonly ref struct Shifted<TKernel>(TKernel kernel, int first) : IKernel<float>
        where TKernel : IKernel<float>, allows ref struct
    {
        private readonly TKernel _kernel = kernel;

        public void Run<TV>(int block)
            where TV : unmanaged, ISimd<TV, float> => _kernel.Run<TV>(first + block);
    }
}
