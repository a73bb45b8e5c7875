using System.Diagnostics;
using Cosparse.Solvers;

namespace Cosparse.Cli;

/// <summary>One line that is redrawn in place, and wiped at the end.</summary>
internal sealed class ProgressBar(TextWriter screen) : IProgress<SolverProgress>, IDisposable
{
    private const int Cells = 24;
    private const int LineLength = 64;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private long? _drawnAt;

    public void Report(SolverProgress value)
    {
        if (_drawnAt is long last && Stopwatch.GetElapsedTime(last) < Interval)
        {
            return;
        }

        _drawnAt = Stopwatch.GetTimestamp();
        string bar = new string('#', Math.Clamp((int)(value.Fraction * Cells), 0, Cells)).PadRight(Cells, '.');
        Draw($"[{bar}] {value.Stage}{(value.Iterations > 0 ? $", iteration {value.Iterations}" : "")}");
    }

    public void Dispose()
    {
        if (_drawnAt is not null)
        {
            Draw("");
        }
    }

    private void Draw(string line) => screen.Write($"{line.PadRight(LineLength)[..LineLength]}\r");
}
