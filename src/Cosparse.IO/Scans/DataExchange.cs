using PureHDF;

namespace Cosparse.IO;

/// <summary>A CT scan in the Data Exchange layout of HDF5, as synchrotrons store it. Threads may share it.</summary>
internal sealed class DataExchange : IDisposable
{
    private const string Group = "/exchange";

    private readonly Hdf5File _file;
    private readonly string _path;

    private DataExchange(Hdf5File file, string path, Hdf5Dataset data) => (_file, _path, Data) = (file, path, data);

    public Hdf5Dataset Data { get; }

    public Hdf5Dataset? White => Find("data_white");

    public Hdf5Dataset? Dark => Find("data_dark");

    /// <summary>Opens a scan; null if the source names one array, or is a file of another kind.</summary>
    public static DataExchange? TryOpen(string source)
    {
        if (ArraySource.Locate(source) is not { Name: null, Path: string path }
            || Hdf5File.TryOpen(path) is not Hdf5File file)
        {
            return null;
        }

        DataExchange? scan = null;
        try
        {
            return scan = file.Find($"{Group}/data") is Hdf5Dataset data ? new(file, path, data) : null;
        }
        finally
        {
            if (scan is null)
            {
                file.Dispose();
            }
        }
    }

    /// <summary>Whether a stack is stored as sinograms, with its rows first. Otherwise its frames come first.</summary>
    public bool HasRowsFirst(Hdf5Dataset stack) =>
        Attribute(stack, "axes")?.StartsWith("y:", StringComparison.OrdinalIgnoreCase) ?? false;

    /// <summary>The angles in degrees; null if the file has none.</summary>
    public double[]? ReadAngles()
    {
        if (Find("theta") is not Hdf5Dataset theta)
        {
            return null;
        }

        if (theta.IsComplex || theta.Shape.Squeezed().Rank != 1)
        {
            throw new InvalidDataException($"{_path}: {theta.Path} must list real angles, but is {theta.Shape}.");
        }

        double[] angles = theta.Read().ConvertTo<double>().Values.ToArray();
        bool areRadians = Attribute(theta, "units")?.StartsWith("rad", StringComparison.OrdinalIgnoreCase) ?? false;
        return areRadians ? Array.ConvertAll(angles, double.RadiansToDegrees) : angles;
    }

    public void Dispose() => _file.Dispose();

    /// <summary>Writers leave an empty dataset for what was not measured.</summary>
    private Hdf5Dataset? Find(string name) =>
        _file.Find($"{Group}/{name}") is Hdf5Dataset found && !found.Shape.Sizes.Contains(0) ? found : null;

    private string? Attribute(Hdf5Dataset dataset, string name) => _file.Use(root =>
        root.Get(dataset.Path) is var item && item.AttributeExists(name)
        && item.Attribute(name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } attribute
            ? attribute.Read<string[]>().FirstOrDefault()?.Trim()
            : null);
}
