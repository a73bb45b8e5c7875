namespace Cosparse.Numerics;

/// <summary>How much of the machine the library uses.</summary>
public static class Parallelism
{
    /// <summary>
    /// The most threads that one computation uses, for the whole process. The default is the number of processors.
    /// Results are the same, bit for bit, at every setting.
    /// </summary>
    public static int MaxThreads
    {
        get;
        set =>
            field = value >= 1 ? value : throw new InvalidInputException("The number of threads must be at least 1.");
    } = Environment.ProcessorCount;
}
