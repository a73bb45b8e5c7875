using System.IO.Compression;
using System.Text;
using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

/// <summary>Files that could pass for something that they are not.</summary>
public sealed class UnusualFileTests
{
    [Theory]
    [InlineData("# Created by Octave 8.4.0\n# name: a\n 1 2\n\n# name: b\n 3 4\n", "Octave's text format")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", "Git LFS pointer")]
    [InlineData("NRRD0004\nsizes: 2 2\n\n1 2\n3 4\n", "NRRD")]
    [InlineData("RIFF\x10\0\0\0WEBPVP8 ", "WebP")]
    [InlineData("PK\x05\x06\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0", "zip archive with no npy")]
    [InlineData("II+\0\x10\0\0\0\0\0\0\0\0\0\0\0", "directory is damaged")]
    public void AnotherFormatIsRefusedByName(string content, string cause) => Assert.Contains(
        cause, Assert.Throws<InvalidDataException>(() => Samples.Read(Encoding.Latin1.GetBytes(content))).Message);

    [Theory]
    [InlineData("PF\n1\n2\n")]
    [InlineData("day,ftype\n1,2\n")]
    [InlineData("GIF8\n1\n2\n")]
    public void ATableIsReadWhateverItsHeaderSpells(string content) =>
        Assert.Equal([1, 2], Samples.Read(Encoding.Latin1.GetBytes(content)).ConvertTo<double>().Values.ToArray());

    [Theory]
    [InlineData("zstd.tif", "Zstandard")]
    [InlineData("volume.tif", "pages are volumes")]
    public void AKindOfTiffThatIsNotReadIsNamed(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Samples.Read(file)).Message);

    [Fact]
    public void TifffilesBooleanMaskIsNotInverted() =>
        Samples.AssertSameValues(Samples.Map(Samples.Matrix, value => value == 0 ? 0 : 255), Samples.Read("mask.tif"));

    [Fact]
    public void APredictorMeansNothingWithoutCompression() =>
        Samples.AssertSameValues(Samples.Matrix, Samples.Read("stale-predictor.tif"));

    [Theory]
    [InlineData("P5\r\n2 1\r\n255\r\nAB", 'A', 'B')]
    [InlineData("P5\r2 1\r255\r\nA", '\n', 'A')]
    [InlineData("P5\n2 1\n255\n\nA\n", '\n', 'A')]
    public void TheEndOfAPgmHeaderShiftsNoPixel(string file, char left, char right) => Samples.AssertSameValues(
        new NdArray<double>(new(1, 2), [left, right]), Samples.Read(Encoding.ASCII.GetBytes(file)));

    [Theory]
    [InlineData("animated.png", 1)]
    [InlineData("profile.png", 0)]
    public void AnAnimationSaysThatFramesWereLeftOut(string file, int notes)
    {
        using var reader = ArrayReader.Open(Path.Combine(Samples.Folder, file));
        Assert.Equal(notes, reader.Notes.Count);
    }

    [Theory]
    [InlineData("lzw.tif", null)]
    [InlineData("compressed.mat", "waves")]
    [InlineData("new.h5", "waves")]
    public void AnyFormatIsReadFromGzip(string file, string? name)
    {
        byte[] packed = Gzip(Samples.Bytes(file));
        Samples.AssertSameValues(Samples.Read(Samples.Bytes(file), name), Samples.Read(packed, name));
        Assert.Throws<InvalidDataException>(() => Samples.Read(packed[..^5], name));
    }

    [Fact]
    public void AGzipOfSeveralPartsIsNotReadInPart()
    {
        byte[] part = Gzip([.. "1;2\n3;4\n"u8]);
        Samples.AssertSameValues(new NdArray<double>(new(2, 2), [1, 2, 3, 4]), Samples.Read(part));
        Assert.Throws<InvalidDataException>(() => Samples.Read([.. part, .. part]));
    }

    [Fact]
    public void ASliceInMicronsIsToldInMillimetresAndKeepsItsHeader()
    {
        using var folder = new TemporaryFolder();
        ArrayFile.Write(folder["copy.nii"], Samples.Read("section.nii", out ArrayMetadata metadata), metadata);
        Assert.Equal([0.02, 0.03], metadata.VoxelSize);
        Assert.Equal(Samples.Bytes("section.nii"), File.ReadAllBytes(folder["copy.nii"]));
    }

    [Fact]
    public void AnOutputCannotNameItsArray() => Assert.EndsWith(
        "Leave out ':y'.",
        Assert.Throws<InvalidInputException>(() => ArrayFile.Write("out.mat:y", Samples.Matrix)).Message);

    [Fact]
    public void AFileTooLongForItsDiskIsAnErrorOfThatFileAndLeavesNothing()
    {
        using var folder = new TemporaryFolder();
        void WriteFarOn(Stream stream)
        {
            stream.Position = 1L << 62;
            stream.WriteByte(1);
            stream.Flush();

            // A file system that holds any length leaves this to stand in for its refusal.
            throw new IOException();
        }

        IOException error = Assert.Throws<IOException>(() => AtomicFile.Write(folder["a.npy"], WriteFarOn));
        Assert.Contains("a.npy: ", error.Message);
        Assert.Empty(folder.Contents);
    }

    [Fact]
    public void AResolutionMustBePositive() =>
        Assert.Throws<InvalidInputException>(() => ArrayMetadata.None with { PixelsPerInch = (300, 0) });

    private static byte[] Gzip(byte[] contents)
    {
        using var packed = new MemoryStream();
        using (var packing = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packing.Write(contents);
        }

        return packed.ToArray();
    }
}
