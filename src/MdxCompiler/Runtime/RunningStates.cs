using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The states of a fold after each tuple of a set, so that the fold over a longer or shorter start of the same set
/// does only what is new. Sets are told apart by where they are stored.
/// </summary>
internal sealed class RunningStates<T>
{
    public ArraySegment<Member> Start { get; set; }

    /// <summary>After none of the tuples, after one, and so on; empty while nothing is worth keeping.</summary>
    public List<T> States { get; } = [];
}

/// <summary>The steps by which a loop uses its <see cref="RunningStates{T}"/>.</summary>
internal static class RunningStates
{
    public static RunningStates<T> New<T>() => new();

    /// <summary>The states of this set. They are kept only from the second time that it starts in one place.</summary>
    public static RunningStates<T> Of<T>(EvaluationContext context, RunningStates<T> running, TupleSet set, T seed)
    {
        ArraySegment<Member> members = set.Segment;
        if (context.Scratch.WillReuse(set))
        {
            return new();
        }

        if (members.Array != running.Start.Array || members.Offset != running.Start.Offset)
        {
            running.Start = members;
            running.States.Clear();
        }
        else if (running.States.Count == 0)
        {
            running.States.Add(seed);
        }

        return running;
    }

    /// <summary>How many of a set's tuples have been folded.</summary>
    public static int Known<T>(RunningStates<T> running, TupleSet set) =>
        Math.Clamp(running.States.Count - 1, 0, set.Count);

    public static T After<T>(RunningStates<T> running, int known, T seed) => known == 0 ? seed : running.States[known];

    public static TupleSet Rest(TupleSet set, int known) => set.Slice(known, set.Count - known);

    /// <summary>Notes the state after a tuple of the rest. A formula may have come back and done so already.</summary>
    public static T Keep<T>(RunningStates<T> running, TupleSet set, int known, int index, T state)
    {
        if (running.States.Count == known + index + 1
            && running.Start.Array == set.Segment.Array
            && running.Start.Offset == set.Segment.Offset)
        {
            running.States.Add(state);
        }

        return state;
    }
}
