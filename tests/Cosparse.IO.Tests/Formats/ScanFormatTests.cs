using Cosparse.Numerics;

namespace Cosparse.IO.Tests;

/// <summary>NIfTI and cfl as nibabel and BART write them, and the slices of volumes.</summary>
public sealed class ScanFormatTests
{
    [Theory]
    [InlineData("plain.nii", typeof(short))]
    [InlineData("scaled.nii.gz", typeof(double))]
    [InlineData("pair.img", typeof(float))]
    [InlineData("pair.hdr", typeof(float))]
    public void ReadsNiftiWithItsScalingAndVoxelSize(string file, Type type)
    {
        NdArray volume = Samples.Read(file, out ArrayMetadata metadata);
        Samples.AssertSameValues(Samples.Ramp, volume);
        Assert.Equal(type, volume.ElementType);
        Assert.Equal([2, 3, 4], metadata.VoxelSize);
    }

    [Fact]
    public void NiftisColoursComeLast() =>
        Samples.AssertSameValues(Samples.Slope.Reshape(new(19, 21, 1, 3)), Samples.Read("colour.nii"));

    [Theory]
    [InlineData("index")]
    [InlineData("index.cfl")]
    [InlineData("index.hdr")]
    public void ReadsCflByAnyOfItsNames(string name) =>
        Samples.AssertSameValues(new NdArray<float>(new(1, 3), [0, 1, 2, 0, 0, 0], true), Samples.Read(name));

    [Theory]
    [InlineData("version1.npy")]
    [InlineData("complex.tif")]
    [InlineData("new.h5:waves")]
    [InlineData("plain.nii")]
    [InlineData("scaled.nii.gz")]
    [InlineData("plain.mat:waves")]
    [InlineData("version73.mat:waves")]
    public void ASliceReadAloneIsThatOfTheWhole(string source)
    {
        NdArray<double> whole = Samples.Read(source).ConvertTo<double>();
        for (int axis = 0; axis < 3; axis++)
        {
            using var reader = ArrayReader.Open(Path.Combine(Samples.Folder, source));
            Samples.AssertSameValues(Pictures.Slice(whole, axis, 1), reader.ReadSlice(axis, 1));
        }
    }
}
