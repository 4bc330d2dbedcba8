using System.Diagnostics;
using System.Globalization;
using MdxCompiler.Shards;
using MdxCompiler.Tests.Databases.Servers;

// Runs reports over facts on two private ClickHouse servers, and times each beside its own SQL. The argument is the
// number of facts.
const long MaxPeakBytes = 500_000_000;
const double MaxRatio = 1.5;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
long facts = 100_000_000;
if (args.Length > 1 || (args is [var given] && !(long.TryParse(given, out facts) && facts >= 1_000_000)))
{
    Console.Error.WriteLine("The one argument is the number of facts, a million or more.");
    return 2;
}

string model = Path.Combine(Path.GetTempPath(), $"mdx-shards-{Guid.NewGuid():N}.yaml");
ClickHouseShard[] shards = ClickHouseShard.StartCluster(2);
try
{
    string version = shards[0].Execute("SELECT version()");
    Console.WriteLine(
        $"Making {facts:N0} facts on {shards.Length} shards of ClickHouse {version}, "
        + $"with {Environment.ProcessorCount} processors in all.");
    Sales.Create(shards, facts);
    File.WriteAllText(model, Sales.Model);
    using var tool = new BatchProcess(model, $"clickhouse://{Loopback.Host}:{shards[0].Port}");
    Console.WriteLine(
        $"Starting the tool and loading the members: {tool.Ask("SELECT {} ON 0 FROM Sales").Seconds:0.0} s\n");
    Console.WriteLine(
        "| Report | Cells | Statements | First run | Its SQL alone | Ratio | Cached run "
        + "|\n|---|--:|--:|--:|--:|--:|--:|");
    double firstRuns = 0;
    double sqlAlone = 0;
    foreach (Report report in Report.All)
    {
        (double?[] values, double first, string[] statements) = tool.Ask(report.Mdx);
        double alone = SecondsOf(statements);
        (double?[] again, double cached, _) = tool.Ask(report.Mdx);
        if (!values.SequenceEqual(report.Expected(AllSales())) || !again.SequenceEqual(values))
        {
            Console.Error.WriteLine($"Wrong answer: {report.Name}");
            return 1;
        }

        Console.WriteLine(
            $"| {report.Name} | {values.Length:N0} | {statements.Length} | {first:0.00} s | {alone:0.00} s | "
            + $"{first / alone:0.00} | {cached * 1000:0} ms |");
        firstRuns += first;
        sqlAlone += alone;
    }

    Console.WriteLine(
        $"\nEvery cell is right. First runs {firstRuns:0.00} s, their SQL alone {sqlAlone:0.00} s: "
        + $"{firstRuns / sqlAlone:0.00} times (goal: {MaxRatio}).");
    Console.WriteLine($"Peak resident memory of the tool: {tool.PeakBytes / 1e6:0} MB (goal: {MaxPeakBytes / 1e6:0}).");
    return 0;
}
finally
{
    Array.ForEach(shards, shard => shard.Dispose());
    File.Delete(model);
}

// The statements one after another over plain HTTP, with their rows received and not decoded.
double SecondsOf(string[] statements)
{
    long start = Stopwatch.GetTimestamp();
    Array.ForEach(statements, sql => shards[0].Fetch($"{sql} FORMAT RowBinary"));
    return Stopwatch.GetElapsedTime(start).TotalSeconds;
}

IEnumerable<Sale> AllSales()
{
    for (long number = 0; number < facts; number++)
    {
        yield return new Sale(number);
    }
}
