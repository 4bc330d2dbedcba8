using System.Diagnostics;
using MdxCompiler.Binding;
using MdxCompiler.Caching;
using MdxCompiler.Diagnostics;
using MdxCompiler.Engine;
using MdxCompiler.Functions.Host;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using Microsoft.Extensions.ObjectPool;

namespace MdxCompiler;

/// <summary>Answers MDX over a set of cubes. Make one and share it: every member is thread-safe.</summary>
public sealed class MdxEngine
{
    private readonly Lock updating = new();
    private volatile EngineSnapshot snapshot;
    private Func<Cube, Cube> decorate = cube => cube;

    /// <summary>Makes an engine over some cubes.</summary>
    /// <exception cref="MdxException">
    /// Two cubes share a name, or a calculated member has no place in its cube.
    /// </exception>
    public MdxEngine(IEnumerable<Cube> cubes, MdxEngineOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(cubes);
        Options = options ?? new MdxEngineOptions();
        RuntimeOptions = new(Options.Limits, Options.Clock, Options.TimeZone, Options.Culture, Options.WorkUntilHot);
        Compiler = new QueryCompiler(Options, HostFunction.TableOf(Options.Functions));
        Cores = new IdleCores(Options.Help, () => Compiler.Background.Backlog > 0);
        ModelCubes = [.. cubes];
        snapshot = new EngineSnapshot(ModelCubes, Options.Limits);
        Telemetry.Register(this);
    }

    /// <summary>The options that the engine was made with.</summary>
    public MdxEngineOptions Options { get; }

    /// <summary>The cubes as they are now.</summary>
    public IReadOnlyList<Cube> Cubes => snapshot.Cubes;

    /// <summary>The cubes as the host gave them, without saved members.</summary>
    internal ImmutableArray<Cube> ModelCubes { get; private set; }

    /// <summary>
    /// Held while a snapshot is replaced. It is re-entrant, so an editor can hold it around its own checks and
    /// <see cref="Redecorate"/>.
    /// </summary>
    internal Lock Updating => updating;

    internal EngineSnapshot Snapshot => snapshot;

    internal RuntimeOptions RuntimeOptions { get; }

    internal QueryCompiler Compiler { get; }

    internal IdleCores Cores { get; }

    internal ObjectPool<Scratch> Scratches { get; } =
        new PerProcessorPool<Scratch>(new DefaultPooledObjectPolicy<Scratch>());

    /// <summary>
    /// Gets both tiers ready in the background. Call it before loading data, and the first query need not wait for
    /// that.
    /// </summary>
    public static Task WarmUpAsync() => Warming.Start();

    /// <inheritdoc cref="Execute(string, QueryOptions, CancellationToken)"/>
    public CellSet Execute(string mdx) => Execute(mdx, QueryOptions.Default);

    /// <inheritdoc cref="Execute(string, QueryOptions, CancellationToken)"/>
    public CellSet Execute(string mdx, CancellationToken cancellationToken) =>
        Execute(mdx, QueryOptions.Default, cancellationToken);

    /// <summary>
    /// Runs a SELECT statement. Its plan is cached by its text, and its code by its shape; its result never is.
    /// </summary>
    /// <exception cref="MdxException">
    /// The query is invalid, an axis failed, or a limit was reached. A failing cell does not throw.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public CellSet Execute(string mdx, QueryOptions options, CancellationToken cancellationToken = default) =>
        Run(mdx, null, options, cancellationToken);

    /// <summary>Checks and compiles a SELECT statement, to be run many times.</summary>
    /// <exception cref="MdxException">The query is invalid.</exception>
    public PreparedQuery Prepare(string mdx, CancellationToken cancellationToken = default) =>
        new(this, mdx, NewBudget(cancellationToken));

    /// <summary>Compiles one formula, to be evaluated at coordinates that the host passes.</summary>
    /// <param name="cube">The cube's name.</param>
    /// <param name="formula">An expression such as <c>[Measures].[Profit] / [Measures].[Store Sales]</c>.</param>
    /// <param name="hierarchies">
    /// The hierarchies of each coordinate's members, such as <c>[Time]</c>; all others are at their default member.
    /// </param>
    /// <exception cref="MdxException">The formula is invalid, or a name is unknown.</exception>
    public CompiledFormula Compile(string cube, string formula, params IEnumerable<string> hierarchies)
    {
        ArgumentNullException.ThrowIfNull(formula);
        EngineSnapshot current = snapshot;
        QueryBudget budget = NewBudget(CancellationToken.None);
        CubeScope scope = current.GetCube(cube);
        Hierarchy[] resolved = [.. hierarchies.Select(name => Resolve(scope, name) switch
        {
            Dimension { Hierarchies: [{ Ordinal: > 0 } first, ..] } => first,
            Hierarchy { Ordinal: > 0 } hierarchy => hierarchy,
            _ => throw new MdxException(Problems.WrongType("a hierarchy other than Measures", name)),
        })];
        if (resolved.GroupBy(hierarchy => hierarchy).FirstOrDefault(group => group.Count() > 1) is { } repeated)
        {
            throw new MdxException(Problems.RepeatedHierarchy(repeated.Key.UniqueName));
        }

        QueryPlan plan =
            Compiler.Plan(within => Compiler.BindFormula(scope, formula, resolved, within), formula.Length, budget);
        plan.Code.CompileNow(budget);
        return new CompiledFormula(this, current, scope, resolved, plan);
    }

