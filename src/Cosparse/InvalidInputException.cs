namespace Cosparse;

/// <summary>The data or the settings cannot be used. The message names the cause in words fit to show a user.</summary>
public sealed class InvalidInputException : ArgumentException
{
    /// <summary>Creates the exception with a message that names the cause.</summary>
    public InvalidInputException(string message)
        : base(message)
    {
    }

    /// <summary>Names the file that an error concerns. Its <see cref="Advice"/> stays within reach.</summary>
    internal InvalidInputException(string source, Exception error)
        : base($"{source}: {error.Message}", error)
    {
    }
}
