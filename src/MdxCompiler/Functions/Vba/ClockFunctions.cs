using System.Globalization;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Vba;

/// <summary>What to take where no member has the name that is asked for.</summary>
internal enum NameMatch
{
    Exact,
    Before,
    After,
}

/// <summary>The functions that read the engine's clock, which stands still while a query runs.</summary>
[FunctionFamily("Dates")]
internal static class ClockFunctions
{
    [Function("Now", "The date and time of the query, in the engine's time zone.", "Now()")]
    [Function("Time", "The same as `Now`.", "Format(Time(), 'hh:nn')")]
    public static DateTime Now(EvaluationContext context) => context.Now;

    [Function("Date", "The midnight that starts today.", "Date()")]
    public static DateTime Today(EvaluationContext context) => context.Now.Date;

    [Function("Timer", "The seconds since midnight.", "Timer()")]
    public static double Timer(EvaluationContext context) => context.Now.TimeOfDay.TotalSeconds;

    [Function(
        "CurrentDateString",
        "The date and time of the query as text, by a [format string](formats.md).",
        "CurrentDateString('mmmm yyyy')")]
    public static string CurrentDateString(EvaluationContext context, string format) =>
        FormatFunctions.Format(context, CellValue.Of(context.Now), format);

    [Function(
        "CurrentDateMember",
        "The member whose name the [format string](formats.md) makes of today's date. If there is none, "
        + "`BEFORE` and `AFTER` take the nearest by name.",
        """CurrentDateMember([Time], '["Time"]\.[yyyy]')""",
        Empty = "The null member if there is none.",
        IsExpensive = true)]
    public static Member CurrentDateMember(
        EvaluationContext context, Hierarchy hierarchy, string format, NameMatch match = NameMatch.Exact)
    {
        ReadOnlySpan<NameSegment> name = SegmentsOf(context, CurrentDateString(context, format)).AsSpan();
        var names = new NameResolver(context.Members);
        return names.Resolve(name, out (int Length, object? Parent) deepest) switch
        {
            Member found when found.Hierarchy == hierarchy.Ordinal && !found.IsCalculated => found,
            null when match != NameMatch.Exact =>
                Nearest(context, hierarchy, ChildrenOf(hierarchy, deepest.Parent), name[deepest.Length..], match),
            _ => hierarchy.NullMember,
        };
    }

    private static ImmutableArray<NameSegment> SegmentsOf(EvaluationContext context, string text)
    {
        SourceText source = new(text);
        DiagnosticBag diagnostics = new();
        var tokens = new TokenStream(source, Lexer.Tokenize(source, diagnostics), diagnostics);
        NameSyntax name = new ExpressionParser(tokens, context.Limits).ParseName();
        return tokens.AtEnd && !diagnostics.HasErrors
            ? name.Segments
            : throw new EvaluationException(Problems.CannotConvert("CurrentDateMember", text, "the name of a member"));
    }

    private static TupleSet ChildrenOf(Hierarchy hierarchy, object? parent) => parent switch
    {
        Member { IsCalculated: false } member when member.Hierarchy == hierarchy.Ordinal =>
            hierarchy.Tree.Children(member),
        Level level when level.Hierarchy == hierarchy => level.Members,
        _ when parent == hierarchy || parent == hierarchy.Dimension =>
            hierarchy.Table.HasAll ? hierarchy.Tree.Children(hierarchy.AllMember) : hierarchy.Tree.Roots,
        _ => TupleSet.Empty,
    };

    // The nearest of the candidates to the first missing segment; below it, the last or first child for each further
    // one.
    private static Member Nearest(
        EvaluationContext context,
        Hierarchy hierarchy,
        TupleSet candidates,
        ReadOnlySpan<NameSegment> missing,
        NameMatch match)
    {
        int side = match == NameMatch.Before ? -1 : 1;
        Member nearest = hierarchy.NullMember;
        context.Spend(candidates.Count);
        foreach (Member candidate in candidates.Members)
        {
            string name = context.Members.NameOf(candidate);
            if (side * CompareNames(name, missing[0].Text) >= 0
                && (nearest.IsNull || side * CompareNames(name, context.Members.NameOf(nearest)) < 0))
            {
                nearest = candidate;
            }
        }

        for (int depth = 1; depth < missing.Length && !nearest.IsNull; depth++)
        {
            TupleSet children = hierarchy.Tree.Children(nearest);
            nearest = children.Count == 0
                ? hierarchy.NullMember
                : children.MemberAt(match == NameMatch.Before ? children.Count - 1 : 0);
        }

        return nearest;
    }

    private static int CompareNames(string left, string right) =>
        long.TryParse(left, CultureInfo.InvariantCulture, out long first)
            && long.TryParse(right, CultureInfo.InvariantCulture, out long second)
            ? first.CompareTo(second)
            : Math.Sign(string.Compare(left, right, StringComparison.OrdinalIgnoreCase));
}
