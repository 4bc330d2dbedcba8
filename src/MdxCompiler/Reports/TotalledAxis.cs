using System.Runtime.InteropServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Reports;

/// <summary>An axis of a report's result followed by its totals: one, or one for each measure if the measures are on it.</summary>
internal sealed class TotalledAxis(ReportSession session, CellSetAxis body, CellSetAxis? totals)
{
    // A set expression may come upon the total member itself, as AllMembers does, so its result is listed instead where that is cheap.
    private const int MaxListedMembers = 5_000;

    private int[][]? containers;

    public int BodyCount => body.Count;

    public int Count => body.Count + (totals?.Count ?? 0);

    public ReadOnlySpan<Member> this[int position] => position < body.Count ? body.Tuples[position] : totals!.Tuples[position - body.Count];

    /// <summary>Defines a total member for each hierarchy of an axis, and gives the set of total tuples; null if only measures are there.</summary>
    public static string? DefineTotals(ReportSession session, ImmutableArray<BoundSelection> selections) => selections.All(selection => selection.IsMeasures)
        ? null
        : ReportMdx.Crossjoin([.. selections.Select(selection => selection.IsMeasures ? $"Distinct({selection.Set})" : ReportMdx.SetOf([DefineTotal(session, selection)]))]);

    public CellSetAxis ToAxis()
    {
        if (totals is null)
        {
            return body;
        }

        var members = new MemberDirectory(body.Members);
        Dictionary<Member, Member> copies = totals.Tuples.Members.ToArray().Distinct()
            .ToDictionary(member => member, member => member.IsMeasure ? member : members.Add(totals.Members[member]));
        Member[] all = [.. body.Tuples.Members, .. totals.Tuples.Members.ToArray().Select(member => copies[member])];
        return new CellSetAxis(new TupleSet(all, 0, Count, body.Tuples.Arity), members);
    }

    /// <summary>For each position of the body, where another query has the same tuple, or -1 if its NON EMPTY dropped it.</summary>
    public int[] Match(CellSetAxis other)
    {
        Dictionary<string, int> theirs = PositionsIn(other);
        return [.. Enumerable.Range(0, body.Count).Select(position => theirs.GetValueOrDefault(KeyAt(body, position), -1))];
    }

    /// <summary>The plain sum for one total. A position inside another counts only where that one has no value.</summary>
    public CellValue Sum(int total, Func<int, CellValue> valueAt)
    {
        containers ??= FindContainers();
        int measureAt = Array.FindIndex(this[total].ToArray(), member => member.IsMeasure);
        Number sum = Number.Empty;
        for (int position = 0; position < body.Count; position++)
        {
            session.Budget.Check();
            if ((measureAt >= 0 && this[position][measureAt] != this[total][measureAt]) || containers[position].Any(outer => !valueAt(outer).IsEmpty))
            {
                continue;
            }

            CellValue value = valueAt(position);
            if (value.Kind == CellValueKind.Error)
            {
                return value;
            }

            sum = value.Number is double number ? Arithmetic.Add(sum, new Number(number)) : sum;
        }

        return CellValue.Of(sum);
    }

    // The total leaves expanded members alone, since what they open to is inside them.
    private static string DefineTotal(ReportSession session, BoundSelection selection)
    {
        BoundReport report = session.Report;
        ImmutableArray<Member> shown = session.MembersOf(selection);
        ImmutableArray<Member> counted = new Coverage(session, shown).Disjoint();
        (Member[] dropped, Member[] added) = ([.. shown.Except(counted)], [.. counted.Except(shown)]);
        string members = dropped.Length + added.Length >= counted.Length || (!selection.IsConstant && counted.Length <= MaxListedMembers) ? Listed(counted)
            : dropped.Length == 0 ? $"Distinct({selection.Set})"
            : $"Union(Except({selection.Set}, {Listed(dropped)}), {Listed(added)})";

        // Evaluated once, as the axis is, and not again in the context of each cell.
        (string total, string set) = (report.UnusedMember(selection.Hierarchy, BoundReport.TotalName), report.UnusedSet($"Totalled {selection.Hierarchy.Name}"));
        session.Define($"SET {set} AS {members}");
        session.Define(ReportMdx.DefineAggregate(total, set));
        return total;

        string Listed(IEnumerable<Member> some) => ReportMdx.SetOf(some.Select(report.Members.UniqueNameOf));
    }

    private static string KeyOf(ReadOnlySpan<Member> tuple) => new(MemoryMarshal.Cast<Member, char>(tuple));

    // Members that a query makes while it runs are numbered differently in each query.
    private static string KeyAt(CellSetAxis axis, int position) =>
        KeyOf(Array.ConvertAll(axis.Tuples[position].ToArray(), member => ReportSession.StandsFor(axis, member) ?? member));

    private static Dictionary<string, int> PositionsIn(CellSetAxis axis)
    {
        Dictionary<string, int> found = [];
        for (int position = 0; position < axis.Count; position++)
        {
            found.TryAdd(KeyAt(axis, position), position);
        }

        return found;
    }

    private int[][] FindContainers()
    {
        Dictionary<string, int> positions = PositionsIn(body);
        Coverage[] coverages = [.. Enumerable.Range(0, body.Tuples.Arity).Select(place =>
            new Coverage(session, [.. Enumerable.Range(0, body.Count).Select(position => Stored(this[position][place])).Distinct()]))];
        return [.. Enumerable.Range(0, body.Count).Select(position =>
        {
            session.Budget.Check();
            IEnumerable<Member[]> candidates = [[]];
            foreach ((Member member, Coverage coverage) in this[position].ToArray().Select(Stored).Zip(coverages))
            {
                candidates = candidates.SelectMany(_ => coverage.Containers(member).Prepend(member), (start, next) => (Member[])[.. start, next]);
            }

            return candidates.Select(tuple => positions.GetValueOrDefault(KeyOf(tuple), position)).Where(outer => outer != position).ToArray();
        })];

        Member Stored(Member member) => ReportSession.StandsFor(body, member) ?? member;
    }
}
