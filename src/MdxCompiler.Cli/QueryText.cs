using System.CommandLine;
using System.CommandLine.Parsing;

namespace MdxCompiler.Cli;

/// <summary>A query from the argument, a file or standard input.</summary>
internal sealed class QueryText
{
    private readonly Argument<string?> mdx =
        new("MDX")
        {
            Description = "The query; read from standard input if left out or '-'.",
            Arity = ArgumentArity.ZeroOrOne
        };
    private readonly Option<string?> file =
        new("--file") { Description = "A file that holds the query.", HelpName = "FILE" };

    public QueryText(Command command)
    {
        command.Add(mdx);
        command.Add(file);
        command.Validators.Add(Validate);
    }

    public async Task<string> ReadAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        if (parsed.GetValue(file) is { } path)
        {
            return Directory.Exists(path) || path.Length == 0
                ? throw new IOException($"--file takes a file that holds the query, but '{path}' is not a file.")
                : await File.ReadAllTextAsync(path, cancellationToken);
        }

        if (parsed.GetValue(mdx) is { } given and not "-")
        {
            return given;
        }

        if (!Console.IsInputRedirected)
        {
            await Console.Error.WriteLineAsync(
                $"Type the query, then {(OperatingSystem.IsWindows() ? "Ctrl+Z and Enter" : "Ctrl+D")}.");
        }

        // Unlike Console.In, this reader obeys a byte order mark.
        using var input = new StreamReader(Console.OpenStandardInput());
        return await input.ReadToEndAsync(cancellationToken);
    }

    private void Validate(CommandResult result)
    {
        if (result.GetResult(mdx) is not { Tokens: [{ Value: var text }] })
        {
            return;
        }

        // A query can start with a comment, but then it has a second line.
        if (text.StartsWith("--", StringComparison.Ordinal) && !text.Contains('\n', StringComparison.Ordinal))
        {
            result.AddError($"Unknown option '{text}'.");
        }
        else if (result.GetResult(file) is not null)
        {
            result.AddError("Give the query as an argument or with --file, not both.");
        }
    }
}
