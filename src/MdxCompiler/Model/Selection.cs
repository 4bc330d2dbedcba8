namespace MdxCompiler.Model;

/// <summary>A list of tuples taken as one coordinate, as in a compound slicer. Immutable, and equal by content.</summary>
internal sealed class Selection : IEquatable<Selection>
{
    private readonly int hash;

    /// <param name="schema">The cube.</param>
    /// <param name="tuples">At least one tuple, in an array that nothing changes afterwards.</param>
    public Selection(CubeSchema schema, TupleSet tuples)
    {
        Tuples = tuples;
        Hierarchies = [.. tuples[0].ToArray().Select(member => schema.Hierarchies[member.Hierarchy])];
        hash = TupleIndex.Hash(tuples.Members);
        IsStored = true;
        for (int offset = 0; offset < tuples.Members.Length; offset++)
        {
            Member member = tuples.MemberAt(offset);
            IsStored &= !member.IsCalculated && !member.IsMeasure && member.Hierarchy == Hierarchies[offset % tuples.Arity].Ordinal;
        }

        IsDisjoint = IsStored && !HasDuplicates() && Enumerable.Range(0, tuples.Arity).All(position => !HasNestedMembers(position));
    }

    public TupleSet Tuples { get; }

    public ImmutableArray<Hierarchy> Hierarchies { get; }

    /// <summary>Whether every member is a stored one outside Measures, so that a fact is either in the selection or not.</summary>
    public bool IsStored { get; }

    /// <summary>Whether no fact can lie in two of the tuples, so that filtering gives the same sum as adding them up.</summary>
    public bool IsDisjoint { get; }

    public bool Equals(Selection? other) =>
        ReferenceEquals(this, other) || (other is not null && hash == other.hash && TupleIndex.Same(Tuples.Members, other.Tuples.Members));

    public override bool Equals(object? obj) => Equals(obj as Selection);

    public override int GetHashCode() => hash;

    /// <summary>The distinct members at one position of the tuples.</summary>
    public HashSet<Member> MembersAt(int position) => [.. Enumerable.Range(0, Tuples.Count).Select(index => Tuples[index][position])];

    private bool HasDuplicates()
    {
        var index = new TupleIndex(Tuples);
        return Enumerable.Range(0, Tuples.Count).Any(position => index.NextDuplicate(position) >= 0);
    }

    private bool HasNestedMembers(int position)
    {
        int[] parents = Hierarchies[position].Table.Parents;
        HashSet<int> indexes = [.. MembersAt(position).Select(member => member.Index)];
        foreach (int index in indexes)
        {
            for (int ancestor = parents[index]; ancestor != 0; ancestor = parents[ancestor])
            {
                if (indexes.Contains(ancestor))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
