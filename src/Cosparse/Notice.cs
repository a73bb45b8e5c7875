namespace Cosparse;

/// <summary>A warning: something that the user should know about a result or a file.</summary>
public sealed record Notice
{
    /// <summary>Creates a notice from its code and its sentence.</summary>
    public Notice(string code, string text)
    {
        ArgumentException.ThrowIfNullOrEmpty(code);
        ArgumentNullException.ThrowIfNull(text);
        (Code, Text) = (code, text);
    }

    /// <summary>What kind of warning it is, such as <c>not-converged</c>. Every release keeps the codes.</summary>
    public string Code { get; }

    /// <summary>The warning in plain sentences. Their wording may change from one release to the next.</summary>
    public string Text { get; init; }

    /// <summary>The <see cref="Text"/>.</summary>
    public override string ToString() => Text;

    internal Notice Concerning(string source) => this with { Text = $"{source}: {Text}" };

    internal static string[] TextsOf(IEnumerable<Notice> notices) => [.. notices.Select(notice => notice.Text)];
}
