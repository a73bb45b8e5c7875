using System.Runtime.InteropServices;

namespace Cosparse.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into a cancellation, and ends the process if that goes unheeded.</summary>
internal sealed class Interruption : IDisposable
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);
    private static readonly ReaderWriterLockSlim Writing = new(LockRecursionPolicy.SupportsRecursion);

    private readonly CancellationTokenSource _source = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Interruption() => _registrations =
    [
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
    ];

    public CancellationToken Token => _source.Token;

    /// <summary>Writes outputs, and holds off the end meanwhile, so that no temporary file is left behind.</summary>
    public static void Postpone(Action write)
    {
        Writing.EnterReadLock();
        try
        {
            write();
        }
        finally
        {
            Writing.ExitReadLock();
        }
    }

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private static void ExitAfterGrace()
    {
        Thread.Sleep(Grace);
        Writing.EnterWriteLock();
        Environment.Exit(Exit.Interrupted);
    }

    private void Handle(PosixSignalContext context)
    {
        context.Cancel = true;
        _source.Cancel();
        new Thread(ExitAfterGrace) { IsBackground = true }.Start();
    }
}
