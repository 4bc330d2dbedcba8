using System.Runtime.InteropServices;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Reports;

/// <summary>
/// An axis of a report's result followed by its totals: one, or one for each measure if the measures are on it.
/// </summary>
internal sealed class TotalledAxis(ReportSession session, CellSetAxis body, CellSetAxis? totals)
{
    private int[][]? containers;

    private HashSet<Member> LeftOut => field ??=
    [
        .. session.Report.Axes
            .Where(selection => !selection.IsMeasures)
            .Where(selection => body.Tuples[0].ToArray().Any(member => member.Hierarchy == selection.Hierarchy.Ordinal))
            .SelectMany(selection => TotalMembers.LeftOut(session, selection))
    ];

    public int BodyCount => body.Count;

    public int Count => body.Count + (totals?.Count ?? 0);

    public ReadOnlySpan<Member> this[int position] =>
        position < body.Count ? body.Tuples[position] : totals!.Tuples[position - body.Count];

    public CellSetAxis ToAxis()
    {
        if (totals is null)
        {
            return body;
        }

        var members = new MemberDirectory(body.Members);
        Dictionary<Member, Member> copies = totals.Tuples.Members.ToArray().Distinct()
            .ToDictionary(member => member, member => member.IsMeasure ? member : members.Add(TotalFor(member)));
        Member[] all = [.. body.Tuples.Members, .. totals.Tuples.Members.ToArray().Select(member => copies[member])];
        return new CellSetAxis(new TupleSet(all, 0, Count, body.Tuples.Arity), members);
    }

    /// <summary>
    /// For each position of the body, where another query has the same tuple, or -1 if its NON EMPTY dropped it.
    /// </summary>
    public int[] Match(CellSetAxis other)
    {
        Dictionary<string, int> theirs = PositionsIn(other);
        return [.. Enumerable.Range(0, body.Count)
            .Select(position => theirs.GetValueOrDefault(KeyAt(body, position), -1))];
    }

    /// <summary>
    /// The plain sum for one total. A position inside another counts only where that one has no value.
    /// </summary>
    public CellValue Sum(int total, Func<int, CellValue> valueAt)
    {
        containers ??= FindContainers();
        int measureAt = Array.FindIndex(this[total].ToArray(), member => member.IsMeasure);
        Number sum = Number.Empty;
        for (int position = 0; position < body.Count; position++)
        {
            session.Budget.Check();
            if ((measureAt >= 0 && this[position][measureAt] != this[total][measureAt])
                || IsLeftOut(position)
                || containers[position].Any(outer => !IsLeftOut(outer) && !valueAt(outer).IsEmpty))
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

    private static string KeyOf(ReadOnlySpan<Member> tuple) => new(MemoryMarshal.Cast<Member, char>(tuple));

    // Members that a query makes while it runs are numbered differently in each query.
    private static string KeyAt(CellSetAxis axis, int position) =>
        KeyOf(
            Array.ConvertAll(axis.Tuples[position].ToArray(), member =>
                ReportSession.StandsFor(axis, member) ?? member));

    private static Dictionary<string, int> PositionsIn(CellSetAxis axis)
    {
        Dictionary<string, int> found = [];
        for (int position = 0; position < axis.Count; position++)
        {
            found.TryAdd(KeyAt(axis, position), position);
        }

        return found;
    }

    private bool IsLeftOut(int position) => LeftOut.Count > 0 && this[position].ToArray().Any(LeftOut.Contains);

    // The total of one member is evaluated at that member, but is headed like any other.
    private CalculatedMember TotalFor(Member evaluated)
    {
        Hierarchy hierarchy = body.Members.HierarchyOf(evaluated);
        string name = session.Report.UnusedName(hierarchy, BoundReport.TotalName);
        return new CalculatedMember(name, hierarchy.Levels[0], hierarchy.NullMember);
    }

    private int[][] FindContainers()
    {
        Dictionary<string, int> positions = PositionsIn(body);
        Coverage[] coverages = [.. Enumerable.Range(0, body.Tuples.Arity).Select(place =>
            session.CoverageOf(
                [.. Enumerable.Range(0, body.Count).Select(position => Stored(this[position][place])).Distinct()]))];
        return [.. Enumerable.Range(0, body.Count).Select(position =>
        {
            session.Budget.Check();
            IEnumerable<Member[]> candidates = [[]];
            foreach ((Member member, Coverage coverage) in this[position].ToArray().Select(Stored).Zip(coverages))
            {
                candidates = candidates.SelectMany(_ => coverage.Containers(member).Prepend(member), (start, next) =>
                    (Member[])[.. start, next]);
            }

            return candidates.Select(tuple => positions.GetValueOrDefault(KeyOf(tuple), position))
                .Where(outer => outer != position)
                .ToArray();
        })];

        Member Stored(Member member) => ReportSession.StandsFor(body, member) ?? member;
    }
}
