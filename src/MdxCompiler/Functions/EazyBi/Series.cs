using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// The tuples of an axis as the steps of a running sum that counts each fact once. The outermost tuples follow one
/// another. Those inside one, such as the children of an expanded row, start again from where that one started.
/// </summary>
internal sealed class Series
{
    private const int None = -1;

    private readonly EvaluationContext context;
    private readonly TupleSet rows;
    private readonly Nesting[] nestings;
    private readonly List<Member> steps = [];
    private readonly List<int> previousSteps = [];
    private readonly int[] lastSteps;

    private Series(EvaluationContext context, TupleSet rows)
    {
        this.context = context;
        this.rows = rows;
        lastSteps = new int[rows.Count];
        nestings = [.. Enumerable.Range(0, rows.Arity).Select(position => new Nesting(
            context, [.. Enumerable.Range(0, rows.Count).Select(row => rows[row][position]).Distinct()]))];
    }

    public static VisibleRows Of(EvaluationContext context, TupleSet axis)
    {
        if (axis.Count == 0 || axis.Arity == 0)
        {
            return new VisibleRows(axis);
        }

        TupleSet rows = SetAlgebra.Distinct(context, axis).Copy(context.Settings.Budget);
        if (IsFlat(context, rows))
        {
            return new VisibleRows(rows);
        }

        // The sets of Aggregate members are taken where the axis was, so that one series serves every cell.
        Checkpoint cell = context.Save();
        context.SlicerContext.CopyTo(context.Current, 0);
        var series = new Series(context, rows);
        context.Restore(cell);
        return series.Arrange();
    }

    // Stored members of one tier never overlap.
    private static bool IsFlat(EvaluationContext context, TupleSet rows)
    {
        context.Spend(rows.Members.Length);
        for (int offset = 0; offset < rows.Members.Length; offset++)
        {
            Member member = rows.MemberAt(offset);
            Member first = rows.MemberAt(offset % rows.Arity);
            if (member.IsCalculated || context.TreeOf(member).TierOf(member) != context.TreeOf(first).TierOf(first))
            {
                return false;
            }
        }

        return true;
    }

    private VisibleRows Arrange()
    {
        var index = TupleTable.Over(rows);
        ILookup<int, (int Row, int Position)> inside = Enumerable.Range(0, rows.Count)
            .Select(row => (Row: row, Container: ContainerOf(row, index)))
            .ToLookup(pair => pair.Container.Row, pair => (pair.Row, pair.Container.Position));
        int outermostSteps = 0;
        Queue<(int Row, int Start)> open = new([(None, None)]);
        while (open.TryDequeue(out (int Row, int Start) outer))
        {
            // A row that is opened along two hierarchies has two runs inside it, each of which adds up to it.
            foreach (IGrouping<int, int> run in inside[outer.Row].GroupBy(inner => inner.Position, inner => inner.Row))
            {
                int last = outer.Start;
                foreach (int row in run)
                {
                    open.Enqueue((row, last));
                    last = lastSteps[row] = AddSteps(row, last);
                }
            }

            outermostSteps = outer.Row == None ? previousSteps.Count : outermostSteps;
        }

        var all = new TupleSet([.. steps], 0, previousSteps.Count, rows.Arity);
        return new VisibleRows(rows)
        {
            Steps = all,
            Outermost = all.Slice(0, outermostSteps),
            PreviousSteps = [.. previousSteps],
            LastSteps = lastSteps,
        };
    }

    // The nearest row that holds this one, and the position at which the two differ.
    private (int Row, int Position) ContainerOf(int row, TupleTable index)
    {
        context.Spend(4 * rows.Arity);
        for (int position = rows.Arity - 1; position >= 0; position--)
        {
            Member[] tuple = rows[row].ToArray();
            while (nestings[position].ContainerOf(tuple[position]) is Member container)
            {
                tuple[position] = container;
                if (index.IndexOf(tuple) is >= 0 and int found)
                {
                    return (found, position);
                }
            }
        }

        return (None, None);
    }

    private int AddSteps(int row, int last)
    {
        IEnumerable<Member[]> tuples = [[]];
        for (int position = 0; position < rows.Arity; position++)
        {
            Member[] share = nestings[position].ShareOf(rows[row][position]);
            tuples = tuples.SelectMany(_ => share, (start, next) => (Member[])[.. start, next]);
        }

        foreach (Member[] tuple in tuples)
        {
            context.Spend(4 * tuple.Length);
            steps.AddRange(tuple);
            previousSteps.Add(last);
            last = previousSteps.Count - 1;
        }

        return last;
    }
}
