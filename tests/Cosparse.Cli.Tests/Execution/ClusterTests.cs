using System.Text.Json;
using Cosparse.Numerics;
using Cosparse.Tests;
using static Cosparse.Tests.SimulatedScan;

namespace Cosparse.Cli.Tests;

/// <summary>Three ranks on this machine, which speak through shared memory and the loopback interface alone.</summary>
public sealed class ClusterTests : FolderTest
{
    private const string OpenMpi =
        "mpirun.openmpi --allow-run-as-root --oversubscribe --host localhost:3 " +
        "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo -n 3";

    private const string Mpich =
        "env UCX_TLS=self,sm mpirun.mpich -launcher fork -localhost 127.0.0.1 -hosts 127.0.0.1 -n 3";

    private const string Phase = "phase --solver gap --grid 4 --trials 6 --length 40";

    [Theory]
    [InlineData(OpenMpi)]
    [InlineData(Mpich)]
    public async Task APhaseDiagramHasTheSameBytesAndOneReport(string launcher)
    {
        Report($"{Phase} -o ./one.csv");
        JsonElement report = await Shared($"{Phase} -o three.csv", launcher);
        Assert.Equal(4, report.GetProperty("deltas").GetArrayLength());
        Assert.Equal(BytesOf("one.csv"), BytesOf("three.csv"));
        Assert.Equal(["in", "one.csv", "one.png", "three.csv", "three.png"], Folder.Contents);
    }

    /// <summary>Rank 0 alone reads the checkpoint, yet each sweep of a search follows from the one before.</summary>
    [Fact]
    public async Task ASearchResumesOnEveryRank()
    {
        // If every trial fails, each σ takes four rounds of pilot trials and one in full. Each round lacks its last.
        int[] rounds = [300, 300, 300, 300, 10_000, 300, 300, 300, 300, 10_000];
        IEnumerable<string> failures =
            rounds.SelectMany((trials, round) => Enumerable.Range(0, trials - 1).Select(job => $"{round} {job} 0 1"));
        File.WriteAllLines(
            Folder["song-phase.checkpoint"],
            ["cosparse reproduce checkpoint 1", "song-phase --full --seed 0", .. failures]);

        JsonElement report = await Shared("reproduce song-phase --full -o .");

        Assert.All(
            report.GetProperty("comparisons").EnumerateArray(),
            order => Assert.StartsWith("ICDE-L1 (0.000) = ", order.GetProperty("ours").GetString()));
    }

    [Fact]
    public async Task ABatchHasTheSameBytesAndListsEachFailureOnce()
    {
        File.WriteAllText(Folder["in/b-bad.png"], "text");
        Ending alone = Run("denoise ./in -o ./one");
        (int code, _, string error) = await Launch(OpenMpi, "cosparse denoise in -o three");
        Assert.Equal((2, 2), (alone.Code, code));
        Assert.Single(error.Split('\n'), line => line.Contains("b-bad.png"));
        Assert.Contains("3 ranks", error);
        AssertSameFiles("one", "three");
    }

    [Theory]
    [InlineData("denoise ./pages.npy", "tif")]
    [InlineData("mri ./slices.npy --axes slices,coils,k,k", "nii")]
    [InlineData("ct ./scan.h5 --iterations 10", "npy")]
    [InlineData("recover ./pages.npy --rhs-axis first --omega 1 --iterations 5", "npy")]
    public async Task AVolumeHasTheSameBytesAndReport(string command, string format)
    {
        var scan = new SimulatedScan(4, 36, 32);
        Save("pages.npy", Pile([.. Enumerable.Range(0, 5).Select(seed => Picture(seed))]).ConvertTo<ushort>());
        Save("slices.npy", Pile([.. Enumerable.Range(1, 3).Select(n => scan.KSpace(Alternate, 0.003 * n))]));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Fixtures", "Ct", "projections.h5"), Folder["scan.h5"]);

        JsonElement alone = Report($"{command} -o ./one.{format}");
        JsonElement shared = await Shared($"{command.Replace("./", "")} -o three.{format}");

        Assert.Equal(BytesOf($"one.{format}"), BytesOf($"three.{format}"));
        Assert.Equal(Findings(alone), Findings(shared));
        Assert.DoesNotContain(Folder.Contents, name => name.EndsWith(".checkpoint", StringComparison.Ordinal));

        static string[] Findings(JsonElement report) =>
            [.. report.EnumerateObject().Where(field => field.Name is not ("seconds" or "ranks")).Select(f => $"{f}")];
    }

