using System.Text.Json;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;
using Cosparse.Tests;

namespace Cosparse.Cli.Tests;

/// <summary>Runs the tool in this process, on files in a folder of the test's own.</summary>
public abstract class ToolTest : IDisposable
{
    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void AssertClose(NdArray expected, NdArray actual, double tolerance) =>
        Assert.InRange(new Quality(actual, expected).RelativeError, 0, tolerance);

    /// <summary>Runs a command line, in which <c>./NAME</c> is a file in the folder.</summary>
    protected Ending Run(string line, bool isInteractive = false, bool isInterrupted = false)
    {
        using StringWriter output = new(), error = new();
        int code = Tool.Run(Words(line), new(output, error, isInteractive), new CancellationToken(isInterrupted));
        return new(code, output.ToString(), error.ToString().Replace(Folder["_"][..^1], ""));
    }

    protected string[] Words(string line) =>
    [
        .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word is ['.', '/', .. var name] ? Folder[name] : word),
    ];

    /// <summary>The JSON report of a run that must succeed.</summary>
    protected JsonElement Report(string line)
    {
        Ending ending = Run(line + " --json");
        Assert.True(ending.Code == 0, ending.Error);
        var report = JsonElement.Parse(ending.Output);
        Surface.AssertListed(Words(line)[0], report);
        return report;
    }

    /// <summary>The estimate from a run of <c>recover</c> that must succeed.</summary>
    protected NdArray Recover(string arguments, string output = "x.npy")
    {
        Report($"recover {arguments} -o ./{output}");
        return ArrayFile.Read(Folder[output]);
    }

    protected void CopyFixtures(string folder)
    {
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Fixtures", folder)))
        {
            File.Copy(path, Folder[Path.GetFileName(path)]);
        }
    }

    protected void Save(string name, NdArray array) => ArrayFile.Write(Folder[name], array);

    protected byte[] BytesOf(string name) => File.ReadAllBytes(Folder[name]);

    protected sealed record Ending(int Code, string Output, string Error);
}
