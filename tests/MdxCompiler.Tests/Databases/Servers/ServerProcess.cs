using System.Collections.Concurrent;
using System.Diagnostics;

namespace MdxCompiler.Tests.Databases.Servers;

/// <summary>A server that a test has started, and that answers.</summary>
internal sealed class ServerProcess : IDisposable
{
    private readonly Process process;

    public ServerProcess(string program, string[] arguments, Func<bool> isUp)
    {
        ConcurrentQueue<string> log = [];
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
        process.ErrorDataReceived += (_, line) => log.Enqueue(line.Data ?? "");
        process.BeginErrorReadLine();
        for (int attempt = 0; !isUp(); attempt++)
        {
            if (process.WaitForExit(100) || attempt > 600)
            {
                Dispose();
                throw new InvalidOperationException(
                    $"{program} did not start; run .ci/databases. {string.Join('\n', log)}");
            }
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
