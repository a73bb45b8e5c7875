using System.Buffers.Binary;
using System.Text;
using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Cli.Tests;

/// <summary>No output destroys an input, or anything else in an input's file.</summary>
public sealed class InputFileTests : FolderTest
{
    public InputFileTests() => CopyFixtures("Inputs");

    [Theory]
    [InlineData("mat")]
    [InlineData("npz")]
    public void AResultJoinsTheArraysOfItsInput(string format)
    {
        string file = $"problem.{format}", problem = $"./{file}:y --matrix ./{file}:M --solver gap";
        NdArray expected = Recover(problem, $"alone.{format}"), matrix = ArrayFile.Read(Folder[$"{file}:M"]);
        byte[] before = BytesOf(file);

        Report($"recover {problem} -o ./{file}");

        AssertClose(expected, ArrayFile.Read(Folder[$"{file}:x"]), 0);
        AssertClose(matrix, ArrayFile.Read(Folder[$"{file}:M"]), 0);
        using var after = new MemoryStream(BytesOf(file));
        if (format == "mat")
        {
            Assert.Equal(before, BytesOf(file)[..before.Length]);
        }
        else
        {
            Assert.Equal("Tuesday", new NpzReader(after).ReadText("note"));
        }
    }

    [Fact]
    public void AnArrayNamedXIsReplacedByItsOwnResultAlone()
    {
        Report("convert ./truth.mat:x --transpose 1,0 -o ./truth.mat");
        Assert.Equal(new Shape(8, 1), ArrayFile.Read(Folder["truth.mat:x"]).Shape);
        Assert.Equal(["M", "y", "x"], FileContents.Of(Folder["truth.mat"]).Names);
    }

    [Fact]
    public void TheWorkingsOfMatlabsObjectsStayLastAndAreStillPointedTo()
    {
        using var workings = new MemoryStream();
        MatWriter.Write(workings, "", new NdArray<byte>(new(8), Encoding.ASCII.GetBytes("workings")));
        byte[] file = [.. BytesOf("problem.mat"), .. workings.ToArray()];
        BinaryPrimitives.WriteInt64LittleEndian(file.AsSpan(116), file.Length - workings.Length);
        File.WriteAllBytes(Folder["problem.mat"], file);

        Report("convert ./problem.mat:M -o ./problem.mat");

        byte[] merged = BytesOf("problem.mat");
        int place = (int)BinaryPrimitives.ReadInt64LittleEndian(merged.AsSpan(116));
        Assert.InRange(place, file.Length, merged.Length);
        Assert.Equal(workings.ToArray(), merged[place..]);
    }

    [Theory]
    [InlineData("recover ./truth.mat:y --matrix ./truth.mat:M -o ./truth.mat", "replace the x")]
    [InlineData("recover ./problem.h5:y -o ./problem.h5", "cannot be kept")]
    [InlineData("convert ./problem.h5 -o ./problem.h5", "cannot be kept")]
    [InlineData("convert ./level4.mat -o ./level4.mat", "cannot be kept")]
    [InlineData("convert ./table.csv -o ./table.csv", "cannot be kept")]
    [InlineData("convert ./bare.csv:2 -o ./bare.csv", "would replace this input")]
    [InlineData("trend ./table.csv --column b -o ./table.csv", "would replace this input")]
    [InlineData("inpaint ./in/b.npy --mask ./in/a.png -o ./in/a.png", "would replace this input")]
    [InlineData("recover ./in/b.npy --variance ./in/b.npy -o ./x.npy", "would replace this input")]
    [InlineData("recover ./in/b.npy --analysis ./problem.npz -o ./problem.npz", "would replace this input")]
    [InlineData("learn ./problem.npz:M -o ./problem.npz", "would replace this input")]
    [InlineData("denoise ./in/a.png -o ./b.png --plot ./in/deep/../a.png", "plot would replace")]
    [InlineData("denoise ./link.png -o ./b.png --plot ./in/a.png", "plot would replace")]
    [InlineData("compare ./in/b.npy ./in/a.png --plot ./in/a.png", "plot would replace")]
    [InlineData("inpaint ./in/b.npy --mask ./in/a.png -o ./b.png --plot ./in/a.png", "plot would replace")]
    [InlineData("learn ./in -o ./model.npz --plot ./in/deep/c.png", "plot would replace")]
    public void WhatWouldLoseSomethingIsRefused(string line, string cause)
    {
        File.WriteAllText(Folder["table.csv"], "t,a,b\n1,5,7\n2,5,8\n3,6,9\n");
        File.WriteAllText(Folder["bare.csv"], "5,7\n5,8\n");
        File.CreateSymbolicLink(Folder["link.png"], Folder["in/a.png"]);
        byte[][] before = [.. FilesIn(".").Select(BytesOf)];

        Ending ending = Run(line);

        Assert.Equal(2, ending.Code);
        Assert.Contains(cause, ending.Error);
        Assert.Equal(before, FilesIn(".").Select(BytesOf));
    }

    [Theory]
    [InlineData("denoise", "in/a.png")]
    [InlineData("denoise", "one.mat")]
    [InlineData("denoise", "one.h5")]
    [InlineData("trend", "series.csv")]
    public void AFileThatHoldsOnlyTheInputCanBeOverwritten(string command, string file)
    {
        Save("one.mat", Picture(1));
        Save("one.h5", Picture(1));
        File.WriteAllText(Folder["series.csv"], "t,a\n1,5\n2,5\n3,6\n");
        string beside = $"beside{Path.GetExtension(file)}";
        Report($"{command} ./{file} -o ./{beside}");
        Report($"{command} ./{file} -o ./{file}");
        Assert.Equal(BytesOf(beside), BytesOf(file));
    }
}
