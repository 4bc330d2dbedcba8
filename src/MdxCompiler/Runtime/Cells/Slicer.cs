using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>Makes the set of a WHERE clause the context of a run.</summary>
internal static class Slicer
{
    /// <returns>Whether there are cells to evaluate, which an empty set rules out.</returns>
    public static bool Enter(EvaluationContext context, TupleSet slicer)
    {
        if (slicer.Count == 0)
        {
            context.FixSlicerContext();
            return false;
        }

        slicer = slicer.Count > 1 ? slicer.WithoutPartsOfAll(context.Schema, context.Settings.Budget) : slicer;
        context.SetCurrent(slicer[0]);
        if (slicer.Count > 1 && Varying(context, slicer) is { Arity: > 0 } varying)
        {
            context.SetCurrent(context.Dispatcher.StandInFor(varying).Members);
        }

        context.FixSlicerContext();
        context.Aggregates.Resolve(context.SlicerContext);
        return true;
    }

    // A hierarchy with the same member in every tuple is an ordinary coordinate, not part of the compound.
    private static TupleSet Varying(EvaluationContext context, TupleSet slicer)
    {
        int[] positions = [.. Enumerable.Range(0, slicer.Arity).Where(position => Varies(context, slicer, position))];
        if (positions.Length == slicer.Arity)
        {
            return slicer;
        }

        var result = new SetBuilder(context, positions.Length, slicer.Count);
        Span<Member> target = result.AddUnfilled(slicer.Count);
        for (int index = 0; index < target.Length; index++)
        {
            context.Spend(1);
            target[index] = slicer[index / positions.Length][positions[index % positions.Length]];
        }

        return result.ToSet();
    }

    private static bool Varies(EvaluationContext context, TupleSet slicer, int position)
    {
        for (int index = 1; index < slicer.Count; index++)
        {
            context.Spend(1);
            if (slicer[index][position] != slicer[0][position])
            {
                return true;
            }
        }

        return false;
    }
}
