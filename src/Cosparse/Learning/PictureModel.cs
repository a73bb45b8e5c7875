using Cosparse.IO;
using Cosparse.Numerics;

namespace Cosparse.Learning;

/// <summary>
/// What has been learned of pictures, and guides their restoration. A model never changes, so threads may share one.
/// </summary>
public abstract class PictureModel
{
    /// <summary>Each kind of model, under the name that its files carry.</summary>
    private static readonly Dictionary<string, Func<ModelFile, PictureModel>> Kinds = new()
    {
        [GoalModel.KindName] = GoalModel.From,
        [CascadeModel.KindName] = CascadeModel.From,
        [CascadeModel.CameraKindName] = CascadeModel.From,
    };

    private static readonly Lazy<GoalModel> BundledGoal = new(() => (GoalModel)Bundled(GoalModel.KindName));
    private static readonly Lazy<CascadeModel> BundledCascade = new(() => (CascadeModel)Bundled(CascadeModel.KindName));

    private static readonly Lazy<CascadeModel> BundledGrey = new(() => (CascadeModel)Bundled("grey"));
    private static readonly Lazy<CascadeModel> BundledColour = new(() => (CascadeModel)Bundled("colour"));

    private protected PictureModel(string provenance) => Provenance = provenance;

    /// <summary>The bundled operator: 128 atoms of 8×8 pixels, learned by GOAL from photographs.</summary>
    public static GoalModel Goal => BundledGoal.Value;

    /// <summary>
    /// The bundled cascade for white noise: 21 steps of 64 filters, trained on photographs. As the model of a
    /// restoration, it leaves colour and other noise to the next two.
    /// </summary>
    public static CascadeModel Cascade => BundledCascade.Value;

    /// <summary>The bundled cascade for grey pictures with photon noise, correlated noise or JPEG's blocks.</summary>
    public static CascadeModel GreyCascade => BundledGrey.Value;

    /// <summary>The bundled cascade for colour pictures with any noise.</summary>
    public static CascadeModel ColorCascade => BundledColour.Value;

    /// <summary>How the model was made, as a JSON object. It is stored in the model's file.</summary>
    public string Provenance { get; }

    /// <summary>Reads a model of any kind from an npz file.</summary>
    /// <exception cref="IOException">The file is missing or cannot be read.</exception>
    /// <exception cref="InvalidDataException">It is no model, is damaged, or is from a newer release.</exception>
    public static PictureModel Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return ModelFile.Read(path, Interpret);
    }

    /// <summary>Reads a model of any kind from the rest of a stream, which stays open.</summary>
    /// <exception cref="InvalidDataException">It is no model, is damaged, or is from a newer release.</exception>
    public static PictureModel Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return Interpret(ModelFile.Read(stream));
    }

    /// <summary>Writes an npz file. An existing file is replaced at once when all is written, or not at all.</summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        AtomicFile.Write(path, Save);
    }

    /// <summary>Writes the bytes of an npz file to a stream, which stays open.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ToFile().Write(stream);
    }

    private protected abstract ModelFile ToFile();

    private static PictureModel Bundled(string name) => Interpret(ModelFile.Bundled(name));

    private static PictureModel Interpret(ModelFile file) =>
        Kinds.TryGetValue(file.Kind, out Func<ModelFile, PictureModel>? read)
            ? read(file)
            : throw new InvalidDataException(
                $"The file is of the kind '{file.Kind[..Math.Min(file.Kind.Length, 40)]}', and this release reads " +
                $"models of these kinds: {string.Join(", ", Kinds.Keys)}.");
}
