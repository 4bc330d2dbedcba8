using System.CommandLine;

namespace MdxCompiler.Cli;

/// <summary>A query from the argument, a file or standard input.</summary>
internal sealed class QueryText
{
    private readonly Argument<string?> mdx = new("MDX") { Description = "The query; read from standard input if left out.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<FileInfo?> file = new("--file") { Description = "A file that holds the query." };

    public QueryText(Command command)
    {
        command.Add(mdx);
        command.Add(file);
        command.Validators.Add(result =>
        {
            if (result.GetResult(mdx) is { Tokens: [var token] } && (result.GetResult(file) is not null || token.Value.StartsWith("--", StringComparison.Ordinal) && !token.Value.Contains('\n', StringComparison.Ordinal)))
            {
                result.AddError(result.GetResult(file) is null ? $"Unknown option '{token.Value}'." : "Give the query as an argument or with --file, not both.");
            }
        });
    }

    public async Task<string> ReadAsync(ParseResult parsed, CancellationToken cancellationToken) =>
        parsed.GetValue(mdx) ?? await (parsed.GetValue(file) is { } path ? File.ReadAllTextAsync(path.FullName, cancellationToken) : Console.In.ReadToEndAsync(cancellationToken));
}
