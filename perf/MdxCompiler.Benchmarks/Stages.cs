using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;
using MdxCompiler.Binding;
using MdxCompiler.CodeGen;
using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Benchmarks;

/// <summary>Each stage of the pipeline alone, for one report of 7,200 cells over a million facts.</summary>
public class Stages
{
    private const string Query = """
        WITH MEMBER [Measures].[Margin] AS IIf([Measures].[Sales] > 0, ([Measures].[Sales] - [Measures].[Cost]) / [Measures].[Sales], NULL)
        SELECT [Time].[Month].Members ON COLUMNS, [Product].[Brand].Members ON ROWS FROM [Sales] WHERE [Measures].[Margin]
        """;

    private static readonly MdxLimits Limits = new();

    private Cube cube;
    private MdxEngine engine;
    private QuerySyntax syntax;
    private BoundQuery bound;
    private string source;

    private static QueryBudget Budget => new(Limits with { Timeout = Timeout.InfiniteTimeSpan }, CancellationToken.None);

    [GlobalSetup]
    public void Setup()
    {
        var data = new SalesData(1_000_000, 2_000, 10_000);
        cube = data.BuildCube();
        engine = new MdxEngine([cube]);
        syntax = (QuerySyntax)Parse();
        bound = (BoundQuery)Bind();
        source = LowerAndEmit();

        Func<int, int> cell = row => (data.Product[row] / SalesData.ProductsPerBrand * SalesData.Months) + data.Month[row];
        (double[] sales, double[] cost) = (SalesData.Totals(data.SalesCents, 7_200, cell), SalesData.Totals(data.CostCents, 7_200, cell));
        Answers.RequireSame([.. sales.Zip(cost, (s, c) => (s - c) / s)], Answers.NumbersOf(WarmRun()));
    }

    [Benchmark]
    public object Parse() => QueryParser.Parse(new SourceText(Query), engine.Options.Limits, new DiagnosticBag());

    [Benchmark]
    public object Bind() =>
        QueryBinder.Bind(
            session => QueryBinder.BindQuery(session, syntax, new SourceText(Query)), engine.Snapshot.GetCube("Sales"), engine.Compiler.Functions, Budget);

    [Benchmark]
    public string LowerAndEmit() => engine.Compiler.Emit(bound).Unit.Source;

    [Benchmark]
    public object Roslyn() => RoslynCompiler.Compile(source, Budget);

    [Benchmark]
    public object Scan() => Cuboids.Scan(cube, "Sales", "Month", "Brand");

    /// <summary>All the stages, the JIT and two scans, in an engine with empty caches.</summary>
    [Benchmark]
    public CellSet FirstRun() => new MdxEngine([cube]).Execute(Query);

    [Benchmark]
    public CellSet WarmRun() => engine.Execute(Query);
}
