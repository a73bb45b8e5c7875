namespace Cosparse.IO;

/// <summary>Turns what goes wrong in a reader into the errors that <see cref="ArrayFile"/> promises.</summary>
internal static class Decoding
{
    /// <summary>Runs a step of a format's reader, and names the file in whatever it finds wrong.</summary>
    public static T Run<T>(string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (EndOfStreamException error)
        {
            throw new InvalidDataException($"{path}: The file is truncated.", error);
        }
        catch (Exception error) when (error is InvalidDataException or IOException && IsFromInflating(error))
        {
            throw new InvalidDataException($"{path}: The compressed data are damaged or of an unknown kind.", error);
        }
        catch (Exception error) when (error is InvalidDataException or InvalidInputException)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
        catch (IOException error)
        {
            throw FileFailure.Describe(path, "read", error);
        }
    }

    /// <summary>Zlib's errors have no type of their own, and their messages mislead.</summary>
    private static bool IsFromInflating(Exception error) => error.Source == "System.IO.Compression";
}
