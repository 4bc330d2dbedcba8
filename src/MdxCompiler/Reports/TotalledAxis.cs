using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>An axis of a report's result followed by its totals: one, or one for each measure if the measures are on it.</summary>
internal sealed class TotalledAxis(ReportSession session, CellSetAxis body, TupleSet totals)
{
    private readonly Dictionary<string, int> positions = PositionsIn(body.Tuples);
    private int[][]? containers;

    public int BodyCount => body.Count;

    public int Count => body.Count + totals.Count;

    public ReadOnlySpan<Member> this[int position] => position < body.Count ? body.Tuples[position] : totals[position - body.Count];

    /// <summary>Defines a total member for each hierarchy of an axis, and gives the set of total tuples; null if only measures are there.</summary>
    public static string? DefineTotals(ReportSession session, ImmutableArray<BoundSelection> selections) => selections.All(selection => selection.IsMeasures)
        ? null
        : ReportMdx.Crossjoin([.. selections.Select(selection => selection.IsMeasures ? $"Distinct({selection.Set})" : ReportMdx.SetOf([DefineTotal(session, selection)]))]);

    public CellSetAxis ToAxis() => totals.Count == 0 ? body : new(new TupleSet([.. body.Tuples.Members, .. totals.Members], 0, Count, totals.Arity), body.Members);

    /// <summary>For each position of the body, where another query has the same tuple, or -1 if its NON EMPTY dropped it.</summary>
    public int[] Match(CellSetAxis other)
    {
        Dictionary<string, int> theirs = PositionsIn(other.Tuples);
        return [.. Enumerable.Range(0, body.Count).Select(position => theirs.GetValueOrDefault(KeyOf(body.Tuples[position]), -1))];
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

            sum = value.Number is double number ? Runtime.Arithmetic.Add(sum, new Number(number)) : sum;
        }

        return CellValue.Of(sum);
    }

    // The total leaves expanded members alone, since what they open to is inside them. The named set is evaluated
    // once, as the axis is, and spares listing a large level member by member.
    private static string DefineTotal(ReportSession session, BoundSelection selection)
    {
        BoundReport report = session.Report;
        ImmutableArray<Member> shown = session.MembersOf(selection);
        ImmutableArray<Member> counted = new Coverage(session, shown).Disjoint();
        (Member[] dropped, Member[] added) = ([.. shown.Except(counted)], [.. counted.Except(shown)]);
        string members = dropped.Length == 0 ? $"Distinct({selection.Set})"
            : dropped.Length + added.Length < counted.Length ? $"Union(Except({selection.Set}, {Listed(dropped)}), {Listed(added)})"
            : Listed(counted);
        (string total, string set) = (report.UnusedMember(selection.Hierarchy, BoundReport.TotalName), report.UnusedSet($"Totalled {selection.Hierarchy.Name}"));
        session.Define($"SET {set} AS {members}");
        session.Define(ReportMdx.DefineAggregate(total, set));
        return total;

        string Listed(IEnumerable<Member> some) => ReportMdx.SetOf(some.Select(report.Members.UniqueNameOf));
    }

    private static string KeyOf(ReadOnlySpan<Member> tuple) => new(System.Runtime.InteropServices.MemoryMarshal.Cast<Member, char>(tuple));

    private static Dictionary<string, int> PositionsIn(TupleSet tuples)
    {
        Dictionary<string, int> found = [];
        for (int position = 0; position < tuples.Count; position++)
        {
            found.TryAdd(KeyOf(tuples[position]), position);
        }

        return found;
    }

    private int[][] FindContainers()
    {
        Coverage[] coverages = [.. Enumerable.Range(0, body.Tuples.Arity).Select(place =>
            new Coverage(session, [.. Enumerable.Range(0, body.Count).Select(position => this[position][place]).Distinct()]))];
        return [.. Enumerable.Range(0, body.Count).Select(position =>
        {
            session.Budget.Check();
            IEnumerable<Member[]> candidates = [[]];
            foreach ((Member member, Coverage coverage) in this[position].ToArray().Zip(coverages))
            {
                candidates = candidates.SelectMany(_ => coverage.Containers(member).Prepend(member), (start, next) => (Member[])[.. start, next]);
            }

            return candidates.Select(tuple => positions.GetValueOrDefault(KeyOf(tuple), position)).Where(outer => outer != position).ToArray();
        })];
    }
}
