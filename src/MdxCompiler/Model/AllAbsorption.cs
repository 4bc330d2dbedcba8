namespace MdxCompiler.Model;

/// <summary>In a compound slicer, an All member takes in the other members of its hierarchy, so that their facts count once.</summary>
internal static class AllAbsorption
{
    /// <summary>The set without each tuple that it also holds with an All member in one place.</summary>
    public static TupleSet WithoutPartsOfAll(this TupleSet set, CubeSchema schema, QueryBudget budget)
    {
        if (!set.Members.ToArray().Any(member => member == schema.Hierarchies[member.Hierarchy].AllMember))
        {
            return set;
        }

        var index = new TupleIndex(set, budget);
        Member[] kept = [.. Enumerable.Range(0, set.Count).Select(TupleAt).Where(tuple => !IsPart(tuple)).SelectMany(tuple => tuple)];
        return new TupleSet(kept, 0, kept.Length / set.Arity, set.Arity);

        Member[] TupleAt(int position)
        {
            budget.CheckAt(position);
            return set[position].ToArray();
        }

        bool IsPart(Member[] tuple) => Enumerable.Range(0, tuple.Length).Any(position =>
            schema.Hierarchies[tuple[position].Hierarchy].AllMember is var all && all != tuple[position] && !tuple[position].IsCalculated
            && index.Contains([.. tuple[..position], all, .. tuple[(position + 1)..]]));
    }
}
