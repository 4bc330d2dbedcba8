using System.CommandLine;
using System.Text;
using MdxCompiler;
using MdxCompiler.Cli;
using MdxCompiler.Cli.Commands;
using MdxCompiler.Cli.Output;

Console.InputEncoding = Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var root = new RootCommand("Evaluates MDX over the cubes of a model file.")
{
    QueryCommand.Create(),
    BatchCommand.Create(),
    ExplainCommand.Create(),
    DescribeCommand.Create(),
    CheckCommand.Create(),
    InitCommand.Create(),
    ServeCommand.Create(),
};

ParseResult parsed = root.Parse(args);
if (parsed.Errors.Count > 0)
{
    // The errors quote what was not understood, which after a mistyped option can be a connection string.
    string errors = args.Where(MayHoldPassword).OrderByDescending(secret => secret.Length)
        .Aggregate(string.Join('\n', parsed.Errors.Select(error => error.Message)), (text, secret) =>
            text.Replace(secret, "***", StringComparison.Ordinal));
    await Console.Error.WriteLineAsync($"{TerminalText.EscapeLines(errors)}\nRun 'mdx --help' for usage.");
    return ExitCode.BadUsage;
}

try
{
    return await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception failure)
{
    bool isExpected =
        failure is MdxException or IOException or UnauthorizedAccessException or OperationCanceledException;
    await Console.Error.WriteLineAsync(
        TerminalText.EscapeLines(isExpected ? failure.Message : $"internal error: {failure.Message}"));
    return ExitCode.BadInput;
}

static bool MayHoldPassword(string argument) =>
    ((string[])["://", "password", "pwd="]).Any(sign => argument.Contains(sign, StringComparison.OrdinalIgnoreCase));
