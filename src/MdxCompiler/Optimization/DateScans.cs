using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>
/// Narrows a filter on a date property before its loop runs.
/// <c>Filter(issues, DateInPeriod(Get('Resolved at'), week) AND ...)</c> keeps few of very many members, and a
/// vectorised scan of the property's column finds those far sooner than the loop would. The condition stays as it is.
/// </summary>
internal static class DateScans
{
    public static IrProgram Run(IrProgram program) => program.RewriteLoops(node =>
        node is IrFilter { Set: not IrFilter, Cursor.Shape: [{ Single: int hierarchy }] } filter
        && Narrow(filter.Set, hierarchy, FirstConjunct(filter.Condition)) is { } candidates
            ? filter.With([candidates, filter.Condition])
            : node);

    // Only the first: a later one would spare an earlier one the members at which it fails.
    private static IrNode FirstConjunct(IrNode condition) =>
        condition is IrChoice { Children: [var first, _, IrLiteral { Value: false }] }
            ? FirstConjunct(first)
            : condition;

    private static IrNode? Narrow(IrNode set, int hierarchy, IrNode condition)
    {
        if (condition is not IrCall { Children: [var date, .. var bounds] } test
            || test.Callee.Hint<TestsDateRangeAttribute>() is not { } range
            || ColumnOf(date, hierarchy) is not { } column
            || !bounds.All(bound => bound.IsReusable && !bound.Reads.Contains(hierarchy)))
        {
            return null;
        }

        var scan = Callee.Of(range.Owner.GetMethod(range.Scan)!);
        return Let(set, "set", all =>
            If(
                Call(SetAlgebra.IsWorthScanning, all),
                Call(scan, [all, column, .. bounds], effects: Effects.Expensive),
                all));
    }

    // The date is the current member's entry in a column, prepared as the test's argument.
    private static IrConstant? ColumnOf(IrNode date, int hierarchy) =>
        date is IrCall { Children: [IrCall { Children: [IrConstant column, IrCurrent member] } read] }
        && read.Callee.Hint<ReadsColumnAttribute>() is not null
        && column.Value is MemberProperty<Moment>
        && member.Hierarchy == hierarchy
            ? column
            : null;
}
