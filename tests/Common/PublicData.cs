namespace Cosparse.Tests;

/// <summary>Finds the public images, scans and format files, which the repository does not hold.</summary>
internal static class PublicData
{
    /// <summary>The path of a file or folder of the public data. Skips the test when there is none.</summary>
    public static string PathOf(string relativePath)
    {
        string? root = Environment.GetEnvironmentVariable("COSPARSE_TEST_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(root), "COSPARSE_TEST_DATA does not name the folder of public data.");
        return Path.Combine(root, relativePath);
    }
}
