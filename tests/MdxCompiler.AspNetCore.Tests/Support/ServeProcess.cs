using System.Diagnostics;
using System.Text.RegularExpressions;

namespace MdxCompiler.AspNetCore.Tests.Support;

/// <summary>The real <c>mdx serve</c>, in a process of its own.</summary>
internal sealed partial class ServeProcess(Process process, Uri address) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public Uri Address => address;

    [GeneratedRegex(@"^Listening on (\S+)")]
    private static partial Regex Listening { get; }

    /// <summary>Starts it on a free loopback port.</summary>
    public static async Task<ServeProcess> StartAsync(string model, string[]? arguments = null, string? token = null)
    {
        Process process = Launch([model, "--urls", "http://127.0.0.1:0", .. arguments ?? []], token);
        List<string> lines = [];
        while (await process.StandardError.ReadLineAsync().WaitAsync(Patience) is { } line)
        {
            if (Listening.Match(line) is { Success: true } match)
            {
                _ = process.StandardError.ReadToEndAsync();
                return new ServeProcess(process, new Uri(match.Groups[1].Value));
            }

            lines.Add(line);
        }

        throw new InvalidOperationException($"mdx serve did not start:\n{string.Join('\n', lines)}");
    }

    /// <summary>Runs it with arguments that must end it.</summary>
    public static async Task<(int ExitCode, string Errors)> FailAsync(params string[] arguments)
    {
        using Process process = Launch(arguments, token: null);
        try
        {
            string errors = await process.StandardError.ReadToEndAsync().WaitAsync(Patience);
            await process.WaitForExitAsync();
            return (process.ExitCode, errors);
        }
        finally
        {
            process.Kill();
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private static Process Launch(string[] arguments, string? token) => Process.Start(
        new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "mdx.dll"), "serve", .. arguments])
        {
            RedirectStandardError = true,
            Environment = { ["MDX_TOKEN"] = token },
        })!;
}
