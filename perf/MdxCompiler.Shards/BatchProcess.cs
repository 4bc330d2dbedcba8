using System.Diagnostics;
using System.Text.Json;

namespace MdxCompiler.Shards;

/// <summary>The <c>mdx batch</c> tool as a process of its own, so that its memory is the engine's alone.</summary>
internal sealed class BatchProcess : IDisposable
{
    private readonly Process process;
    private readonly List<string> statements = [];

    public BatchProcess(string model, string connection)
    {
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "mdx.dll"),
            "batch",
            model,
            "--connection",
            connection,
            "--log-sql",
            "--timeout",
            "1800"
        ];
        process = Process.Start(
            new ProcessStartInfo("dotnet", arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true
            });
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data?.StartsWith("/* mdx", StringComparison.Ordinal) == true)
            {
                lock (statements)
                {
                    statements.Add(line.Data);
                }
            }
            else if (line.Data is not null)
            {
                Console.Error.WriteLine(line.Data);
            }
        };
        process.BeginErrorReadLine();
    }

    /// <summary>The most memory that it has had resident so far.</summary>
    public long PeakBytes
    {
        get
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
    }

    /// <summary>
    /// A query's cells, the seconds from sending it to having its whole answer, and the statements that it caused.
    /// </summary>
    public (double?[] Values, double Seconds, string[] Statements) Ask(string mdx)
    {
        long start = Stopwatch.GetTimestamp();
        process.StandardInput.WriteLine(JsonSerializer.Serialize(new { mdx }));
        string line = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The tool has ended.");
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        double?[] values = JsonElement.Parse(line).TryGetProperty("values", out JsonElement cells)
            ? cells.Deserialize<double?[]>()
            : throw new InvalidOperationException(line);
        lock (statements)
        {
            string[] sent = [.. statements];
            statements.Clear();
            return (values, seconds, sent);
        }
    }

    public void Dispose()
    {
        process.Kill();
        process.Dispose();
    }
}
