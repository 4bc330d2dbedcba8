namespace MdxCompiler.Model;

/// <summary>
/// A list of tuples taken as one coordinate, as in a compound slicer. Immutable, and equal by content.
/// </summary>
internal sealed class Selection : IEquatable<Selection>
{
    private const int BytesPerSetEntry = 16;

    private readonly int hash;
    private readonly HashSet<Member>[] membersAt;

    /// <param name="schema">The cube.</param>
    /// <param name="tuples">At least one tuple, in an array that nothing changes afterwards.</param>
    /// <param name="budget">The budget of the query, where there may be many tuples.</param>
    public Selection(CubeSchema schema, TupleSet tuples, QueryBudget? budget = null)
    {
        Tuples = tuples;
        Hierarchies = [.. tuples[0].ToArray().Select(member => schema.Hierarchies[member.Hierarchy])];
        membersAt = [.. Hierarchies.Select(_ => new HashSet<Member>())];
        IsStored = true;
        for (int offset = 0; offset < tuples.Members.Length; offset++)
        {
            budget?.CheckAt(offset);
            Member member = tuples.MemberAt(offset);
            hash = TupleTable.Hash(hash, member);
            membersAt[offset % tuples.Arity].Add(member);
            IsStored &= !member.IsCalculated
                && !member.IsMeasure
                && member.Hierarchy == Hierarchies[offset % tuples.Arity].Ordinal;
        }

        IsDisjoint = IsStored
            && !HasDuplicates(budget)
            && Enumerable.Range(0, tuples.Arity).All(position => !HasNestedMembers(position));
    }

    public TupleSet Tuples { get; }

    public ImmutableArray<Hierarchy> Hierarchies { get; }

    /// <summary>
    /// Whether every member is a stored one outside Measures, so that a fact is either in the selection or not.
    /// </summary>
    public bool IsStored { get; }

    /// <summary>
    /// Whether no fact can lie in two of the tuples, so that filtering gives the same sum as adding them up.
    /// </summary>
    public bool IsDisjoint { get; }

    public long Bytes =>
        256 + ((long)Tuples.Members.Length * sizeof(int))
        + membersAt.Sum(members => (long)members.Capacity * BytesPerSetEntry);

    /// <summary>
    /// What an <c>Aggregate</c> member selects; null unless its parts are members of its own hierarchy.
    /// </summary>
    public static Selection? OfParts(CubeSchema schema, Member aggregate, TupleSet parts, QueryBudget budget) =>
        parts is { Count: > 0, Arity: 1 } && parts.MemberAt(0).Hierarchy == aggregate.Hierarchy
            ? new Selection(schema, parts.Copy(budget), budget)
            : null;

    public bool Equals(Selection? other) =>
        ReferenceEquals(this, other)
        || (other is not null && hash == other.hash && TupleTable.Same(Tuples.Members, other.Tuples.Members));

    public override bool Equals(object? obj) => Equals(obj as Selection);

    public override int GetHashCode() => hash;

    /// <summary>The distinct members at one position of the tuples.</summary>
    public IReadOnlySet<Member> MembersAt(int position) => membersAt[position];

    private bool HasDuplicates(QueryBudget? budget)
    {
        if (Tuples.Arity == 1)
        {
            return membersAt[0].Count < Tuples.Count;
        }

        var index = TupleTable.Over(Tuples, budget);
        for (int position = 0; position < Tuples.Count; position++)
        {
            budget?.CheckAt(position);
            if (index.NextDuplicate(position) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private bool HasNestedMembers(int position)
    {
        int[] parents = Hierarchies[position].Table.Parents;
        foreach (Member member in membersAt[position])
        {
            for (int ancestor = parents[member.Index]; ancestor != 0; ancestor = parents[ancestor])
            {
                if (membersAt[position].Contains(new Member(member.Hierarchy, ancestor)))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
