using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Members;

/// <summary>The functions that come upon calculated members without naming them.</summary>
[FunctionFamily("Members")]
internal static class CalculatedRelatives
{
    [Function("AllMembers", "The stored and calculated members of a level.", "[Measures].[MeasuresLevel].AllMembers",
        Form = CallForm.Property, FindsCalculated = true, IsExpensive = true)]
    public static TupleSet AllMembers(EvaluationContext context, Level level) =>
        Merge(
            context,
            level.Members,
            [.. context.Members.CalculatedIn(level.Hierarchy)
                .Where(member => context.Members.LevelOf(member) == level)]);

    [Function(
        "AllMembers",
        "The stored and calculated members of a hierarchy, each parent before its children.",
        "[Measures].AllMembers",
            Form = CallForm.Property, FindsCalculated = true, IsExpensive = true)]
    public static TupleSet AllMembers(EvaluationContext context, Hierarchy hierarchy) =>
        Merge(context, hierarchy.Tree.Preorder, [.. context.Members.CalculatedIn(hierarchy)]);

    [Function(
        "CalculatedChild",
        "The calculated member of that name under a member.",
        "[Customers].[USA].CalculatedChild('West coast')",
            Form = CallForm.Method, FindsCalculated = true, Empty = "The null member where there is none.")]
    public static Member CalculatedChild(EvaluationContext context, Member member, string? name) =>
        member.IsNull || name is null ? member.Null : context.Members.CalculatedChild(member, name);

    // Stored members are in order already, so each of the few calculated ones is placed by a binary search.
    private static TupleSet Merge(EvaluationContext context, TupleSet stored, Member[] calculated)
    {
        var order = new MemberOrder(context.Members);
        if (stored.Count > 0 && stored.MemberAt(0).IsMeasure)
        {
            (stored, calculated) = (TupleSet.Empty, [.. stored.Members, .. calculated]);
        }

        if (calculated.Length == 0)
        {
            return stored;
        }

        Array.Sort(calculated, order);
        var merged = new SetBuilder(context, capacity: stored.Count + calculated.Length);
        foreach (Member member in calculated)
        {
            int before = stored.Members.BinarySearch(member, order) is var found and < 0 ? ~found : 0;
            merged.AddAll(stored.Slice(0, before));
            merged.Add(member);
            stored = stored.Slice(before, stored.Count - before);
        }

        merged.AddAll(stored);
        return merged.ToSet();
    }
}
