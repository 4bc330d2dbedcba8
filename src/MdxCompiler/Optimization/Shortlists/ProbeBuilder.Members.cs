using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>Tests of the loop's member itself: of its dates, and of whatever depends on nothing else.</summary>
internal sealed partial class ProbeBuilder
{
    private bool SeesMember => !descended.Contains(hierarchy);

    private static bool IsPatternMatch(IrNode node) =>
        node is IrCall call && call.Callee.Hint<MatchesPatternAttribute>() is not null;

    // Nothing that a run is given, such as the clock, a parameter or a function of the host, has a part in it.
    private static bool IsOfDataAlone(IrNode node) => node switch
    {
        IrCall call => (IsPatternMatch(call)
                || call.Callee.Hint<ReadsColumnAttribute>() is not null
                || (NeverFails(call) && !call.Callee.TakesContext))
            && call.Children.All(IsOfDataAlone),
        IrInvoke or IrCell => false,
        _ => node.Children.All(IsOfDataAlone),
    };

    private Probe? OfDateTest(IrCall call, Wanted wanted)
    {
        if (wanted == Wanted.Anyone || !SeesMember)
        {
            return null;
        }

        if (call.Type == typeof(Moment) && DateColumnOf(call) is { } itself)
        {
            return DatesIn(itself, Constant(wanted == Wanted.Absence ? DateRange.Missing : DateRange.Present));
        }

        if (call.Callee.Hint<TestsDateRangeAttribute>() is not { } test
            || (wanted == Wanted.Absence && !test.IsExact)
            || call.Children[0] is not IrCall prepared
            || DateColumnOf(prepared.Children[^1]) is not { } column
            || !call.Children.Skip(1).All(CanEvaluate))
        {
            return null;
        }

        IrNode range = Call(Callee.Of(test.Owner.GetMethod(test.Range)!), call.Children[1..]);
        return DatesIn(column, wanted == Wanted.Absence ? Call(DateRange.Complement, range) : range);
    }

    private Probe DatesIn(IrConstant column, IrNode range) =>
        Probe.Finding(Call(DatedMembers.Of, Domain, column, range), hasChecks: !NeverFails(range));

    // The column whose entry for the loop's member the date is, through any changes of type and any formulas.
    private IrConstant? DateColumnOf(IrNode date) => Resolved(date) switch
    {
        IrCall { Children: [IrConstant { Value: MemberProperty<Moment> } column, var member] } read
            when read.Callee.Hint<ReadsColumnAttribute>() is not null =>
            Resolved(member) is IrCurrent current && current.Hierarchy == hierarchy ? column : null,
        IrCall call when call.Callee.Hint<KeepsDateAttribute>() is not null || Unboxed(call) != call =>
            DateColumnOf(call.Children[^1]),
        IrScope { Member: IrConstant } scope when scope.Candidates == HierarchySet.Measures => DateColumnOf(scope.Body),
        IrInvoke invoke when BodyOf(invoke) is { } body => DateColumnOf(body),
        _ => null,
    };

    // A test that is costly or may fail is made once for each member. Where it fails, nothing is ruled out.
    private Probe? OfMemberTest(IrNode condition, Wanted wanted)
    {
        if (condition.Type != typeof(bool)
            || !SeesMember
            || condition.Reads != HierarchySet.Of(hierarchy)
            || !condition.FreeVariables.IsEmpty
            || !IsBounded(condition))
        {
            return null;
        }

        bool hasPattern = false;
        condition.ForEach(node => hasPattern |= IsPatternMatch(node));
        IrNode site = Constant(new MemberTestSite(isLasting: hasPattern && IsOfDataAlone(condition)));
        IrNode passing = new IrFilter(
            new SetCursor([HierarchySet.Of(hierarchy)]),
            Call(MemberTests.Peers, Domain),
            wanted == Wanted.Absence ? Call(Not, [condition]) : condition);
        IrNode code = If(
            Call(MemberTests.IsKnown, Domain, site),
            Call(MemberTests.Recall, Domain, site),
            Call(MemberTests.Remember, Domain, site, passing));
        Probe test = Probe.Finding(code, hasChecks: true);
        return wanted == Wanted.Anyone ? Probe.Either(test, Probe.Anyone)
            : CanShare(condition) ? Shared(condition, test, truth: wanted != Wanted.Absence)
            : test;
    }
}
