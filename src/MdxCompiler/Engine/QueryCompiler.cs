using MdxCompiler.Binding;
using MdxCompiler.CodeGen;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Linting;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Optimization;
using MdxCompiler.Runtime;
using MdxCompiler.Storage;
using MdxCompiler.Syntax;

namespace MdxCompiler.Engine;

/// <summary>The way from text to plan: parse, bind, lower, and run the passes that both tiers need.</summary>
internal sealed class QueryCompiler(MdxEngineOptions options, Func<FunctionTable> functions)
{
    // Parsing cannot be interrupted, so a longer text goes to another thread, for which the caller can stop waiting.
    private const int MaxLengthOnCallersThread = 16 * 1024;

    public FunctionTable Functions => functions();

    public UnitCompiler Units { get; } = new(options.Limits);

    public BackgroundCompiler Background { get; } = new();

    public BoundQuery BindQuery(EngineSnapshot snapshot, string mdx, QueryBudget budget)
    {
        var source = new SourceText(mdx);
        var diagnostics = new DiagnosticBag();
        QuerySyntax syntax = QueryParser.Parse(source, options.Limits, diagnostics);
        diagnostics.ThrowIfErrors();
        CubeScope cube = snapshot.FindCube(syntax.Cube.Text)
            ?? throw new MdxException(
                [new Diagnostic(snapshot.CubeNotFound(syntax.Cube.Text), source, syntax.Cube.Span)]);
        return Bind(session => QueryBinder.BindQuery(session, syntax, source), diagnostics, cube, budget);
    }

    public BoundQuery BindFormula(
        CubeScope cube, string formula, IReadOnlyList<Hierarchy> hierarchies, QueryBudget budget)
    {
        var source = new SourceText(formula);
        var diagnostics = new DiagnosticBag();
        ExpressionSyntax syntax = ExpressionParser.Parse(source, options.Limits, diagnostics);
        diagnostics.ThrowIfErrors();
        return Bind(
            session => QueryBinder.BindFormula(session, syntax, source, hierarchies), diagnostics, cube, budget);
    }

    /// <summary>Binds and lowers, on a stack that is deep enough for any expression within the limits.</summary>
    public QueryPlan Plan(Func<QueryBudget, BoundQuery> bind, int textLength, QueryBudget budget)
    {
        return textLength <= MaxLengthOnCallersThread
            ? DeepStack.RunIfNeeded(MakePlan, budget)
            : DeepStack.Run(MakePlan, budget);

        QueryPlan MakePlan() => PlanHere(bind, textLength, budget);
    }

    public QueryExplanation Explain(Func<BoundQuery> bind, QueryBudget budget) => DeepStack.Run(() =>
    {
        BoundQuery query = bind();
        List<KeyValuePair<string, IrProgram>> stages = [];
        var pipeline = new Pipeline(ConditionsFor(query), (pass, program) => stages.Add(new(pass, program)));
        IrProgram final = pipeline.FinishForCompiler(pipeline.RunCommon(QueryLowerer.Lower(query), budget), budget);
        return new QueryExplanation(IrPrinter.Print(final), UnitEmitter.Emit(final).Source, stages);
    });

    // Only a database is asked for several measures at once.
    private static HashSet<Member> NamedMeasures(IrProgram program, CubeFacts facts)
    {
        HashSet<Member> measures = [];
        foreach (IrMethod method in facts.Sources.Any(source => source is IRemoteSource) ? program.Methods : [])
        {
            method.Body.ForEach(node => measures.UnionWith(RemoteCuboids.StoredMeasuresIn(MembersNamedBy(node))));
        }

        return measures;

        static TupleSet MembersNamedBy(IrNode node) => node switch
        {
            IrRead { Site.Measure: Member measure } => new TupleSet([measure]),
            IrConstant { Value: Member member } => new TupleSet([member]),
            IrConstant { Value: MemberTuple tuple } => tuple.AsSet,
            IrConstant { Value: TupleSet set } => set,
            _ => TupleSet.Empty,
        };
    }

    // A host's formula is compiled before it ever runs, so it has no use for a switch.
    private PassConditions ConditionsFor(BoundQuery query) =>
        (options.Optimizes ? PassConditions.Optimizing : PassConditions.None)
        | (options.Tier == ExecutionTier.Auto && query.HostShape is null ? PassConditions.Tiered : PassConditions.None);

    private QueryPlan PlanHere(Func<QueryBudget, BoundQuery> bind, int textLength, QueryBudget budget)
    {
        BoundQuery query = bind(budget);
        var warnings = new PlanWarnings(Linter.Check(query), query.Session.Parameters.SettableNames);
        var pipeline = new Pipeline(
            ConditionsFor(query), options.ValidatesIr ? (pass, ir) => IrValidator.Validate(ir, pass) : null);
        IrProgram ir = pipeline.RunCommon(QueryLowerer.Lower(query), budget);
        var code = new QueryCode(ir, pipeline, this, options, budget);
        CubeFacts facts = query.Session.Cube.Cube.Facts;
        var program = new QueryProgram
        {
            Facts = facts,
            Members = query.Session.Members,
            CreateUnit = code.CreateUnit,
            GetLocatingCode = new LocatingCodeCache(bind, ConditionsFor(query)).Get,
            NamedMeasures = NamedMeasures(ir, facts),
            Survey = QuerySurveyor.Survey(ir),
            Layout = ir.Layout,
        };
        return new QueryPlan(program, code, warnings, textLength, ir.Size);
    }

    private BoundQuery Bind(
        Func<BindingSession, BoundQuery> bind, DiagnosticBag parsing, CubeScope cube, QueryBudget budget)
    {
        BoundQuery query = QueryBinder.Bind(bind, cube, Functions, budget);
        query.Session.Diagnostics.ThrowIfErrors();
        query.Session.Diagnostics.AddAll(parsing);
        return query;
    }
}
