namespace Cosparse.Experiments;

/// <summary>Upscaling by 3, without noise.</summary>
internal sealed class HaweUpscale()
    : UpscalingTable("hawe-upscale", "Hawe et al., Table III: upscaling", HaweTables.Upscaling, noise: 0);
