using MdxCompiler.Catalog;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>
/// Writes a report's MDX. What comes from the user is a quoted name, a quoted text, or an expression that has parsed on
/// its own.
/// </summary>
internal static class ReportMdx
{
    // Below any member that a user is likely to write, so that ratios and differences are worked out from the
    // aggregated parts.
    private const int AggregateSolveOrder = -1000;

    public static string SetOf(IEnumerable<string> items) => $"{{{string.Join(", ", items)}}}";

    public static string Text(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    // The line break ends a trailing comment, and the parentheses keep a lone 'text' from being read as a quoted
    // formula.
    public static string Define(MemberFormula member) =>
        $"MEMBER {member.UniqueName} AS (\n{member.Formula}\n)"
        + (string.IsNullOrEmpty(member.Format) ? "" : $", FORMAT_STRING = {Text(member.Format)}");

    public static string DefineAggregate(string member, string set, int delay = 0) =>
        DefineLast(member, $"Aggregate({set})", delay);

    /// <summary>Defines a member that is evaluated after the user's, and after those of a lesser delay.</summary>
    public static string DefineLast(string member, string formula, int delay) =>
        FormattableString.Invariant($"MEMBER {member} AS {formula}, SOLVE_ORDER = {AggregateSolveOrder - delay}");

    public static string Select(
        IReadOnlyList<string> definitions, IEnumerable<string> axes, string cube, IReadOnlyList<string> slicer)
    {
        string with = definitions.Count == 0 ? "" : $"WITH\n{string.Join('\n', definitions)}\n";
        string where = slicer.Count == 0 ? "" : $"\nWHERE ({string.Join(", ", slicer)})";
        string placed = string.Join(",\n", axes.Zip(["COLUMNS", "ROWS"], (set, axis) => $"  {set} ON {axis}"));
        return $"{with}SELECT\n{placed}\nFROM {MdxName.Quote(cube)}{where}";
    }

    public static string Crossjoin(IEnumerable<string> sets, string function = "Crossjoin") =>
        sets.Aggregate((outer, inner) => $"{function}({outer}, {inner})");

    public static string Axis(
        ReportSession session, ImmutableArray<BoundSelection> selections, bool showsEmpty, bool needsFacts)
    {
        string join = needsFacts && selections.Count(selection => !selection.IsMeasures) > 1
            ? "NonEmptyCrossJoin"
            : "Crossjoin";
        string set = Crossjoin(selections.Select(selection => Expand(session, selection)), join);
        foreach (BoundSelection split in selections.Where(selection => selection.Splits is not null))
        {
            string measure = session.Report.Members.UniqueNameOf(split.Splits!.Value);
            set =
                $"Filter({set}, {split.Hierarchy}.CurrentMember IS {split.Hierarchy}.DefaultMember OR "
                + $"[Measures].CurrentMember IS {measure})";
        }

        return showsEmpty ? set : $"NON EMPTY {set}";
    }

    // An Aggregate can hold other Aggregates, so the outer ones are opened first. Each lists all of its members, also
    // those that are shown elsewhere.
    private static string Expand(ReportSession session, BoundSelection selection)
    {
        (Member Member, string Entry, string Name)[] expanded =
            [.. selection.Expanded.Where(open => !session.Report.AnnotationsOf(open.Member).DisableDrillInto)];
        string[] stored = [.. expanded.Where(open => !open.Member.IsCalculated).Select(open => open.Name)];
        string set = stored.Length > 0 || selection.Items.Length > 1 ? Drilled(selection.Set) : selection.Set;
        string current = $"{selection.Hierarchy}.CurrentMember";
        foreach ((_, _, string name) in expanded.Where(open => session.PartsOf(open.Member) is not null)
            .DistinctBy(open => open.Member)
            .OrderByDescending(open => session.Unfold(open.Member).Count))
        {
            string opened = SetOf([name, Drilled($"ChildrenSet({name})")]);
            set = $"Generate({set}, IIf({current} IS {name}, {opened}, {{{current}}}), ALL)";
        }

        return set;

        string Drilled(string members) => stored.Length > 0
            ? $"Distinct(DrilldownMember({members}, {SetOf(stored)}, RECURSIVE))"
            : $"Distinct({members})";
    }
}
