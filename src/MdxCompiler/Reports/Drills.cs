using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>Each drill turns a report into another report.</summary>
internal sealed class Drills(ReportSession session)
{
    private BoundReport Report => session.Report;

    private ReportDefinition Definition => session.Report.Definition;

    public static bool HasChildren(ReportSession session, Member member) =>
        member.IsCalculated
            ? session.PartsOf(member) is not null
            : session.Report.Members.HierarchyOf(member).Tree.Children(member).Count > 0;

    public ReportDefinition Into(string name, string? level)
    {
        (Member member, BoundSelection selection) = OnAxis(name);
        RequireAllowed("into", [member], annotations => annotations.DisableDrillInto);
        if (member.IsMeasure != (level is not null))
        {
            throw Refusal(
                "into",
                member,
                member.IsMeasure ? "a measure needs a level to be split by" : "only a measure is split by a level");
        }

        if (member.IsMeasure)
        {
            Level by = NewLevel("into", member, level!, hierarchy => Report.SelectionOf(hierarchy) is not null);
            var split = new ReportSelection(by.UniqueName) { Splits = NameOf(member) };
            return Report.Rows.Contains(selection)
                ? Definition with { Rows = [.. Definition.Rows, split] }
                : Definition with { Columns = [.. Definition.Columns, split] };
        }

        return !HasChildren(session, member)
            ? throw Refusal(
                "into", member, member.IsCalculated ? "its formula is not an Aggregate of a set" : "it has no children")
            : selection.Expanded.Any(open => open.Member == member) ? Definition
            : Definition.Replace(
                selection.Source, selection.Source with { Expanded = [.. selection.Source.Expanded, NameOf(member)] });
    }

    public ReportDefinition Collapse(string name)
    {
        (Member member, BoundSelection selection) = OnAxis(name);
        ReportSelection[] splits =
            [.. Report.Axes.Where(other => other.Splits == member).Select(other => other.Source)];
        ReportDefinition whole = Definition with
        {
            Columns = [.. Definition.Columns.Except(splits)],
            Rows = [.. Definition.Rows.Except(splits)]
        };
        return whole.Replace(
            selection.Source,
            selection.Source with
            {
                Expanded = [.. selection.Expanded.Where(open => open.Member != member).Select(open => open.Entry)]
            });
    }

    public ReportDefinition Across(IEnumerable<string> names, string levelName)
    {
        Dictionary<Hierarchy, Member> cell = CellAt(names);
        Member[] context = [.. ContextOf(cell)];
        RequireAllowed("across", context, annotations => annotations.DisableDrillAcross);
        Level level = NewLevel("across", context.Cast<Member?>().FirstOrDefault(), levelName, Report.IsOnAxis);
        ReportDefinition narrowed = Report.Axes.Where(selection => cell.ContainsKey(selection.Hierarchy))
            .Aggregate(Definition, (report, selection) =>
                report.Replace(selection.Source, new ReportSelection(NameOf(cell[selection.Hierarchy]))));
        return narrowed with { Name = "", Rows = [.. narrowed.Rows, new ReportSelection(level.UniqueName)] };
    }

    public ReportDefinition Through(IEnumerable<string> names, string levelName)
    {
        Dictionary<Hierarchy, Member> cell = CellAt(names);
        Member measure = MeasureAt(cell);
        RequireAllowed("through", ContextOf(cell).Append(measure), annotations => annotations.DisableDrillThrough);
        Level level = session.Resolve<Level>(levelName, "a level");
        if (level.Hierarchy.Ordinal == 0)
        {
            throw Refusal("through", measure, "the detail level must be outside Measures");
        }

        PageFilters.Apply(session);

        // The report's own filters go first, since a set such as a top ten must be evaluated within those alone.
        IEnumerable<BoundSelection> filters =
            Report.Pages.Concat(Report.Axes.OrderBy(selection => cell.ContainsKey(selection.Hierarchy)));
        return new ReportDefinition
        {
            Cube = Definition.Cube,
            Members = Definition.Members,
            Columns = [new ReportSelection(NameOf(measure))],
            Rows = [new ReportSelection(Contributing(DetailMembers(cell, level), level, measure))],
            Pages = [.. filters.Where(selection => !selection.IsMeasures && selection.Hierarchy != level.Hierarchy)
                .Select(selection => cell.TryGetValue(selection.Hierarchy, out Member member)
                    ? new ReportSelection(NameOf(member))
                    : new ReportSelection(selection.Items))],
        };
    }

