using System.Runtime.InteropServices;

namespace Cosparse.Cli;

/// <summary>The few calls that the tool makes of the system's MPI library. No transfer blocks its caller.</summary>
/// <remarks>
/// Libraries come in two binary forms. A handle is an address in Open MPI, and a fixed integer in MPICH and its kin,
/// such as Intel's, Cray's and Microsoft's. Either fits a register, so one signature serves both.
/// </remarks>
internal sealed unsafe class Mpi
{
    public const string LibraryVariable = "COSPARSE_MPI_LIBRARY";

    private const int ThreadSerialized = 2, AnyTag = -1;

    // Integers enough for either form's MPI_Status.
    private const int StatusLength = 16;

    private readonly nint _library, _world, _byte;
    private readonly int _anySource, _sourceInStatus;
    private readonly delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int> _send, _receive;
    private readonly delegate* unmanaged<int, int, nint, int*, int*, int> _probe;
    private readonly delegate* unmanaged<int*, nint, int*, int> _count;
    private readonly delegate* unmanaged<nint*, int*, int*, int> _test;

    /// <summary>Loads the library that suits the launcher, and starts it.</summary>
    /// <exception cref="InvalidInputException">There is no such library.</exception>
    public Mpi(Launcher? launcher)
    {
        _library = Load(launcher);
        (_world, _byte, _anySource, _sourceInStatus) =
            NativeLibrary.TryGetExport(_library, "ompi_mpi_comm_world", out nint world)
                ? (world, Export("ompi_mpi_byte"), -1, 0)
                : (0x44000000, 0x4c00010d, -2, 2);
        _send = (delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        _receive = (delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        _probe = (delegate* unmanaged<int, int, nint, int*, int*, int>)Export("MPI_Iprobe");
        _count = (delegate* unmanaged<int*, nint, int*, int>)Export("MPI_Get_count");
        _test = (delegate* unmanaged<nint*, int*, int*, int>)Export("MPI_Test");

        int threading, rank, size;
        var start = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        Check(start(null, null, ThreadSerialized, &threading));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank"))(_world, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size"))(_world, &size));
        (Rank, Size) = (rank, size);
        if (threading < ThreadSerialized)
        {
            throw Unusable("The MPI library was built without threads.");
        }
    }

    public int Rank { get; }

    public int Size { get; }

    public static InvalidInputException Unusable(string cause) => new(
        $"{cause} Name the launcher's own library in {LibraryVariable}, or set {Launch.Switch}=off to work alone.");

    public Transfer StartSending(Message message) => Start(_send, message);

    /// <summary>Starts to receive the next message, if one has been sent.</summary>
    public Transfer? TryStartReceiving()
    {
        int isWaiting, length;
        int* status = stackalloc int[StatusLength];
        Check(_probe(_anySource, AnyTag, _world, &isWaiting, status));
        if (isWaiting == 0)
        {
            return null;
        }

        Check(_count(status, _byte, &length));
        byte[] body = GC.AllocateUninitializedArray<byte>(length);
        return Start(_receive, new(status[_sourceInStatus], (MessageTag)status[_sourceInStatus + 1], body));
    }

    /// <summary>Lets a transfer advance. Once this is true, it must not be asked again.</summary>
    public bool HasEnded(Transfer transfer)
    {
        int hasEnded;
        int* status = stackalloc int[StatusLength];
        nint request = transfer.Request;
        Check(_test(&request, &hasEnded, status));
        if (hasEnded != 0)
        {
            transfer.Pin.Free();
        }

        return hasEnded != 0;
    }

    /// <summary>Ends the library, together with all other ranks.</summary>
    public void Finish() => Check(((delegate* unmanaged<int>)Export("MPI_Finalize"))());

    /// <summary>Has the launcher end every rank.</summary>
    public void Abort(int code) => Check(((delegate* unmanaged<nint, int, int>)Export("MPI_Abort"))(_world, code));

    private static nint Load(Launcher? launcher)
    {
        string[] names = Launch.Variable(LibraryVariable) is string given
            ? [given]
            : MpiLibraries.For(launcher, Launch.Variable);
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library)
                && NativeLibrary.TryGetExport(library, "MPI_Isend", out _))
            {
                return library;
            }
        }

        throw Unusable($"An MPI launcher started this run, but {names[0]} cannot be loaded as an MPI library.");
    }

    private static void Check(int code)
    {
        if (code != 0)
        {
            throw new RankException(Exit.Failure, $"The MPI library failed with code {code}.");
        }
    }

    private nint Export(string name) => NativeLibrary.GetExport(_library, name);

    private Transfer Start(delegate* unmanaged<byte*, int, nint, int, int, nint, nint*, int> start, Message message)
    {
        nint request = 0;
        var pin = GCHandle.Alloc(message.Body, GCHandleType.Pinned);
        byte* body = (byte*)pin.AddrOfPinnedObject();
        Check(start(body, message.Body.Length, _byte, message.Rank, (int)message.Tag, _world, &request));
        return new(message, pin, request);
    }

    /// <summary>A message under way. Its body stays in place until it has ended.</summary>
    internal sealed record Transfer(Message Message, GCHandle Pin, nint Request);
}
