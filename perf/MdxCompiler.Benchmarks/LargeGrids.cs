using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;
using MdxCompiler.Runtime;

namespace MdxCompiler.Benchmarks;

/// <summary>Warm queries over 20 million facts, in an engine that lends idle cores and in one that does not.</summary>
public class LargeGrids
{
    private const string Margin =
        "IIf([Measures].[Sales] > 0, ([Measures].[Sales] - [Measures].[Cost]) / [Measures].[Sales], 0)";
    private const string YearToDate = "Sum(YTD(), [Measures].[Sales] - [Measures].[Cost])";
    private const string Medians = "Median([Customer].[Customer].Members, [Measures].[Sales])";
    private const string Customers = "[Customer].[Customer].Members";

    // So that starting the clients' threads counts for nothing.
    private const int QueriesPerClient = 4;

    private static readonly Dictionary<string, (string Formula, string Rows, int Clients)> Cases = new()
    {
        ["Margin, 144 cells"] = (Margin, "[Product].[Family].Members", 1),
        ["YTD, 72,000 cells"] = (YearToDate, "[Product].[Product].Members", 1),
        ["Margin, 1.8M cells"] = (Margin, Customers, 1),
        ["YTD, 1.8M cells"] = (YearToDate, Customers, 1),
        ["36 medians"] = (Medians, "[Product].DefaultMember", 1),
        ["36 medians, all cores busy"] = (Medians, "[Product].DefaultMember", Environment.ProcessorCount),
    };

    private static readonly Lazy<MdxEngine> Lending = new(() => NewEngine(HelpPolicy.Default));
    private static readonly Lazy<MdxEngine> NotLending = new(() => NewEngine(HelpPolicy.Default with { Cores = 1 }));

    private string mdx;
    private int clients;

    public static IEnumerable<string> Names => Cases.Keys;

    [ParamsSource(nameof(Names))]
    public string Grid { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (string formula, string rows, clients) = Cases[Grid];
        mdx = $"WITH MEMBER [Measures].[It] AS {formula} "
            + $"SELECT [Time].[Month].Members ON 0, {rows} ON 1 FROM [Sales] WHERE [Measures].[It]";
        Answers.RequireSame(
            Answers.NumbersOf(NotLending.Value.Execute(mdx)), Answers.NumbersOf(Lending.Value.Execute(mdx)));
    }

    [Benchmark(Baseline = true)]
    public void OneThread() => Run(NotLending.Value);

    [Benchmark]
    public void WithIdleCores() => Run(Lending.Value);

    private static MdxEngine NewEngine(HelpPolicy help) =>
        new([LargeSales.Cube], new MdxEngineOptions { Tier = ExecutionTier.Compile, Help = help });

    private void Run(MdxEngine engine)
    {
        if (clients == 1)
        {
            engine.Execute(mdx);
            return;
        }

        Thread[] threads = [.. Enumerable.Range(0, clients).Select(_ => new Thread(() =>
        {
            for (int done = 0; done < QueriesPerClient; done++)
            {
                engine.Execute(mdx);
            }
        }))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());
    }
}