    private string DetailMembers(Dictionary<Hierarchy, Member> cell, Level level)
    {
        if (Report.SelectionOf(level.Hierarchy) is not { } selection)
        {
            return $"{level}.Members";
        }

        ImmutableArray<Member> roots = cell.TryGetValue(level.Hierarchy, out Member chosen)
            ? [chosen]
            : session.MembersOf(selection);
        foreach (Member leaf in roots.SelectMany(session.LeavesOf))
        {
            if (leaf.IsCalculated || Report.Members.LevelOf(leaf).Depth > level.Depth)
            {
                throw Refusal(
                    "through",
                    leaf,
                    leaf.IsCalculated
                        ? $"its formula does not say which members of {level} it holds"
                        : $"it is below {level}");
            }
        }

        return $"DescendantsSet({ReportMdx.SetOf(roots.Select(NameOf))}, {level})";
    }

    // A stored measure is empty without facts anyway. A formula that looks at members, as a count of open issues does,
    // mostly gives 0 and not empty for those that play no part.
    private string Contributing(string members, Level level, Member measure)
    {
        if (!measure.IsCalculated)
        {
            return members;
        }

        HierarchySet seen = session.BindAlone(measure).SeenByFormulas - HierarchySet.Measures;
        string candidates = Report.AnnotationsOf(measure).DrillThroughNonEmpty
            ? WithFacts(members, seen - HierarchySet.Of(level.Hierarchy.Ordinal))
            : members;

        // A text is no zero, and neither is a failure, which its own cell will show.
        return seen.IsEmpty
            ? candidates
            : $"Filter({candidates}, IsEmpty(CatchException(IIf({NameOf(measure)} = 0, 1, NULL))))";
    }

    // Measures may count facts on different dates, so any of them is evidence. Along a hierarchy that the formula looks
    // at, the facts may lie anywhere: an issue is open in a month in which nothing happened to it.
    private string WithFacts(string members, HierarchySet anywhere)
    {
        CubeSchema schema = Report.Members.Schema;
        IEnumerable<string> across = (anywhere | HierarchySet.Measures).Ordinals()
            .Select(ordinal => schema.Hierarchies[ordinal].Tree.Roots.Members.ToArray())
            .Select(roots => ReportMdx.SetOf(roots.Select(NameOf)));
        return $"NonEmpty({members}, {ReportMdx.Crossjoin(across)})";
    }

    private Member MeasureAt(Dictionary<Hierarchy, Member> cell)
    {
        Hierarchy measures = Report.Members.Schema.Measures;
        return cell.TryGetValue(measures, out Member measure) ? measure
            : Report.SelectionOf(measures) is not { } selection ? Report.DefaultOf(measures)
            : session.MembersOf(selection) is [var only] ? only
            : throw Refusal("through", null, "the report has several measures, and the cell names none");
    }

    // A total stands for its whole selection, as does a hierarchy that the cell leaves out.
    private Dictionary<Hierarchy, Member> CellAt(IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        Dictionary<Hierarchy, Member> cell = [];
        foreach (string name in names.Except(
            Report.Axes.Select(selection => Report.UnusedMember(selection.Hierarchy, BoundReport.TotalName))))
        {
            Member member = session.Resolve<Member>(name, "a member");
            Hierarchy hierarchy = Report.Members.HierarchyOf(member);

            // The default member of a hierarchy outside the report narrows nothing; it heads a report that has no
            // columns of its own.
            if (member != Report.DefaultOf(hierarchy) || Report.SelectionOf(hierarchy) is not null)
            {
                cell[hierarchy] = cell.ContainsKey(hierarchy)
                    ? throw new MdxException(Problems.RepeatedHierarchy(hierarchy.UniqueName))
                    : OnAxis(name).Member;
            }
        }

        return cell;
    }

    private IEnumerable<Member> ContextOf(Dictionary<Hierarchy, Member> cell) =>
        cell.Values.Concat(Report.Pages.SelectMany(page => page.Named));

    private (Member Member, BoundSelection Selection) OnAxis(string name)
    {
        Member member = session.Resolve<Member>(name, "a member");
        return (member, Report.Axes.FirstOrDefault(selection => selection.Hierarchy.Ordinal == member.Hierarchy)
            ?? throw Refusal("at", member, "its hierarchy is not on the rows or columns"));
    }

    private Level NewLevel(string action, Member? at, string name, Func<Hierarchy, bool> isTaken)
    {
        Level level = session.Resolve<Level>(name, "a level");
        return level.Hierarchy.Ordinal == 0 || isTaken(level.Hierarchy)
            ? throw Refusal(action, at, $"{level.Hierarchy} is in the report already")
            : level;
    }

    private void RequireAllowed(string action, IEnumerable<Member> members, Func<MemberAnnotations, bool> disables)
    {
        foreach (Member member in members.Where(member => disables(Report.AnnotationsOf(member))))
        {
            throw Refusal(action, member, "an annotation in its formula disables that");
        }
    }

    private string NameOf(Member member) => Report.Members.UniqueNameOf(member);

    private MdxException Refusal(string action, Member? member, string reason) =>
        new(Problems.CannotDrill(action, member is { } known ? NameOf(known) : "this cell", reason));
}
