using Cosparse.Experiments;
using Cosparse.IO;
using Cosparse.Numerics;
using Cosparse.Tasks;

namespace Cosparse.Benchmarks;

/// <summary>A 512² picture of Set12 under noise of σ = 25, or with 80% of its pixels missing.</summary>
internal sealed class PictureWork : IWorkload
{
    private const string NonLocalMeans = """
        from skimage.restoration import denoise_nl_means, estimate_sigma
        def restore():
            noisy = np.load("y.npy")
            level = estimate_sigma(noisy)
            return denoise_nl_means(noisy, 5, 6, 0.6 * level, sigma=level)
        """;

    private const string FrequencySelective = """
        import cv2
        def restore():
            holed, known = np.load("y.npy").astype("u1"), np.where(np.load("mask.npy"), 0, 255).astype("u1")
            filled = np.empty_like(holed)
            cv2.xphoto.inpaint(holed, known, filled, cv2.xphoto.INPAINT_FSR_FAST)
            return filled
        """;

    private readonly string _folder;
    private readonly bool _isInpainting;
    private readonly NdArray<float> _truth;

    public PictureWork(string folder, double zoom, bool isInpainting)
    {
        (_folder, _isInpainting, _truth) = (folder, isInpainting, Mirrored(zoom));
        var random = new Random(1);
        bool[] missing = [.. Enumerable.Range(0, _truth.Shape.Count).Select(_ => random.Next(5) > 0)];
        NdArray<float> data = isInpainting
            ? new(_truth.Shape, [.. _truth.Values.ToArray().Select((value, i) => missing[i] ? 0 : value)])
            : TestPicture.WithNoise(_truth, 25, new(1));
        ArrayFile.Write(Path.Join(folder, "y.npy"), data.ConvertTo<double>());
        ArrayFile.Write(Path.Join(folder, "mask.npy"), new NdArray<bool>(_truth.Shape, missing));
    }

    public string Name => _isInpainting ? "Inpaint 512², 80% missing" : "Denoise 512², σ = 25";

    public string Peer => _isInpainting ? "OpenCV, FSR" : "scikit-image, non-local means";

    public string Arguments => _isInpainting ? "inpaint y.npy --mask mask.npy -o x.npy" : "denoise y.npy -o x.npy";

    public double? RunPeer() => Python.TimeRestoring(_folder, _isInpainting ? FrequencySelective : NonLocalMeans);

    public string Score() => $"{new Quality(ArrayFile.Read(Path.Join(_folder, "x.npy")), _truth, 255).Psnr:F2} dB";

    /// <summary>The picture, continued by its mirror images.</summary>
    private static NdArray<float> Mirrored(double zoom)
    {
        NdArray<float> picture = ArrayFile.Read(Workloads.Picture).ConvertTo<float>();
        int side = picture.Shape[0], wide = Workloads.Zoomed(side, zoom);
        return new(new(wide, wide), [.. Enumerable.Range(0, wide * wide)
            .Select(i => picture.Values[(Mirror.Index(i / wide, side) * side) + Mirror.Index(i % wide, side)])]);
    }
}
