using System.Runtime.InteropServices;

namespace Cosparse.Cli;

/// <summary>Where to look for the MPI library that can speak to a launcher.</summary>
internal static class MpiLibraries
{
    private static readonly string[] OpenMpi =
        ["libmpi.so.40", "libmpi.40.dylib", "/opt/homebrew/lib/libmpi.40.dylib"];

    private static readonly string[] Mpich =
    [
        "libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12", "libmpi.12.dylib", "/opt/homebrew/lib/libmpi.12.dylib",
        "msmpi.dll", "impi.dll",
    ];

    /// <summary>The paths and names to try, in order.</summary>
    /// <param name="launcher">The program that started this rank, if that is known.</param>
    /// <param name="variable">Reads the environment.</param>
    public static string[] For(Launcher? launcher, Func<string, string?> variable)
    {
        // A scheduler brings no library, and serves whichever was built for its interface. MPICH always is for PMI.
        string[] names = variable("OMPI_COMM_WORLD_SIZE") is not null ? OpenMpi
            : variable("PMIX_RANK") is not null ? [.. OpenMpi, .. Mpich]
            : launcher is { IsScheduler: false } ? Mpich
            : [.. Mpich, .. OpenMpi];

        // The system's search may find another installation, which this launcher cannot speak to.
        return launcher is { IsScheduler: false, Program: string program }
            ? [.. FoldersBeside(program).SelectMany(folder => names.Select(name => Path.Join(folder, name)))
                .Where(File.Exists), .. names]
            : names;
    }

    /// <summary>Where the libraries are that were installed with PREFIX/bin/PROGRAM.</summary>
    private static IEnumerable<string> FoldersBeside(string program)
    {
        string machine = RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "aarch64" : "x86_64";
        string? prefix = Path.GetDirectoryName(Path.GetDirectoryName(program));
        return ((string[])["lib", "lib64", "lib/release", $"lib/{machine}-linux-gnu"])
            .Select(folder => Path.Join(prefix, folder));
    }
}