    /// <summary>Shows what a SELECT statement compiles to, without running it.</summary>
    /// <exception cref="MdxException">The query is invalid.</exception>
    public QueryExplanation Explain(string mdx, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(mdx);
        QueryBudget budget = NewBudget(cancellationToken);
        return Compiler.Explain(() => Compiler.BindQuery(snapshot, mdx, budget), budget);
    }

    /// <summary>
    /// Lists visible members, stored ones first: the top ones of a hierarchy, all those of a level, or the children of
    /// a member.
    /// </summary>
    /// <param name="cube">The cube's name.</param>
    /// <param name="parent">The hierarchy, level or member, as MDX names it.</param>
    /// <exception cref="MdxException">A name is unknown.</exception>
    public IReadOnlyList<CubeMember> GetMembers(string cube, string parent)
    {
        CubeScope scope = snapshot.GetCube(cube);
        return MemberList.Under(scope.Members, Resolve(scope, parent));
    }

    /// <summary>
    /// Replaces all the cubes at once. Running queries finish on the old ones; if this throws, nothing has changed.
    /// </summary>
    /// <exception cref="MdxException">
    /// Two cubes share a name, or a calculated member has no place in its cube.
    /// </exception>
    public void Refresh(IEnumerable<Cube> cubes)
    {
        ArgumentNullException.ThrowIfNull(cubes);
        ImmutableArray<Cube> loaded = [.. cubes];
        lock (updating)
        {
            Publish(loaded, decorate);
        }
    }

    /// <summary>
    /// Swaps in the model's cubes as <paramref name="hook"/> decorates them, now and after every refresh; this is how
    /// saved members get in. Hooks run one at a time. If one throws, nothing has changed.
    /// </summary>
    internal void Redecorate(Func<Cube, Cube> hook)
    {
        lock (updating)
        {
            Publish(ModelCubes, hook);
        }
    }

    internal QueryBudget NewBudget(CancellationToken cancellationToken) => new(Options.Limits, cancellationToken);

    /// <summary>The dimension, hierarchy, level or member that a name in MDX stands for.</summary>
    internal object Resolve(CubeScope cube, string name)
    {
        SourceText source = new(name);
        DiagnosticBag diagnostics = new();
        NameResolver resolver = new(cube.Members);
        ExpressionSyntax syntax = DeepStack.Run(() => ExpressionParser.Parse(source, Options.Limits, diagnostics));
        diagnostics.ThrowIfErrors();
        ImmutableArray<NameSegment> segments =
            (syntax as NameSyntax)?.Segments ?? throw new MdxException(Problems.WrongType("a name", name));
        return resolver.Resolve(segments.AsSpan())
            ?? throw new MdxException(resolver.NotFound(segments, [], []).Problem);
    }

    internal QueryPlan PlanOf(EngineSnapshot current, string mdx, QueryBudget budget)
    {
        ArgumentNullException.ThrowIfNull(mdx);
        return current.Plans.Find(mdx) ?? AddPlan(current, mdx, budget);
    }

    internal CellSet Run(
        string mdx, PreparedQuery? prepared, QueryOptions options, CancellationToken cancellationToken) =>
        Run(snapshot, mdx, prepared, options, NewBudget(cancellationToken));

    internal CellSet Run(
        EngineSnapshot current, string mdx, PreparedQuery? prepared, QueryOptions options, QueryBudget budget)
    {
        ArgumentNullException.ThrowIfNull(options);
        long start = Stopwatch.GetTimestamp();
        using Activity? activity = Telemetry.Activities.StartActivity("mdx.query");
        try
        {
            budget.Check();
            QueryPlan plan = prepared?.PlanFor(current, budget) ?? PlanOf(current, mdx, budget);
            using var lease = new QueryLease(this, current, plan, options, budget);
            var cells = new CellSet(Evaluate(lease.Context), options.Culture ?? Options.Culture)
            {
                Warnings = plan.Warnings.Of(options, lease.Context.Warnings),
            };
            activity?.SetTag("mdx.cube", plan.Program.Members.Schema.Name).SetTag("mdx.cells", cells.CellCount);
            Telemetry.RecordQuery(start, activity, lease.Tier);
            return cells;
        }
        catch (Exception failure)
        {
            Telemetry.RecordFailedQuery(start, activity, failure);
            if (failure is OutOfMemoryException)
            {
                throw new MdxLimitException(Problems.OutOfMemory());
            }

            throw;
        }
    }

    // A failure that gets here is one of an axis or the slicer. Cells keep theirs.
    private static QueryResult Evaluate(EvaluationContext context)
    {
        try
        {
            return QueryRun.Run(context);
        }
        catch (EvaluationException failure)
        {
            throw new EvaluationException(LocateInAxes(context, failure), failure.InnerException);
        }
    }

    private static Diagnostic LocateInAxes(EvaluationContext context, EvaluationException failure)
    {
        QuerySettings settings = context.Settings;
        context.End();
        context.Begin(settings);
        return context.Failures.Locate(failure, () => QueryRun.Run(context));
    }

    private void Publish(ImmutableArray<Cube> cubes, Func<Cube, Cube> hook)
    {
        var next = new EngineSnapshot(cubes.Select(hook), Options.Limits, snapshot);
        ModelCubes = cubes;
        decorate = hook;
        snapshot = next;
    }

    private QueryPlan AddPlan(EngineSnapshot current, string mdx, QueryBudget budget) =>
        current.Plans.Add(
            mdx, () => Compiler.Plan(within => Compiler.BindQuery(current, mdx, within), mdx.Length, budget), budget);
}
