namespace Cosparse.Cli;

/// <summary>Which release of the tool this is.</summary>
internal static class Release
{
    public static string Version => typeof(Release).Assembly.GetName().Version!.ToString(3);
}
