using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>Tests of a property of the loop's member against what is the same for all members.</summary>
internal sealed partial class ProbeBuilder
{
    private static bool IsZero(IrNode number) =>
        number is IrConstant { Value: Number { Value: 0 } } or IrCall { Children: [IrLiteral { Value: 0 }] };

    private Probe? OfPropertyTest(IrCall call, Wanted wanted) =>
        wanted == Wanted.Anyone || !SeesMember ? null
        : call.Type == typeof(Moment) && ColumnOf<Moment>(call) is { } itself
            ? DatesIn(itself, Constant(wanted == Wanted.Absence ? DateRange.Missing : DateRange.Present))
        : OfDateRange(call, wanted) ?? OfDateComparison(call, wanted) ?? OfSameText(call, wanted);

    private Probe? OfDateRange(IrCall call, Wanted wanted)
    {
        if (call.Callee.Hint<TestsDateRangeAttribute>() is not { } test
            || (wanted == Wanted.Absence && !test.IsExact)
            || DateColumnOf(call.Children[0]) is not { } column
            || !call.Children.Skip(1).All(CanEvaluate))
        {
            return null;
        }

        IrNode range = Call(Callee.Of(test.Owner.GetMethod(test.Range)!), call.Children[1..]);
        return DatesIn(column, wanted == Wanted.Absence ? Call(DateRange.Complement, range) : range);
    }

    // Dates are compared by comparing their order with zero.
    private Probe? OfDateComparison(IrCall call, Wanted wanted)
    {
        if (wanted == Wanted.Absence
            || call.Children is not [IrCall order, var zero]
            || order.Callee.Hint<OrdersDatesAttribute>() is not { } hint
            || !IsZero(zero)
            || ComparisonOf(call) is not { } holds)
        {
            return null;
        }

        int side = CanEvaluate(order.Children[1]) ? 0 : 1;
        IrNode other = order.Children[1 - side];
        if (DateColumnOf(order.Children[side]) is not { } column || !CanEvaluate(other))
        {
            return null;
        }

        IrNode date =
            hint.ToDate is null ? other : Call(Callee.Of(order.Callee.Owner.GetMethod(hint.ToDate)!), [other]);
        int earlier = side == 0 ? -1 : 1;
        IrNode range = Call(
            DateRange.Around, date, Literal(holds(earlier, 0)), Literal(holds(0, 0)), Literal(holds(-earlier, 0)));
        return DatesIn(column, range);
    }

    private Probe? OfSameText(IrCall call, Wanted wanted)
    {
        if (wanted == Wanted.Absence || call.Callee.Hint<EquatesTextsAttribute>() is null)
        {
            return null;
        }

        int side = CanEvaluate(call.Children[1]) ? 0 : 1;
        IrNode text = call.Children[1 - side];
        return ColumnOf<string?>(call.Children[side]) is { } column && CanEvaluate(text)
            ? Probe.Finding(Call(MembersWithText.Of, Domain, column, text), hasChecks: !NeverFails(text))
            : null;
    }

    private Probe DatesIn(IrConstant column, IrNode range) =>
        Probe.Finding(Call(DatedMembers.Of, Domain, column, range), hasChecks: !NeverFails(range));

    // A function's argument is a date, or has been prepared from one.
    private IrConstant? DateColumnOf(IrNode argument) => ColumnOf<Moment>(
        argument is IrCall prepared && !IrTypes.IsScalar(argument.Type) ? prepared.Children[^1] : argument);

    // The column whose entry for the loop's member a value is, through any changes of type and any formulas.
    private IrConstant? ColumnOf<T>(IrNode value) => Resolved(value) switch
    {
        IrCall { Children: [IrConstant { Value: MemberProperty<T> } column, var member] } read
            when read.Callee.Hint<ReadsColumnAttribute>() is not null =>
            Resolved(member) is IrCurrent current && current.Hierarchy == hierarchy ? column : null,
        IrCall call when call.Callee.Hint<KeepsDateAttribute>() is not null && typeof(T) == typeof(Moment) =>
            DateColumnOf(call.Children[^1]),
        IrCall call when Unboxed(call) != call => ColumnOf<T>(Unboxed(call)),
        IrScope { Member: IrConstant } scope when scope.Candidates == HierarchySet.Measures => ColumnOf<T>(scope.Body),
        IrInvoke invoke when BodyOf(invoke) is { } body => ColumnOf<T>(body),
        _ => null,
    };
}
