using System.Reflection;
using System.Runtime.Loader;

namespace Cosparse.IO.Tests;

/// <summary>Each library that is loaded adds to the tool's start-up time.</summary>
public sealed class LazyCodecTests
{
    [Theory]
    [InlineData("version1.npy")]
    [InlineData("compressed.mat:ramp")]
    [InlineData("lzw.tif")]
    [InlineData("plain.nii")]
    [InlineData("sparse.mtx")]
    [InlineData("rgba8.png", "Sdcb.SimdCodecs.Abstractions", "Sdcb.SimdCodecs.Png")]
    [InlineData("new.h5:odd", "PureHDF")]
    public void AFileLoadsOnlyItsOwnCodec(string source, params string[] codecs)
    {
        var context = new WatchedContext();
        context.LoadFromAssemblyPath(typeof(ArrayFile).Assembly.Location)
            .GetType(typeof(ArrayFile).FullName)
            .GetMethod(nameof(ArrayFile.Read), [typeof(string)])
            .Invoke(null, [Path.Combine(Samples.Folder, source)]);
        Assert.Equal(codecs, context.Requested.Where(name => name is "PureHDF" or ['S', 'd', 'c', 'b', ..]).Order());
    }

    private sealed class WatchedContext : AssemblyLoadContext
    {
        public HashSet<string> Requested { get; } = [];

        protected override Assembly Load(AssemblyName assemblyName)
        {
            Requested.Add(assemblyName.Name);
            return null;
        }
    }
}