    [Theory]
    [InlineData("convert ./in --format tif")]
    [InlineData("trend ./series")]
    public async Task AFolderOfAnyKindHasTheSameBytes(string command)
    {
        Directory.CreateDirectory(Folder["series"]);
        Array.ForEach([1, 2, 3], each => Save($"series/{each}.csv", Signals.Noisy(Signals.Steps, 0.03 * each)));
        Report($"{command} -o ./one");
        await Shared($"{command.Replace("./", "")} -o three");
        AssertSameFiles("one", "three");
    }

    [Theory]
    [InlineData("--patch-size 3 --patches 9000 --iterations 8")]
    [InlineData("--kind cascade --levels 01 --filters 16 --batch 4 --iterations 3")]
    public async Task ALearnedModelHasTheSameBytes(string options)
    {
        Save("large.png", Picture(4, side: 128));
        Report($"learn ./large.png {options} -o ./one.npz");
        await Shared($"learn large.png {options} -o three.npz");
        Assert.Equal(BytesOf("one.npz"), BytesOf("three.npz"));
    }

    [Theory]
    [InlineData("KILL", "")]
    [InlineData("STOP", "Rank 2 has not answered")]
    public async Task AJobThatLosesARankFailsAndTheNextRunResumes(string signal, string message)
    {
        // The third file goes to rank 2, and is a pipe that nobody writes to.
        const string Batch = "denoise in/a.png in/b.npy late.npy in/deep/c.png -o out --threads 1 --skip-existing";
        ToolProcess.RequireOutsidePrograms();
        await ToolProcess.Shell(Folder, "mkfifo late.npy");
        using ToolProcess job = Start(
            OpenMpi, $"echo $$ > id$OMPI_COMM_WORLD_RANK; export COSPARSE_MPI_TIMEOUT=5; cosparse {Batch}");
        await job.Until(() => File.Exists(Folder["out/c.png"]) && FilesIn("out") is ["a.png", "b.npy", "c.png"]);
        await ToolProcess.Shell(Folder, $"kill -{signal} $(cat id2)");
        (int code, _, string error) = await job.End();
        Assert.NotEqual(0, code);
        Assert.Contains(message, error);

        Save("late.npy", Picture(4));
        JsonElement report = await Shared(Batch);
        Assert.Equal((3, 1), (report.GetProperty("skipped").GetInt32(), report.GetProperty("written").GetInt32()));
    }

    [Theory]
    [InlineData("compare in/a.png in/b.npy")]
    [InlineData("convert in/a.png -o a.npy")]
    public async Task ACommandWithNothingToShareRunsOnce(string command)
    {
        (int code, string output, string error) = await Launch(OpenMpi, $"cosparse {command} --json");
        Assert.Equal((0, 1), (code, JsonElement.Parse(output).GetProperty("ranks").GetInt32()));
        Assert.Contains("Rank 0 worked alone", error);
    }

    [Fact]
    public async Task ABadCommandIsRefusedOnce()
    {
        (int code, _, string error) = await Launch(OpenMpi, "cosparse denoise absent.png -o out.png");
        Assert.Equal(2, code);
        Assert.Single(error.Split('\n'), line => line.Contains("no such file"));
    }

    [Theory]
    [InlineData("cosparse denoise in -o out$OMPI_COMM_WORLD_RANK", "0 1 2", "commands or folders differ")]
    [InlineData("test $OMPI_COMM_WORLD_RANK != 0 || (cosparse denoise in -o out0); true", "0", "a script stands")]
    public async Task RanksWithWorkOfTheirOwnAreLeftToIt(string script, string ranks, string note)
    {
        (int code, _, string error) = await Launch(OpenMpi, script);
        Assert.Equal(0, code);
        Assert.Contains(note, error);
        Assert.All(ranks.Split(' '), rank => Assert.Equal(["a.png", "b.npy", "deep/c.png"], FilesIn($"out{rank}")));
    }

