using System.CommandLine;
using Cosparse.Experiments;
using Option = System.CommandLine.Option;

namespace Cosparse.Cli;

/// <summary>A repeatable <c>--solver</c>, each a solver of <c>recover</c> with its own options.</summary>
internal sealed class ContenderOption : Option<string[]>, IVocabulary
{
    private const string Cosparsity = "--cosparsity";

    public ContenderOption()
        : base("--solver")
    {
        (HelpName, Required) = ("S", true);
        Description = "A solver of recover that seeks exact answers, with any options in quotes: " +
            "\"asp --breadth 2\". Repeat it to compare.";
    }

    public string[] Words => SolverOptions.Exact;

    public bool IsOpen => false;

    public Contender[] Read(ParseResult parsed, Action<Notice> warn)
    {
        Contender[] contenders = Array.ConvertAll(parsed.GetRequiredValue(this), text => Parse(text, warn));
        return contenders.CountBy(each => each.Name).FirstOrDefault(each => each.Value > 1).Key is { } repeated
            ? throw new InvalidInputException($"{Name} names '{repeated}' twice.")
            : contenders;
    }

    private Contender Parse(string text, Action<Notice> warn)
    {
        string[] words = text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var options = new SolverOptions();
        var command = new Command("solver");
        Array.ForEach(options.All, command.Add);

        // Each trial puts its own cosparsity in the place of this one.
        var cosparsity = (ValueOption)options.All.Single(option => option.Name == Cosparsity);
        cosparsity.DefaultValueFactory = _ => "0";

        ParseResult parsed = command.Parse([Name, .. words], new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 || words is [['-', ..], ..])
        {
            IEnumerable<Option> settings = options.All.Where(option => option.Name != Name && option != cosparsity);
            throw new InvalidInputException(
                $"{Name} needs one solver's name and then any of " +
                $"{string.Join(", ", settings.Select(option => option.Name))}, not '{text}'.");
        }

        var named = (ValueOption)options.All.Single(option => option.Name == Name);
        string solver = SolverOptions.Names.Contains(words[0]) ? words[0] : named.Choice(parsed, Words);
        if (!Words.Contains(solver))
        {
            throw new InvalidInputException(
                $"The solver {solver} cannot serve a phase diagram, which counts exact recoveries. " +
                $"Use one of {string.Join(", ", Words)}.");
        }

        return parsed.GetResult(cosparsity) is { Implicit: false }
            ? throw new InvalidInputException($"A phase diagram takes no {Cosparsity}, since each cell has its own.")
            : new(string.Join(' ', words), options.Read(parsed, warn, new()));
    }
}
