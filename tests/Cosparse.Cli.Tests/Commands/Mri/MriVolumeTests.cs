using Cosparse.IO;
using Cosparse.Tasks;

namespace Cosparse.Cli.Tests;

/// <summary>A program that uses only the library gets the tool's images.</summary>
public sealed class MriVolumeTests : ToolTest
{
    [Theory]
    [InlineData("volume.h5", "", "")]
    [InlineData("grid.cfl", "", "maps.cfl")]
    [InlineData("radial.cfl", "spokes.cfl", "")]
    public void TheLibraryWritesTheSameFile(string source, string trajectory, string maps)
    {
        CopyFixtures("Mri");
        string files =
            (trajectory == "" ? "" : $"--trajectory ./{trajectory}") + (maps == "" ? "" : $"--maps ./{maps}");
        Report($"mri ./{source} {files} --iterations 3 -o ./tool.npy");

        using var scan = KSpaceFile.Open(Folder[source], new KSpaceFileOptions
        {
            Trajectory = trajectory == "" ? null : Folder[trajectory],
            Maps = maps == "" ? null : Folder[maps],
        });
        var volume = new MriVolume(scan, new() { MaxIterations = 3 });
        using var writer = new VolumeWriter(Folder["library.npy"], volume.Count);
        volume.Run(slice => writer.Add(slice.Picture), null, TestContext.Current.CancellationToken);
        writer.Commit();

        Assert.Equal(BytesOf("tool.npy"), BytesOf("library.npy"));
    }
}
