using Cosparse.Numerics;
using Cosparse.Tests;

namespace Cosparse.IO.Tests;

public sealed class MatTests
{
    [Theory]
    [InlineData("plain.mat")]
    [InlineData("compressed.mat")]
    public void ReadsWhatScipyWrote(string file)
    {
        Samples.AssertSameValues(Samples.Ramp, Assert.IsType<NdArray<short>>(Samples.Read($"{file}:ramp")));
        Samples.AssertSameValues(Samples.Odd, Assert.IsType<NdArray<bool>>(Samples.Read($"{file}:odd")));
        Samples.AssertSameValues(
            Samples.Complex(Samples.Ramp), Assert.IsType<NdArray<float>>(Samples.Read($"{file}:waves")));
        Samples.AssertSameValues(
            Samples.Complex(Samples.Matrix), Assert.IsType<SparseArray>(Samples.Read($"{file}:matrix")));
        Samples.AssertSameValues(
            Samples.Map(Samples.Matrix, value => Math.Sign(value)), Samples.Read($"{file}:pattern"));
    }

    [Fact]
    public void ListsOnlyTheNumericVariables() => Assert.EndsWith(
        "from settings.weight, cells{1}, ramp, waves, odd, matrix, pattern.",
        Assert.Throws<InvalidInputException>(() => Samples.Read("compressed.mat")).Message);

    [Theory]
    [InlineData("6.1_SOL2")]
    [InlineData("6.5.1_GLNX86")]
    [InlineData("7.1_GLNX86")]
    [InlineData("7.4_GLNX86")]
    public void ReadsWhatMatlabWrote(string release)
    {
        NdArray Read(string name) => ArrayFile.Read(PublicData.PathOf($"formats/mat/test{name}_{release}.mat"));

        // MATLAB stored these doubles as bytes.
        var cube = Assert.IsType<NdArray<double>>(Read("3dmatrix"));
        Assert.Equal(new Shape(2, 3, 4), cube.Shape);
        Assert.Equal([1, 7, 13, 19, 3], cube.Values[..5].ToArray());
        Assert.Equal([-1], Assert.IsType<NdArray<double>>(Read("minus")).Values.ToArray());

        var circle = Assert.IsType<NdArray<double>>(Read("complex"));
        Assert.Equal(Math.Cos(0.75 * Math.PI), circle.Real[3], 1e-15);
        Assert.Equal(Math.Sin(0.75 * Math.PI), circle.Imaginary[3], 1e-15);

        var corner = new NdArray<double>(new(3, 5), [1, 2, 3, 4, 5, 2, 0, 0, 0, 0, 3, 0, 0, 0, 0]);
        Samples.AssertSameValues(corner, Read("matrix"));
        Samples.AssertSameValues(corner, Assert.IsType<SparseArray>(Read("sparse")));
        Assert.Equal(1, Read("sparsecomplex").ConvertTo<double>().Imaginary[0]);

        string structure = PublicData.PathOf($"formats/mat/teststruct_{release}.mat");
        var constants = new NdArray<double>(new(1, 3), [Math.Sqrt(2), Math.E, Math.PI]);
        Assert.InRange(Samples.Distance(constants, ArrayFile.Read($"{structure}:teststruct.doublefield")), 0, 1e-15);
    }

    [Theory]
    [InlineData("double")]
    [InlineData("complex")]
    [InlineData("matrix")]
    [InlineData("minus")]
    [InlineData("sparse")]
    [InlineData("sparsecomplex")]
    public void MatlabsVersion4GivesWhatItsVersion5Does(string name) => Assert.InRange(
        Samples.Distance(
            ArrayFile.Read(PublicData.PathOf($"formats/mat/test{name}_7.4_GLNX86.mat")),
            ArrayFile.Read(PublicData.PathOf($"formats/mat/test{name}_4.2c_SOL2.mat"))),
        0,
        1e-15);

    [Fact]
    public void MatlabsVersion73GivesWhatItsVersion5Does() => Samples.AssertSameValues(
        ArrayFile.Read(PublicData.PathOf("formats/mat/testdouble_7.4_GLNX86.mat")),
        ArrayFile.Read(PublicData.PathOf("formats/mat/testhdf5_7.4_GLNX86.mat")));

    [Fact]
    public void ReadsVersion4()
    {
        Samples.AssertSameValues(Samples.Complex(Samples.Matrix), Samples.Read("version4.mat:matrix"));
        Samples.AssertSameValues(
            Samples.Complex(Samples.Matrix), Assert.IsType<SparseArray>(Samples.Read("version4.mat:sparse")));
        Assert.EndsWith(
            "from matrix, sparse.", Assert.Throws<InvalidInputException>(() => Samples.Read("version4.mat")).Message);
    }

    [Fact]
    public void ReadsVersion73WithMatlabsIndices()
    {
        Samples.AssertSameValues(Samples.Odd, Assert.IsType<NdArray<bool>>(Samples.Read("version73.mat:odd")));
        Samples.AssertSameValues(
            Samples.Complex(Samples.Ramp), Assert.IsType<NdArray<float>>(Samples.Read("version73.mat:waves")));
        Samples.AssertSameValues(Samples.Matrix, Assert.IsType<SparseArray>(Samples.Read("version73.mat:sparse")));
        Assert.Equal(new Shape(0, 3), Samples.Read("version73.mat:empty").Shape);
        Assert.EndsWith(
            "from empty, odd, sparse, waves.",
            Assert.Throws<InvalidInputException>(() => Samples.Read("version73.mat")).Message);
    }

    [Theory]
    [InlineData("nested.mat")]
    [InlineData("nested-packed.mat")]
    [InlineData("nested73.mat")]
    public void FieldsAndCellsAreNamedAsInMatlab(string file)
    {
        Samples.AssertSameValues(Samples.Ramp, Assert.IsType<NdArray<short>>(Samples.Read($"{file}:s.ramp")));
        Samples.AssertSameValues(Samples.Matrix, Samples.Read($"{file}:s.inner.runs(2).y"));
        Samples.AssertSameValues(Samples.Matrix, Assert.IsType<SparseArray>(Samples.Read($"{file}:c{{2}}")));
        Samples.AssertSameValues(Samples.Matrix, Samples.Read($"{file}:c{{4}}.z"));
        string message = Assert.Throws<InvalidInputException>(() => Samples.Read($"{file}:s")).Message;
        Assert.Equal(
            ["c{2}", "c{4}.z", "s.inner.runs(1).y", "s.inner.runs(2).y", "s.ramp"],
            message.Split("holds ")[1].TrimEnd('.').Split(", ").Order(StringComparer.Ordinal));
    }

    [Fact]
    public void NoticesAWrongChecksumAfterAField()
    {
        byte[] file = Samples.Bytes("nested-packed.mat");
        file[^1] ^= 1;
        Assert.Throws<InvalidDataException>(() => Samples.Read(file, "c{2}"));
    }

    [Fact]
    public void NoticesAWrongChecksum()
    {
        byte[] file = File.ReadAllBytes(Path.Combine(Samples.Folder, "compressed.mat"));
        file[^1] ^= 1;
        Assert.Throws<InvalidDataException>(() => Samples.Read(file, "pattern"));
    }
}
