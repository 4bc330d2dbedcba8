using System.Numerics;
using System.Runtime.InteropServices;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Evaluates a host's formula at its coordinates. They usually come as a grid, in long runs in which only the last
/// member changes; such a run gets the loop that holds the others fixed, and all else gets the general one.
/// </summary>
internal readonly struct CoordinateBatches
{
    // Starting a loop costs about as much as this many cells gain.
    private const int MinRun = 16;

    private readonly EvaluationContext context;
    private readonly Hierarchy[] hierarchies;
    private readonly FormulaEntry formula;
    private readonly Checkpoint start;
    private readonly ArraySegment<Member> line;

    public CoordinateBatches(EvaluationContext context, Hierarchy[] hierarchies)
    {
        this.context = context;
        this.hierarchies = hierarchies;
        context.SetCurrent(context.Unit.EvaluateSet(context.Program.Layout.Slicer!.Value).Members);
        formula = context.FormulaOf(context.Current[0])!;
        start = context.Save();
        line = context.Scratch.Members(Scratch.BatchCells * hierarchies.Length);
        context.Scratch.Retain();
    }

    /// <summary>The cells of at most <see cref="Scratch.BatchCells"/> coordinates.</summary>
    public CellChunk Evaluate(ReadOnlySpan<Member> coordinates, int count)
    {
        CellChunk cells = context.Scratch.EmptyBatch();
        int arity = hierarchies.Length;
        for (int done = 0, length; done < count; done += length)
        {
            ReadOnlySpan<Member> rest = coordinates[(done * arity)..];
            length = arity < 2 ? 0 : TakeRun(rest, line, arity);

            // A short run at the start may be just the end of one that the last batch began.
            if (length >= MinRun || (length > 0 && done == 0))
            {
                Validate(rest[..arity], hierarchies);
                Validate(line.AsSpan(0, length), hierarchies.AsSpan(arity - 1));
                context.SetCurrent(rest[..(arity - 1)]);
                context.Current.CopyTo(start.Members.AsSpan());
                context.Cells.Evaluate(
                    context,
                    formula.CellsAlongLast!.Value,
                    new TupleSet(line.Array!, line.Offset, length),
                    cells,
                    done,
                    start);
                continue;
            }

            length = count - done;
            Validate(rest, hierarchies);
            rest.CopyTo(line);
            context.Cells.Evaluate(
                context,
                formula.Cells!.Value,
                new TupleSet(line.Array!, line.Offset, length, arity),
                cells,
                done,
                start);
        }

        return cells;
    }

    // Copies the last members of the leading coordinates that differ in nothing else, and counts them.
    private static int TakeRun(ReadOnlySpan<Member> coordinates, Span<Member> lastMembers, int arity)
    {
        int count = arity == 2 ? TakePairs(coordinates, lastMembers) : 0;
        for (int offset = count * arity; offset < coordinates.Length; offset += arity)
        {
            for (int position = 0; position < arity - 1; position++)
            {
                if (coordinates[offset + position] != coordinates[position])
                {
                    return count;
                }
            }

            lastMembers[count++] = coordinates[offset + arity - 1];
        }

        return count;
    }

    // The same for whole vectors of pairs, each pair read as one long with its first member in the low half.
    private static int TakePairs(ReadOnlySpan<Member> coordinates, Span<Member> lastMembers)
    {
        ReadOnlySpan<long> pairs = MemoryMarshal.Cast<Member, long>(coordinates);
        int count = 0;
        for (; BitConverter.IsLittleEndian && count <= pairs.Length - Vector<int>.Count; count += Vector<int>.Count)
        {
            Vector<long> low = new(pairs[count..]);
            Vector<long> high = new(pairs[(count + Vector<long>.Count)..]);
            if (Vector.Narrow(low, high) != new Vector<int>(coordinates[0].Id))
            {
                break;
            }

            Vector.Narrow(low >>> 32, high >>> 32).CopyTo(MemoryMarshal.Cast<Member, int>(lastMembers[count..]));
        }

        return count;
    }

    // ContainsAnyExceptInRange boxes its bounds until the JIT has optimised it.
    private static bool AreWithin(ReadOnlySpan<Member> members, int firstId, int lastId)
    {
        ReadOnlySpan<int> ids = MemoryMarshal.Cast<Member, int>(members);
        Vector<int> strays = Vector<int>.Zero;
        int position = 0;
        for (; position <= ids.Length - Vector<int>.Count; position += Vector<int>.Count)
        {
            var some = new Vector<int>(ids[position..]);
            strays |= (some - new Vector<int>(firstId)) | (new Vector<int>(lastId) - some) | some;
        }

        while (position < ids.Length && ids[position] >= firstId && ids[position] <= lastId)
        {
            position++;
        }

        return position == ids.Length && Vector.GreaterThanOrEqualAll(strays, Vector<int>.Zero);
    }

    private void Validate(ReadOnlySpan<Member> tuples, ReadOnlySpan<Hierarchy> expected)
    {
        for (int position = 0; position < expected.Length; position++)
        {
            Hierarchy hierarchy = expected[position];
            int firstId = hierarchy.NullMember.Id + 1;
            int lastId = hierarchy.NullMember.Id + hierarchy.Table.Length - 1;
            bool areAllStored = expected.Length == 1 && AreWithin(tuples, firstId, lastId);
            for (int offset = position; !areAllStored && offset < tuples.Length; offset += expected.Length)
            {
                Member member = tuples[offset];
                bool isStored = member.Id >= firstId && member.Id <= lastId;
                if (!isStored
                    && (member.Hierarchy != hierarchy.Ordinal || !context.Program.Layout.Formulas.ContainsKey(member)))
                {
                    throw new ArgumentException(
                        $"A coordinate has another member where one of {hierarchy.UniqueName}, from FindMembers, "
                        + "belongs.");
                }
            }
        }
    }
}
