using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Optimization;

/// <summary>Conditions that depend on the loop's member and on nothing else.</summary>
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
