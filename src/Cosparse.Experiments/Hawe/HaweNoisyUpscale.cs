namespace Cosparse.Experiments;

/// <summary>Upscaling by 3 and denoising at once.</summary>
internal sealed class HaweNoisyUpscale() : UpscalingTable(
    "hawe-noisy-upscale", "Hawe et al., Figure 8: upscaling with noise", PublishedTable.Empty, noise: 8);
