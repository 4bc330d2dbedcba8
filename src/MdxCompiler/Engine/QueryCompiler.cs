using MdxCompiler.Binding;
using MdxCompiler.Caching;
using MdxCompiler.CodeGen;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Engine;

/// <summary>The pipeline from text to plan: parse, bind, lower, optimise, emit, and compile unless that source has been compiled before.</summary>
internal sealed class QueryCompiler(MdxEngineOptions options, Func<FunctionTable> functions)
{
    private readonly BoundedCache<string, LoadedUnit> units = new(
        options.Limits.MaxCachedAssemblies, (_, unit) => QueryPlan.WeightOf(unit), Telemetry.CacheListener("assemblies"));

    public FunctionTable Functions => functions();

    public int CachedAssemblies => units.Count;

    public BoundQuery BindQuery(EngineSnapshot snapshot, string mdx, QueryBudget budget)
    {
        (SourceText source, DiagnosticBag diagnostics) = (new(mdx), new());
        QuerySyntax syntax = QueryParser.Parse(source, options.Limits, diagnostics);
        diagnostics.ThrowIfErrors();
        CubeScope cube = snapshot.FindCube(syntax.Cube.Text)
            ?? throw new MdxException([new Diagnostic(snapshot.CubeNotFound(syntax.Cube.Text), source, syntax.Cube.Span)]);
        return Bind(session => QueryBinder.BindQuery(session, syntax, source), cube, budget);
    }

    public BoundQuery BindFormula(CubeScope cube, string formula, IReadOnlyList<Hierarchy> hierarchies, QueryBudget budget)
    {
        (SourceText source, DiagnosticBag diagnostics) = (new(formula), new());
        ExpressionSyntax syntax = ExpressionParser.Parse(source, options.Limits, diagnostics);
        diagnostics.ThrowIfErrors();
        return Bind(session => QueryBinder.BindFormula(session, syntax, source, hierarchies), cube, budget);
    }

    public (IrProgram Program, EmittedUnit Unit) Emit(BoundQuery query)
    {
        IrProgram program = QueryLowerer.Lower(query, options.Optimizes);
        return (program, UnitEmitter.Emit(program, reusesValues: Optimizer.Run(program, options.Optimizes)));
    }

    /// <summary>Binds and compiles, on a stack that is deep enough for any expression within the limits.</summary>
    public QueryPlan Plan(Func<BoundQuery> bind, int textLength, QueryBudget budget) => DeepStack.Run(() => Compile(bind(), textLength, budget), budget);

    public QueryExplanation Explain(Func<BoundQuery> bind) => DeepStack.Run(() =>
    {
        BoundQuery query = bind();
        (IrProgram program, EmittedUnit unit) = Emit(query);
        return new QueryExplanation(new IrPrinter(query.Session.Members).Print(program), unit.Source);
    });

    private QueryPlan Compile(BoundQuery query, int textLength, QueryBudget budget)
    {
        (IrProgram ir, EmittedUnit emitted) = Emit(query);
        LoadedUnit unit = units.GetOrAdd(emitted.Source, () => Telemetry.MeasureCompilation(() => RoslynCompiler.Compile(emitted.Source, budget)), budget);
        var program = new QueryProgram
        {
            Facts = query.Session.Cube.Cube.Facts,
            Members = query.Session.Members,
            CreateUnit = unit.Factory,
            Slots = emitted.Slots,
            Layout = ir.Layout,
        };
        return new QueryPlan(program, unit, textLength);
    }

    private BoundQuery Bind(Func<BindingSession, BoundQuery> bind, CubeScope cube, QueryBudget budget)
    {
        BoundQuery query = QueryBinder.Bind(bind, cube, Functions, budget);
        query.Session.Diagnostics.ThrowIfErrors();
        return query;
    }
}
