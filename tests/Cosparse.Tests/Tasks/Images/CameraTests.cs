using Cosparse.Numerics;
using Cosparse.Solvers;
using Cosparse.Tasks;
using static Cosparse.Tests.Tasks.Scenes;

namespace Cosparse.Tests.Tasks;

public sealed class CameraTests
{
    /// <summary>The figures are Pillow's, from <c>resize</c> with <c>Image.BICUBIC</c>.</summary>
    [Fact]
    public void ResizesAsPillowDoes()
    {
        NdArray picture = Of(new(4, 6), (row, column, _) => Math.Pow((6 * row) + column, 2) % 17);
        Arrays.AssertClose(
            Arrays.Vector(5.568346, 10.188884, 9.391420, 7.820982, 10.120245, 3.635205), picture.Resized(2, 3), 1e-6);
        Arrays.AssertClose(
            Arrays.Vector(0.631579, 2, 5.655172, 10.964286, 15),
            Arrays.Vector(picture.Resized(12, 18).Values()[72..77]),
            1e-6);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void TheDefaultReductionIsBicubicAwayFromTheBorder(int factor)
    {
        var camera = Camera.Reducing(new(10, 13), factor, null);
        NdArray<float> canvas = Arrays.Gaussian(1, camera.Blur.Domain.Shape).ConvertTo<float>();
        NdArray expected = new NdArray<float>(camera.Result, camera.Crop(canvas.Values.ToArray())).Resized(10, 13);
        Arrays.AssertClose(
            expected.ConvertTo<double>().Inner(2), camera.Blur.Apply(canvas).ConvertTo<double>().Inner(2), 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void TheDataStepSolvesItsEquationsInFewSteps(int factor)
    {
        const double Damping = 0.01;
        var camera = Camera.Reducing(new(40, 50), factor, PointSpread.Gaussian(1.6, factor));
        float[] y = Shapes(40, 50).PlusNoise(2).ConvertTo<float>().Values.ToArray(), start = camera.Spread(y);
        var problem = new Problem<float>(camera.Blur, NdArray.Of(y));
        var step = new DataStep<float>(new(problem, camera.Blur, lipschitz: 1), CancellationToken.None);
        double GradientAt(float[] x)
        {
            float[] misfit = new float[y.Length], gradient = new float[x.Length];
            camera.Blur.Apply(x, misfit);
            camera.Blur.ApplyAdjoint([.. misfit.Zip(y, (seen, given) => seen - given)], gradient);
            return Math.Sqrt(gradient.Select((pull, i) => Math.Pow(pull + (Damping * (x[i] - start[i])), 2)).Sum());
        }

        float[] solved = [.. start];
        step.Solve(Damping, solved, new(Steps: 100, Reduction: 1e-2));
        Assert.InRange(GradientAt(solved) / GradientAt(start), 0, 0.03);
        Assert.InRange(step.Steps, 1, 12);
    }
}
