using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Evaluates each named set once, in the slicer's context, and tracks how far loops over it have come.
/// </summary>
internal sealed class NamedSetCache(EvaluationContext context) : IRunState
{
    private readonly (TupleSet? Value, bool IsEvaluating, int Position)[] sets =
        new (TupleSet?, bool, int)[context.Program.Layout.NamedSets.Length];

    private readonly bool[] isLoopedOverInCells = new bool[context.Program.Layout.NamedSets.Length];

    public static TupleSet Get(EvaluationContext context, int ordinal, string name) =>
        context.NamedSets.sets[ordinal].Value ?? context.NamedSets.Evaluate(ordinal, name);

    /// <summary>
    /// Where the loop over the set is. In cells that run no such loop, where their own members are in the set, as they
    /// are when it is on an axis.
    /// </summary>
    public static int Position(EvaluationContext context, int ordinal)
    {
        NamedSetCache cache = context.NamedSets;
        ref int position = ref cache.sets[ordinal].Position;
        if (context.Grid is not null && !cache.isLoopedOverInCells[ordinal] && cache.sets[ordinal].Value is { } set)
        {
            position = cache.FindCurrent(set, position) ?? position;
        }

        return position;
    }

    /// <summary>Records that a loop over a slice of the set has reached an index of that slice.</summary>
    public static int MoveTo(EvaluationContext context, int ordinal, TupleSet slice, int index)
    {
        context.NamedSets.sets[ordinal].Value.GetValueOrDefault().Members.Overlaps(slice.Members, out int offset);
        context.NamedSets.isLoopedOverInCells[ordinal] |= context.Grid is not null;
        return context.NamedSets.sets[ordinal].Position = (offset / slice.Arity) + index;
    }

    /// <summary>Takes over the sets that another context of the same run has evaluated.</summary>
    public void CopyFrom(NamedSetCache other) => other.sets.CopyTo(sets, 0);

    public void Reset()
    {
        Array.Clear(sets);
        Array.Clear(isLoopedOverInCells);
    }

    // Cells come in the order of their axis, so the search starts where the last one ended.
    private int? FindCurrent(TupleSet set, int start)
    {
        for (int step = 0; step < set.Count; step++)
        {
            context.Spend(1);
            int index = (start + step) % set.Count;
            if (IsCurrent(set[index]))
            {
                return index;
            }
        }

        return null;
    }

    private bool IsCurrent(ReadOnlySpan<Member> tuple)
    {
        foreach (Member member in tuple)
        {
            if (context.Current[member.Hierarchy] != member)
            {
                return false;
            }
        }

        return true;
    }

    private TupleSet Evaluate(int ordinal, string name)
    {
        if (sets[ordinal].IsEvaluating)
        {
            throw new EvaluationException(Problems.CircularSet(name));
        }

        Checkpoint caller = context.Save();
        context.SlicerContext.CopyTo(context.Current, 0);
        sets[ordinal].IsEvaluating = true;
        try
        {
            TupleSet value = context.Unit.EvaluateSet(context.Program.Layout.NamedSets[ordinal]);
            context.Scratch.Retain();
            context.Restore(caller);
            return (sets[ordinal].Value = value).Value;
        }
        finally
        {
            sets[ordinal].IsEvaluating = false;
        }
    }
}
