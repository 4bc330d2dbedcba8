using BenchmarkDotNet.Attributes;
using MdxCompiler.Benchmarks.Data;
using MdxCompiler.Binding;
using MdxCompiler.CodeGen;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Optimization;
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

    private static readonly Pipeline Passes = new(PassConditions.Optimizing | PassConditions.Tiered);

    private Cube cube;
    private MdxEngine engine;
    private MdxEngine interpreting;
    private QuerySyntax syntax;
    private BoundQuery bound;
    private IrProgram common;
    private string source;

    private static QueryBudget Budget =>
        new(Limits with { Timeout = Timeout.InfiniteTimeSpan }, CancellationToken.None);

    [GlobalSetup]
    public void Setup()
    {
        var data = new SalesData(1_000_000, 2_000, 10_000);
        cube = data.BuildCube();
        engine = new MdxEngine([cube], new MdxEngineOptions { Tier = ExecutionTier.Compile });
        interpreting = new MdxEngine([cube], new MdxEngineOptions { Tier = ExecutionTier.Interpret });
        syntax = (QuerySyntax)Parse();
        bound = (BoundQuery)Bind();
        common = (IrProgram)LowerAndOptimize();
        source = Emit();

        Func<int, int> cell =
            row => (data.Product[row] / SalesData.ProductsPerBrand * SalesData.Months) + data.Month[row];
        double[] sales = SalesData.Totals(data.SalesCents, 7_200, cell);
        double[] cost = SalesData.Totals(data.CostCents, 7_200, cell);
        Answers.RequireSame([.. sales.Zip(cost, (s, c) => (s - c) / s)], Answers.NumbersOf(WarmRun()));
    }

    [Benchmark]
    public object Parse() => QueryParser.Parse(new SourceText(Query), engine.Options.Limits, new DiagnosticBag());

    [Benchmark]
    public object Bind() =>
        QueryBinder.Bind(
            session => QueryBinder.BindQuery(session, syntax, new SourceText(Query)),
            engine.Snapshot.GetCube("Sales"),
            engine.Compiler.Functions,
            Budget);

    [Benchmark]
    public object LowerAndOptimize() => Passes.RunCommon(QueryLowerer.Lower(bound), Budget);

    [Benchmark]
    public object FinishForInterpreter() => Passes.FinishForInterpreter(common, Budget);

    [Benchmark]
    public string Emit() => UnitEmitter.Emit(Passes.FinishForCompiler(common, Budget)).Source;

    [Benchmark]
    public object Roslyn() => RoslynCompiler.Compile(source, Budget);

    [Benchmark]
    public object Scan() => Cuboids.Scan(cube, "Sales", "Month", "Brand");

    /// <summary>An interpreted run with two scans, in an engine with empty caches.</summary>
    [Benchmark]
    public CellSet FirstRun() => new MdxEngine([cube]).Execute(Query);

    [Benchmark]
    public CellSet WarmInterpretedRun() => interpreting.Execute(Query);

    [Benchmark]
    public CellSet WarmRun() => engine.Execute(Query);
}
