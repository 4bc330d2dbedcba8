using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace MdxCompiler.Tests.Cli;

internal sealed record ToolRun(int ExitCode, string Output, string Errors);

/// <summary>Runs the mdx tool as a process of its own.</summary>
internal static class MdxTool
{
    public static async Task<ToolRun> RunAsync(string[] arguments, string input = "", long? heapLimit = null)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "mdx.dll"), .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
            StandardOutputEncoding = Encoding.UTF8,
        };
        start.Environment["DOTNET_GCHeapHardLimit"] = heapLimit?.ToString("X", CultureInfo.InvariantCulture);
        using var process = Process.Start(start);
        (Task<string> output, Task<string> errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.WriteAsync(input);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        return new ToolRun(process.ExitCode, (await output).ReplaceLineEndings("\n"), await errors);
    }
}
