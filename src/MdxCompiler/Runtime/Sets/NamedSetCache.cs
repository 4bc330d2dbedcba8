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

    public static TupleSet Get(EvaluationContext context, int ordinal, string name) =>
        context.NamedSets.sets[ordinal].Value ?? context.NamedSets.Evaluate(ordinal, name);

    public static int Position(EvaluationContext context, int ordinal) => context.NamedSets.sets[ordinal].Position;

    /// <summary>Records that a loop over a slice of the set has reached an index of that slice.</summary>
    public static int MoveTo(EvaluationContext context, int ordinal, TupleSet slice, int index)
    {
        context.NamedSets.sets[ordinal].Value.GetValueOrDefault().Members.Overlaps(slice.Members, out int offset);
        return context.NamedSets.sets[ordinal].Position = (offset / slice.Arity) + index;
    }

    public void Reset() => Array.Clear(sets);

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
