using MdxCompiler.Binding;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>A set that tuples can be looked up in.</summary>
internal sealed class IndexedSet(TupleSet set)
{
    // Scanning a few tuples is quicker than hashing them first.
    private readonly TupleIndex? index = set.Count > 16 ? new TupleIndex(set) : null;

    [Prepare(IsExpensive = true)]
    public static IndexedSet Of(EvaluationContext context, TupleSet set)
    {
        context.Spend(set.Count);
        return new IndexedSet(set);
    }

    public int IndexOf(ReadOnlySpan<Member> tuple)
    {
        for (int position = 0; index is null && position < set.Count; position++)
        {
            if (TupleIndex.Same(set[position], tuple))
            {
                return position;
            }
        }

        return index?.IndexOf(tuple) ?? -1;
    }
}

/// <summary>The values of a set in sorted order, without the empty ones. It does not depend on what is ranked, so it is made once.</summary>
internal sealed class Ranking(long[] ascendingKeys)
{
    public static Ranking Of(EvaluationContext context, PerTuple<Number> values)
    {
        context.Spend(values.Count * 8);
        long[] keys = new long[values.Count];
        int count = 0;
        foreach (Number value in values.Values)
        {
            keys[count] = NumberOrder.KeyOf(value);
            count += value.IsEmpty ? 0 : 1;
        }

        Array.Resize(ref keys, count);
        Array.Sort(keys);
        return new Ranking(keys);
    }

    /// <summary>One more than the number of greater values; an empty value comes after them all.</summary>
    public static Number RankOf(Ranking ranking, Number value) => ranking.CountAbove(value.IsEmpty ? long.MinValue : NumberOrder.KeyOf(value)) + 1;

    private int CountAbove(long key)
    {
        (int low, int length) = (0, ascendingKeys.Length);
        while (length > 0)
        {
            int half = (length + 1) >> 1;
            low += half & -System.Runtime.CompilerServices.Unsafe.BitCast<bool, byte>(ascendingKeys[low + half - 1] <= key);
            length -= half;
        }

        return ascendingKeys.Length - low;
    }
}

[FunctionFamily("Aggregates")]
internal static class RankFunction
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Rank", CallForm.Function, TypeKind.Integer, [new("tuple", TypeKind.Tuple), Takes.Set, new("value", TypeKind.Number)],
            "The tuple's place, from 1, when the set is sorted by the value, greatest first. Ties share a place.", "Rank([Time].[2019], [Time].[Year].Members, [Measures].[Store Sales])")
        {
            EmptyBehaviour = "An empty value ranks after all others; a null member gives empty.",
            Lowering = (call, ir) => Let(
                Let(ir.Lower(call[1]), "set", set => Call(Ranking.Of, ir.ValuesOver(call[1], set, call[2]))),
                "ranking",
                ranking => ir.At(call[0] is BoundTuple tuple ? tuple.Parts : [call[0]], Call(Ranking.RankOf, ranking, ir.Lower(call[2])))),
        },
    ];

    [Function("Rank", "The tuple's position in the set, from 1; 0 if it is not there.", "Rank([Time].[2019], [Time].[Year].Members)", IsInteger = true, Empty = "Empty for a null member.")]
    public static Number Rank(MemberTuple tuple, IndexedSet set) => tuple.IsNull ? Number.Empty : set.IndexOf(tuple.Members) + 1;
}
