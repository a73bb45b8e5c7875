using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;
using static Cosparse.Tests.SimulatedScan;

namespace Cosparse.Cli.Tests;

/// <summary>Scans that BART, ismrmrd-tools and h5py wrote, by Fixtures/Mri/make.py.</summary>
public sealed class MriFileTests : ToolTest
{
    public MriFileTests() => CopyFixtures("Mri");

    [Fact]
    public void ReadsTheScanOfIsmrmrdTools()
    {
        JsonElement report = Report("mri ./tools.h5 -o ./x.npy");
        Assert.Equal(("ismrmrd", 2), (report.GetProperty("axes").GetString(), report.GetProperty("slices").GetInt32()));

        // The generator keeps its coils' images, with the readout oversampled twice.
        NdArray<double> coils = Read("tools.h5:/dataset/coil_images");
        NdArray truth = Of(new(2, 24, 24), i => Math.Sqrt(Enumerable.Range(0, 4).Sum(coil =>
            Math.Pow(Entry(coils, (((coil * 24) + (i / 24 % 24)) * 48) + 12 + (i % 24)).Magnitude, 2))));
        Assert.InRange(Error(Read("x.npy"), truth), 0, 0.06);
    }

    [Theory]
    [InlineData("volume.h5", 5, 3, 2)]
    [InlineData("separate.h5", 3, 2, 5)]
    [InlineData("radial.h5", 3, 2, 5)]
    [InlineData("fastmri.h5", 2, 3, 5)]
    public void PlacesTheReadoutsAndKeepsTheVoxelSize(string name, double down, double across, double through)
    {
        Report($"mri ./{name} -o ./x.npy");
        Assert.InRange(Error(Read("x.npy"), Read($"{name}:/truth")), 0, 0.05);

        Report($"mri ./{name} --magnitude -o ./x.nii");
        NdArray volume = ArrayFile.Read(Folder["x.nii"], out ArrayMetadata metadata), stack = Read("x.npy");
        Assert.Equal(new[] { down, across, through }[..volume.Shape.Rank], metadata.VoxelSize.Take(volume.Shape.Rank));
        Assert.False(volume.IsComplex);
        Assert.InRange(Error(volume, stack.Shape.Rank == 2 ? stack : Axes.Permute(stack, [1, 2, 0])), 0, 1e-6);
    }

    [Fact]
    public void TheLibraryReadsTheSameSlices()
    {
        using var scan = KSpaceFile.Open(Folder["tools.h5"]);
        KSpaceSlice slice = scan.Read(1);
        Assert.Equal((2, new Shape(4, 24, 48), 4), (scan.SliceCount, slice.Samples.Shape, slice.NoiseSamples.Shape[0]));

        Report("mri ./tools.h5 --slices 1 -o ./x.npy");
        MriOptions options = new() { Size = slice.Size, NoiseSamples = slice.NoiseSamples };
        MriSlice result = Mri.Reconstruct(slice.Samples, options, null, TestContext.Current.CancellationToken);
        AssertClose(Read("x.npy"), result.Picture, 0);
    }

    [Fact]
    public void WritesTheImageThatBartDoesFromItsMaps()
    {
        Report("mri ./grid.cfl --maps ./maps.cfl --weight 0 -o ./x.cfl");
        Assert.Equal(Sizes("grid-image.hdr"), Sizes("x.hdr"));
        AssertClose(Raw("grid-image.cfl"), Raw("x.cfl"), 1e-4);

        string[] Sizes(string name) =>
            [.. File.ReadAllLines(Folder[name])[1].Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Concat(Enumerable.Repeat("1", 16)).Take(16)];
        NdArray Raw(string name) => new NdArray<float>(
            new(2 * 24 * 20), [.. File.ReadAllBytes(Folder[name]).Chunk(4).Select(b => BitConverter.ToSingle(b))]);
    }

    [Fact]
    public void ReadsBartsRadialScanAndTrajectory()
    {
        Report("mri ./radial.cfl --trajectory ./spokes.cfl -o ./x.cfl");
        Assert.InRange(Error(Read("x.cfl"), Read("radial-image.cfl")), 0, 0.3);
    }

    [Fact]
    public void ADamagedScanIsReadOrRefused()
    {
        byte[] file = File.ReadAllBytes(Folder["separate.h5"]);
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++)
        {
            byte[] damaged = file[..(trial % 8 == 0 ? random.Next(file.Length) : file.Length)];
            for (int i = 0; i < trial; i++)
            {
                damaged[random.Next(damaged.Length)] = (byte)random.Next(256);
            }

            File.WriteAllBytes(Folder["damaged.h5"], damaged);
            Ending ending = Run("mri ./damaged.h5 --iterations 1 -o ./x.npy");
            Assert.True(ending.Code == 0 || (ending.Code == 2 && ending.Error.Contains("damaged.h5")), ending.Error);
        }
    }

    private NdArray<double> Read(string name) => ArrayFile.Read(Folder[name]).ConvertTo<double>();
}
