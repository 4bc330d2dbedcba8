using System.Runtime.CompilerServices;
using MdxCompiler.Binding;
using MdxCompiler.Functions.Sets;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Aggregates;

/// <summary>
/// The values of a set in sorted order, without the empty ones. It does not depend on what is ranked, so it is made
/// once.
/// </summary>
internal readonly struct Ranking(SortKeys ascending)
{
    public static Ranking Of(EvaluationContext context, PerTuple<Number> values)
    {
        Span<SortEntry> entries = StableSort.Allocate(context, values.Count);
        int count = 0;
        foreach (Number value in values.Values)
        {
            context.Spend(1);
            entries[count].Key = NumberOrder.KeyOf(value);
            count += value.IsEmpty ? 0 : 1;
        }

        StableSort.Sort(context, entries[..count]);
        var keys = new SortKeys(context, count);
        Span<long> target = keys.Values;
        for (int place = 0; place < count; place++)
        {
            context.Spend(1);
            target[place] = entries[place].Key;
        }

        return new Ranking(keys);
    }

    /// <summary>One more than the number of greater values; an empty value comes after them all.</summary>
    public static Number RankOf(Ranking ranking, Number value) =>
        ranking.CountAbove(value.IsEmpty ? long.MinValue : NumberOrder.KeyOf(value)) + 1;

    private int CountAbove(long key)
    {
        ReadOnlySpan<long> keys = ascending.Values;
        int low = 0;
        int length = keys.Length;
        while (length > 0)
        {
            int half = (length + 1) >> 1;
            low += half & -Unsafe.BitCast<bool, byte>(keys[low + half - 1] <= key);
            length -= half;
        }

        return keys.Length - low;
    }
}

[FunctionFamily("Aggregates")]
internal static class RankFunction
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Rank",
            CallForm.Function,
            TypeKind.Integer,
            [new("tuple", TypeKind.Tuple), Takes.Set, RankedValue.Parameter],
            "The tuple's place, from 1, when the set is sorted by a number, date or text, greatest first. "
            + "Ties share a place.",
            "Rank([Time].[2019], [Time].[Year].Members, [Measures].[Store Sales])")
        {
            Traits = FunctionTraits.DeclaredInteger,
            EmptyBehaviour = "An empty value ranks after all others; a null member gives empty.",
            Lowering = LowerByValue,
        },
    ];

    [Function(
        "Rank",
        "The tuple's position in the set, from 1; 0 if it is not there. "
        + "A member is looked for at the start of longer tuples.",
        "Rank([Time].[2019], [Time].[Year].Members)",
        IsInteger = true,
        Empty = "Empty for a null member.",
        Traits = FunctionTraits.DeclaredInteger)]
    public static Number Rank(EvaluationContext context, MemberTuple tuple, IndexedSet set) =>
        tuple.IsNull ? Number.Empty
        : tuple.AsSet.Arity == 1 && set.Set.Arity > 1 ? IndexOfFirst(context, set.Set, tuple.AsSet.MemberAt(0)) + 1
        : set.IndexOf(context, tuple) + 1;

    private static IrNode LowerByValue(BoundCall call, Lowerer ir)
    {
        IrNode value = RankedValue.Lower(call[2], ir);
        bool isNumber = value.Type == typeof(Number);
        Delegate sort = isNumber ? Ranking.Of : (Delegate)ValueRanking.Of;
        Delegate find = isNumber ? Ranking.RankOf : (Delegate)ValueRanking.RankOf;
        IrNode sorted = Let(ir.Lower(call[1]), "set", set => Call(sort, ir.ValuesOver(call[1], set, value)));
        return Let(sorted, "ranking", ranking => ir.At(
            call[0] is BoundTuple tuple ? tuple.Parts : [call[0]],
            Call(find, ranking, RankedValue.Lower(call[2], ir))));
    }

    private static int IndexOfFirst(EvaluationContext context, TupleSet set, Member member)
    {
        member = Lineage.Identity(context, member);
        for (int index = 0; index < set.Count; index++)
        {
            context.Spend(1);
            if (Lineage.Identity(context, set[index][0]) == member)
            {
                return index;
            }
        }

        return -1;
    }
}
