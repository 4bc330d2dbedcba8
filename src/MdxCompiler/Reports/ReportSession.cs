using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Editing;
using MdxCompiler.Engine;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Reports;

/// <summary>
/// One run of a report. Its queries share a snapshot and a deadline, and start with the same members, so a
/// <see cref="Member"/> means the same in all of them and in <see cref="BoundReport.Scope"/>.
/// </summary>
internal sealed class ReportSession
{
    private readonly MdxEngine engine;
    private readonly EngineSnapshot snapshot;
    private readonly QueryOptions options;
    private readonly MemberLayer layer;
    private readonly List<string> definitions;
    private readonly RunWarnings warnings = new();
    private readonly ReportDiagnostics diagnostics;
    private readonly Dictionary<Member, ImmutableArray<Member>?> parts = [];
    private readonly Dictionary<BoundSelection, ImmutableArray<Member>> selected = [];

    /// <exception cref="MdxException">The report is invalid.</exception>
    public ReportSession(
        MdxEngine engine, ReportDefinition report, QueryOptions options, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(report);
        this.engine = engine;
        snapshot = engine.Snapshot;
        this.options = options;
        Budget = engine.NewBudget(cancellationToken);
        CubeScope cube = report.IsComplete
            ? snapshot.GetCube(report.Cube)
            : throw new MdxException(ReportDefinition.Incomplete);
        layer = new MemberLayer(engine, cube, report.Members, checksBelow: false);

        // Were it just left out, the report would quietly show the member that has the name.
        if (Enumerable.Range(0, report.Members.Count)
            .SelectMany(layer.ErrorsOfAdded)
            .FirstOrDefault(NameRules.IsClash) is { } clash)
        {
            throw new MdxException([clash]);
        }

        Report = ReportBinder.Bind(engine, layer, report);
        definitions = [.. Report.ValidMembers.Select(ReportMdx.Define)];
        diagnostics = new ReportDiagnostics(Report.ValidMembers, options);
    }

    public BoundReport Report { get; set; }

    public QueryBudget Budget { get; }

    /// <summary>The members in the <c>WHERE</c> clause of the queries from now on.</summary>
    public List<(Hierarchy Hierarchy, string Member)> Slicer { get; } = [];

    /// <summary>
    /// The stored member that a visual total on an axis takes the place of; null for any other member.
    /// </summary>
    public static Member? StandsFor(CellSetAxis axis, Member member) =>
        member.IsCalculated && axis.Members[member].StandsFor is { IsNull: false } stored ? stored : null;

    /// <summary>Adds a member or set to the <c>WITH</c> clause of the queries from now on.</summary>
    public void Define(string definition) => definitions.Add(definition);

    public void Warn(Problem warning) => warnings.Add(warning);

    /// <summary>The cells with the warnings that arose outside their own query.</summary>
    public CellSet WithWarnings(CellSet cells) => warnings.Found.Count == 0
        ? cells
        : cells.WithWarnings(warnings.Found.Select(warning => new Diagnostic(warning)));

    public string Query(params IEnumerable<string> axes) => Query(axes, Slicer);

    public CellSet Run(string mdx) => diagnostics.Translate(engine.Run(snapshot, mdx, null, options, Budget), mdx);

    /// <summary>The dimension, hierarchy, level or member that a name stands for, the report's own included.</summary>
    public object Resolve(string? name) => engine.Resolve(Report.Scope, name ?? "");

    public T Resolve<T>(string? name, string what) =>
        Resolve(name) is T found ? found : throw new MdxException(Problems.WrongType(what, name!));

    /// <summary>
    /// The distinct members of a selection before any is expanded, within the slicer as it was when they were first
    /// asked for.
    /// </summary>
    public ImmutableArray<Member> MembersOf(BoundSelection selection) =>
        selected.TryGetValue(selection, out ImmutableArray<Member> known)
            ? known
            : selected[selection] = [.. (selection.NamesEveryMember
                ? selection.Named
                : Evaluate(selection.Set, selection.Hierarchy) ?? []).Distinct()];

    /// <summary>
    /// What a calculated member opens to; null if it is stored, or is neither an <c>Aggregate</c> of a set nor another
    /// member.
    /// </summary>
    public ImmutableArray<Member>? PartsOf(Member member)
    {
        if (member.IsMeasure || !Report.Scope.Definitions.ContainsKey(member))
        {
            return null;
        }

        if (!parts.TryGetValue(member, out ImmutableArray<Member>? found))
        {
            try
            {
                found =
                    Evaluate($"ChildrenSet({Report.Members.UniqueNameOf(member)})", Report.Members.HierarchyOf(member));
            }
            catch (EvaluationException)
            {
                // The member's own cells will show the failure; the rest of the report can do without its parts.
            }

            parts[member] = found = found?.Contains(member) == true ? null : found;
        }

        return found;
    }

    /// <summary>The member and everything that it opens to, through any number of <c>Aggregate</c> members.</summary>
    public List<Member> Unfold(Member member)
    {
        List<Member> found = [member];
        HashSet<Member> seen = [member];
        for (int index = 0; index < found.Count; index++)
        {
            found.AddRange((PartsOf(found[index]) ?? []).Where(seen.Add));
        }

        return found;
    }

    /// <summary>The members that are left when every <c>Aggregate</c> in this one is taken apart.</summary>
    public IEnumerable<Member> LeavesOf(Member member) => Unfold(member).Where(part => PartsOf(part) is null);

    /// <summary>Which of some members, without repeats, contain which others.</summary>
    public Coverage CoverageOf(ImmutableArray<Member> members) =>
        new(Report.Members, members, member => PartsOf(member) is null ? null : LeavesOf(member), Budget);

    /// <summary>What the formulas behind one measure are, and look at.</summary>
    public BoundReport BindAlone(Member measure) => ReportBinder.Bind(
        engine,
        layer,
        Report.Definition with { Columns = [new(Report.Members.UniqueNameOf(measure))], Rows = [], Pages = [] });

    private string Query(IEnumerable<string> axes, IEnumerable<(Hierarchy Hierarchy, string Member)> slicer)
    {
        string select =
            ReportMdx.Select(definitions, axes, Report.Scope.Cube.Name, [.. slicer.Select(entry => entry.Member)]);
        bool hasAggregates = Report.UsesCalculatedMembers || definitions.Count > Report.ValidMembers.Length;
        return hasAggregates ? $"{QueryBinder.AggregatesAsSets}\n{select}" : select;
    }

    // A visual total is left out: it holds only other members of the same set.
    private ImmutableArray<Member>? Evaluate(string set, Hierarchy hierarchy)
    {
        // A hierarchy cannot be on an axis and in the slicer, so Generate makes its member current instead.
        string within = Slicer.Find(entry => entry.Hierarchy == hierarchy).Member is { } page
            ? $"Generate({{{page}}}, {set}, ALL)"
            : set;
        CellSetAxis axis = Run(Query(["{}", within], Slicer.Where(entry => entry.Hierarchy != hierarchy))).Axes[1];
        Member[] members = axis.Tuples.Members.ToArray();
        return members.Length == axis.Count && members.All(member => member.Hierarchy == hierarchy.Ordinal)
            ? [.. members.Where(member => StandsFor(axis, member) is null)]
            : null;
    }
}