    [Fact]
    public async Task AWrapperThatPassesItsArgumentsOnIsNoScript()
    {
        ToolProcess.RequireOutsidePrograms();
        string[] wrapped = [.. Mpich.Split(' '), "sh", "-c", "\"$@\"; exit $?", "wrapper", .. ToolProcess.Command];
        using var job = new ToolProcess(Folder, [.. wrapped, "denoise", "in", "-o", "out"]);
        Assert.Contains("3 ranks with", (await job.End()).Error);
    }

    [Fact]
    public async Task AMissingLibraryIsNamedAndIsNotNeededWithoutALauncher()
    {
        const string Script = "export COSPARSE_MPI_LIBRARY=absent.so; cosparse denoise in -o out";
        (int code, _, string error) = await Launch(OpenMpi, Script);
        Assert.Equal(2, code);
        Assert.Contains("absent.so cannot be loaded", error);
        Assert.Equal(0, (await Launch("env", Script)).Code);
    }

    [Fact]
    public async Task TheLaunchersOwnLibraryComesBeforeOneOnTheSearchPath()
    {
        ToolProcess.RequireOutsidePrograms();
        await ToolProcess.Shell(Folder, "mkdir other && ln -s /usr/lib/*/libmpi.so.40 other/libmpi.so.12");
        await Shared("convert in -o out", $"env LD_LIBRARY_PATH={Folder["other"]} {Mpich}");
    }

    [Theory]
    [InlineData("slurmstepd", "PMI_RANK", "libmpi.so.12 libmpi.so.40")]
    [InlineData("slurmstepd", "PMIX_RANK", "libmpi.so.40 libmpi.so.12")]
    [InlineData("hydra_pmi_proxy", "PMI_RANK", "lib/release/libmpi.so.12 libmpi.so.12")]
    [InlineData("orted", "OMPI_COMM_WORLD_SIZE", "lib64/libmpi.so.40 libmpi.so.40")]
    public void ASchedulerTriesBothKindsOfLibraryAndAnyOtherLauncherItsOwn(string name, string variable, string order)
    {
        foreach (string library in (string[])["lib/release/libmpi.so.12", "lib64/libmpi.so.40"])
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Folder[library]));
            File.WriteAllText(Folder[library], "");
        }

        string[] tried = MpiLibraries.For(new(name, Folder[$"bin/{name}"], true), key => key == variable ? "1" : null);
        Assert.Equal(
            order.Split(' ').Select(each => each.Contains('/') ? Folder[each] : each),
            tried.Where(each => each.Contains("libmpi.so")));
    }

    /// <summary>Arrays of one shape, along a new first axis.</summary>
    private static NdArray<double> Pile(NdArray[] arrays)
    {
        NdArray<double>[] parts = [.. arrays.Select(array => array.ConvertTo<double>())];
        return new(
            new([parts.Length, .. parts[0].Shape.Sizes]),
            [.. parts.SelectMany(part => part.Real.ToArray()), .. parts.SelectMany(part => part.Imaginary.ToArray())],
            parts[0].IsComplex);
    }

    /// <summary>Starts a line of the shell on each rank.</summary>
    private ToolProcess Start(string launcher, string script)
    {
        ToolProcess.RequireOutsidePrograms();
        return new(Folder, [.. launcher.Split(' '), .. ToolProcess.InShell(script)]);
    }

    private async Task<(int Code, string Output, string Error)> Launch(string launcher, string script)
    {
        using ToolProcess job = Start(launcher, script);
        return await job.End();
    }

    /// <summary>The report of a run that must succeed, with all three ranks at work.</summary>
    private async Task<JsonElement> Shared(string arguments, string launcher = OpenMpi)
    {
        (int code, string output, string error) = await Launch(launcher, $"cosparse {arguments} --json");
        Assert.True(code == 0, error);
        JsonElement report = JsonElement.Parse(output);
        Assert.Equal(3, report.GetProperty("ranks").GetInt32());
        return report;
    }
}
