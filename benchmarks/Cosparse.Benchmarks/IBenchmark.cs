namespace Cosparse.Benchmarks;

/// <summary>One topic of measurement. The program finds every class that implements this.</summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    /// <summary>Measures, and prints a Markdown table.</summary>
    void Run();
}
