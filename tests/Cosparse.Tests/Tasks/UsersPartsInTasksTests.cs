using Cosparse.Numerics;
using Cosparse.Operators;
using Cosparse.Priors;
using Cosparse.Solvers;
using Cosparse.Tasks;
using static Cosparse.Tests.Arrays;

namespace Cosparse.Tests.Tasks;

public sealed class UsersPartsInTasksTests
{
    private static readonly string[] Tasks = ["denoise", "inpaint", "deblur", "upscale", "mri", "ct"];
    private static readonly NdArray<double> Scene = Discs.Picture(24).Times(200), Noisy = Scene.PlusNoise(4);
    private static readonly NdArray<double> Holes = Gaussian(2, Scene.Shape).Map(v => v > 1.5 ? 1 : 0);
    private static readonly NdArray<double> Kernel = PointSpread.Gaussian([0.6, 0.6]);
    private static readonly SimulatedScan Scan = new(4, 32, 28);
    private static readonly NdArray<double> KSpace = Scan.KSpace((_, _) => true, 0.005);
    private static readonly NdArray Sinogram = Discs.Sinogram(24, Discs.Angles(180, 40));

    public static TheoryData<string, string> Pairs =>
        Engine.Pairs(Tasks, ["Sparsity", "Ridge", "Buffered", "smoothing", "Ista"]);

    [Theory]
    [MemberData(nameof(Pairs))]
    public void APartServesATaskAndItsPosedProblemAndIsNamedIfItFails(string task, string part)
    {
        NdArray usual = Run(task, priors: null, solver: null, isPosed: false);

        // The data are good, so any sound prior lands near the task's own result.
        Assert.All([false, true], isPosed => AssertClose(usual, With(Fault.None, isPosed), 0.3));
        Assert.All([Fault.Throws, Fault.GivesNaN, Fault.WritesNothing, Fault.WrongSize], fault => Assert.Contains(
            $"'{part}'",
            Assert.Throws<InvalidInputException>(() => With(fault, false)).Message,
            StringComparison.Ordinal));
        Assert.Throws<OperationCanceledException>(() => With(Fault.Cancels, false));

        NdArray With(Fault fault, bool isPosed) => Run(
            task,
            shape => [part switch
            {
                "Sparsity" => new Sparsity<float>(shape, fault),
                "Ridge" => new Ridge<float>(shape, fault),
                "Buffered" => new Buffered<float>(shape, fault),
                "smoothing" => Smoothing(shape, fault),
                _ => Prior.L1(FiniteDifferences.Of<float>(shape)),
            }],
            part == "Ista" ? new Ista(fault) { Tolerance = 1e-3 } : null,
            isPosed);
    }

    [Theory]
    [InlineData("denoise")]
    [InlineData("deblur")]
    [InlineData("upscale")]
    [InlineData("mri")]
    [InlineData("ct")]
    public void SolvingThePosedProblemGivesTheTasksPicture(string task)
    {
        static Prior<float>[] Variation(Shape shape) => [Prior.L1(FiniteDifferences.Of<float>(shape))];

        AssertClose(Run(task, Variation, new Admm(), false), Run(task, Variation, new Admm(), true), 0.01);
    }

    private static Prior<float> Smoothing(Shape shape, Fault fault) => Prior.FromDenoiser<float>(
        shape,
        (noisy, _, result) =>
        {
            float[] v = [.. noisy];
            fault.Write(
                result, i => (0.9 * v[i]) + (0.05 * (v[Math.Max(i - 1, 0)] + v[Math.Min(i + 1, v.Length - 1)])));
        },
        "smoothing");

    private static NdArray Run(
        string task, Func<Shape, IReadOnlyList<Prior<float>>>? priors, Solver? solver, bool isPosed)
    {
        var restore = new RestoreOptions { Priors = priors, Solver = solver, Noise = 4 };
        var mri = new MriOptions { Priors = priors, Solver = solver };
        var ct = new CtOptions { Priors = priors, Solver = solver, Center = 12 };
        if (!isPosed)
        {
            return task switch
            {
                "denoise" => Restore.Denoise(Noisy, restore).Picture,
                "inpaint" => Restore.Inpaint(Noisy, Holes, restore).Picture,
                "deblur" => Restore.Deblur(Noisy, Kernel, restore).Picture,
                "upscale" => Restore.Upscale(Noisy, 2, options: restore).Picture,
                "mri" => Mri.Reconstruct(KSpace, mri).Picture,
                _ => Ct.Reconstruct(Sinogram, ct).Picture,
            };
        }

        PosedTask posed = task switch
        {
            "denoise" => Restore.Pose(Noisy, options: restore),
            "inpaint" => Restore.Pose(Noisy, Holes, options: restore),
            "deblur" => Restore.Pose(Noisy, pointSpread: Kernel, options: restore),
            "upscale" => Restore.Pose(Noisy, factor: 2, options: restore),
            "mri" => Mri.Pose(KSpace, mri),
            _ => Ct.Pose(Sinogram, ct),
        };
        return posed.ToPicture(posed.Solver.Solve(posed.Problem).Estimate);
    }
}
