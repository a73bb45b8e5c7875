using System.Runtime.InteropServices;

namespace Cosparse.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation, and ends the process if that goes unheeded.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Interruption() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
    ];

    /// <summary>Held while outputs are written, so that the process never ends on a temporary file.</summary>
    public static Lock Writing { get; } = new();

    public CancellationToken Token => _source.Token;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private static void ExitAfterGrace()
    {
        Thread.Sleep(Grace);
        lock (Writing)
        {
            Environment.Exit(Tool.Interrupted);
        }
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        _source.Cancel();
        new Thread(ExitAfterGrace) { IsBackground = true }.Start();
    }
}
