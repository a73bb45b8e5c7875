using System.CommandLine;

namespace Cosparse.Cli;

/// <summary><c>cosparse completion SHELL</c>.</summary>
internal sealed class CompletionCommand : ToolCommand
{
    private readonly Argument<string> _shell = new("SHELL") { Description = $"{Names}." };

    public CompletionCommand()
        : base("completion", "Print a script with which a shell completes commands and options.") => Add(_shell);

    public override IReadOnlyList<string> Examples =>
    [
        "completion bash >> ~/.bashrc",
        "completion zsh >> ~/.zshrc",
        "completion fish > ~/.config/fish/completions/cosparse.fish",
        "completion powershell >> $PROFILE",
    ];

    public override IEnumerable<string> ArgumentWords => Completion.Shells;

    private static string Names => string.Join(", ", Completion.Shells);

    protected override Outcome Run(Invocation invocation)
    {
        string shell = invocation.Parsed.GetRequiredValue(_shell);
        string script = Completion.ScriptFor(shell) ?? throw new InvalidInputException(
            $"There is no script for '{shell}'. Choose from {Names}.");
        return new(new(), [], () => new([])) { Answer = () => script.Split('\n') };
    }
}
