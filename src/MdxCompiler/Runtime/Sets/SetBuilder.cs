using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// Builds a set in scratch memory, within the limit on set size. It drops tuples that hold a null member.
/// </summary>
internal struct SetBuilder
{
    private readonly EvaluationContext context;
    private ArraySegment<Member> buffer;
    private int arity;

    /// <param name="context">The running query.</param>
    /// <param name="arity">The members in a tuple; the first tuple added overrides it.</param>
    /// <param name="capacity">How many tuples are expected.</param>
    public SetBuilder(EvaluationContext context, int arity = 1, double capacity = 8)
    {
        this.context = context;
        this.arity = arity;
        buffer = Allocate(capacity);
    }

    public int Count { get; private set; }

    public readonly TupleSet ToSet() => new(buffer.Array!, buffer.Offset, Count, arity);

    public void Add(Member member) => Add(new ReadOnlySpan<Member>(in member));

    public void Add(ReadOnlySpan<Member> tuple)
    {
        Span<Member> target = Reserve(1, tuple.Length);
        for (int position = 0; position < tuple.Length; position++)
        {
            if (tuple[position].IsNull)
            {
                return;
            }

            target[position] = tuple[position];
        }

        Count += tuple.IsEmpty ? 0 : 1;
    }

    public void AddAll(TupleSet set)
    {
        if (set.Count > 0)
        {
            context.Settings.Budget.Copy(set.Members, Reserve(set.Count, set.Arity));
            Count += set.Count;
        }
    }

    /// <summary>Adds that many tuples, whose members the caller then fills in.</summary>
    public Span<Member> AddUnfilled(int count)
    {
        Span<Member> target = Reserve(count, arity);
        Count += count;
        return target;
    }

    private Span<Member> Reserve(int count, int tupleArity)
    {
        arity = Count == 0 && tupleArity > 0 ? tupleArity : arity;
        if (((long)Count + count) * arity > buffer.Count)
        {
            ArraySegment<Member> larger =
                Allocate(Math.Max((double)Count + count, Math.Min(2.0 * Count, context.Limits.MaxSetSize)));
            context.Settings.Budget.Copy<Member>(buffer.AsSpan(0, Count * arity), larger);
            buffer = larger;
        }

        return buffer.AsSpan(Count * arity, count * arity);
    }

    private readonly ArraySegment<Member> Allocate(double capacity)
    {
        QueryBudget.Require(
            "a set",
            capacity,
            nameof(MdxLimits.MaxSetSize),
            Math.Min(context.Limits.MaxSetSize, Array.MaxLength / Math.Max(1, arity)));
        context.RequireMemory(capacity * arity * sizeof(int));
        context.Spend((int)capacity);
        return context.Scratch.Members((int)capacity * arity);
    }
}
