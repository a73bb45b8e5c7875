namespace Cosparse.Cli;

/// <summary>Gathers what readers assume of their files, such as a decimal mark, wherever a command opens one.</summary>
internal static class ReadingNotes
{
    private static readonly AsyncLocal<List<OpenedFile>?> Opened = new();

    /// <summary>Does some work, and adds the notes of the files that it opened to its warnings.</summary>
    /// <param name="work">The work.</param>
    /// <param name="subject">A file that the warnings need not name.</param>
    public static Outcome Around(Func<Outcome> work, string? subject = null)
    {
        List<OpenedFile>? outer = Opened.Value, opened = Opened.Value = [];
        try
        {
            Outcome outcome = work();
            IEnumerable<Notice> notes = opened.SelectMany(file => file.Notes.Except(outcome.Warnings)
                .Select(note => file.Source == subject ? note : note with { Text = $"{file.Source}: {note.Text}" }));
            return outcome with { Warnings = [.. notes.Distinct(), .. outcome.Warnings] };
        }
        finally
        {
            Opened.Value = outer;
        }
    }

    /// <summary>Follows a reader's notes, to which it may add as it is read.</summary>
    public static void Watch(string source, IReadOnlyList<Notice> notes)
    {
        if (Opened.Value is { } opened)
        {
            lock (opened)
            {
                opened.Add(new(source, notes));
            }
        }
    }

    private sealed record OpenedFile(string Source, IReadOnlyList<Notice> Notes);
}
