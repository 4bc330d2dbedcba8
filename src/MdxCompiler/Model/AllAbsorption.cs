namespace MdxCompiler.Model;

/// <summary>
/// In a compound slicer, an All member takes in the other members of its hierarchy, so that their facts count once.
/// </summary>
internal static class AllAbsorption
{
    /// <summary>The set without each tuple that it also holds with an All member in one place.</summary>
    public static TupleSet WithoutPartsOfAll(this TupleSet set, CubeSchema schema, QueryBudget budget)
    {
        if (!HasAllMember(set.Members, schema, budget))
        {
            return set;
        }

        var index = TupleTable.Over(set, budget);
        Member[] kept = GC.AllocateUninitializedArray<Member>(set.Members.Length);
        int count = 0;
        for (int position = 0; position < set.Count; position++)
        {
            budget.CheckAt(position);
            Span<Member> tuple = kept.AsSpan(count * set.Arity, set.Arity);
            set[position].CopyTo(tuple);
            count += IsPart(tuple, index, schema) ? 0 : 1;
        }

        return new TupleSet(kept, 0, count, set.Arity);
    }

    private static bool HasAllMember(ReadOnlySpan<Member> members, CubeSchema schema, QueryBudget budget)
    {
        for (int offset = 0; offset < members.Length; offset++)
        {
            budget.CheckAt(offset);
            if (members[offset] == schema.Hierarchies[members[offset].Hierarchy].AllMember)
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsPart(Span<Member> tuple, TupleTable index, CubeSchema schema)
    {
        foreach (ref Member member in tuple)
        {
            Member own = member;
            member = schema.Hierarchies[own.Hierarchy].AllMember;
            bool isPart = member != own && !own.IsCalculated && index.Contains(tuple);
            member = own;
            if (isPart)
            {
                return true;
            }
        }

        return false;
    }
}
