using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>What <c>Union</c> and its kin do with a tuple that occurs again.</summary>
internal enum Duplicates
{
    Distinct,
    All,
}

/// <summary>Unions, differences, intersections and projections. All keep the order of their arguments.</summary>
[FunctionFamily("Sets")]
internal static class SetOperations
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Extract",
            CallForm.Function,
            TypeKind.Set,
            [Takes.Set, new("hierarchy", TypeKind.Hierarchy), Takes.Many("more", TypeKind.Hierarchy)],
            "The tuples cut down to the given hierarchies, without duplicates.",
            "Extract({[Time].[2020]} * [Products].[Family].Members, [Products])")
        {
            Binding = BindExtract,
            Lowering = (call, ir) => Call(
                Distinct,
                [Call(
                    Project,
                    [
                        ir.Lower(call[0]),
                        .. call.Type.Shape.Select(hierarchy => Literal(call[0].Type.Shape.IndexOf(hierarchy)))
                    ])],
                effects: Effects.Expensive),
        },
    ];

    [Function(
        "Distinct", "The first occurrence of each tuple.", "Distinct({[Time].[2020], [Time].[2019], [Time].[2020]})")]
    public static TupleSet Distinct(EvaluationContext context, TupleSet set)
    {
        TupleSet identities = Lineage.Identities(context, set);
        if (identities.IsSameSlice(set))
        {
            return set.Count < 2 ? set : TupleTable.Of(context, set).Tuples;
        }

        var seen = new TupleTable(context, set.Arity, set.Count);
        SetBuilder result = SetAlgebra.StartLike(context, set);
        for (int index = 0; index < set.Count; index++)
        {
            if (seen.Add(identities[index]))
            {
                result.Add(set[index]);
            }
        }

        return result.ToSet();
    }

    [Function(
        "Union",
        "The tuples of both sets; `ALL` keeps duplicates.",
        "Union([Time].[2019] : [Time].[2020], [Time].[2020] : [Time].[2021])", Shape = ResultShape.AllArguments)]
    public static TupleSet Union(
        EvaluationContext context, TupleSet set1, TupleSet set2, Duplicates duplicates = Duplicates.Distinct)
    {
        var both = new SetBuilder(context, Math.Max(set1.Arity, set2.Arity), (double)set1.Count + set2.Count);
        both.AddAll(set1);
        both.AddAll(set2);
        return duplicates == Duplicates.All ? both.ToSet() : Distinct(context, both.ToSet());
    }

    [Function(
        "+",
        "The union of two sets, without duplicates.",
        "{[Time].[2019]} + {[Time].[2020]}",
        Form = CallForm.Infix,
        Shape = ResultShape.AllArguments)]
    public static TupleSet Plus(EvaluationContext context, TupleSet set1, TupleSet set2) => Union(context, set1, set2);

    [Function(
        "Except",
        "The tuples of the first set that the second lacks. Duplicates are kept, with or without `ALL`.",
        "Except([Time].[Year].Members, {[Time].[2020]})")]
    public static TupleSet Except(
        EvaluationContext context, TupleSet set1, TupleSet set2, KeepDuplicates all = KeepDuplicates.All) =>
        Minus(context, set1, set2);

    [Function(
        "-",
        "The tuples of the first set that the second lacks.",
        "[Time].[Year].Members - {[Time].[2020]}",
        Form = CallForm.Infix)]
    public static TupleSet Minus(EvaluationContext context, TupleSet set1, TupleSet set2)
    {
        TupleSet identities = Lineage.Identities(context, set1);
        IndexedSet excluded = IndexedSet.Of(context, set2);
        SetBuilder result = SetAlgebra.StartLike(context, set1);
        for (int index = 0; index < set1.Count; index++)
        {
            context.Spend(2);
            if (excluded.IndexOf(identities[index]) < 0)
            {
                result.Add(set1[index]);
            }
        }

        return result.ToSet();
    }

    [Function(
        "Intersect",
        "The tuples of the first set that the second has too; `ALL` keeps the first set's duplicates.",
        "Intersect([Time].[Year].Members, {[Time].[2020]})")]
    public static TupleSet Intersect(
        EvaluationContext context, TupleSet set1, TupleSet set2, Duplicates duplicates = Duplicates.Distinct)
    {
        TupleSet identities = Lineage.Identities(context, set1);
        IndexedSet wanted = IndexedSet.Of(context, set2);
        var result = new SetBuilder(context, set1.Arity, Math.Min(set1.Count, set2.Count));
        for (int index = 0; index < set1.Count; index++)
        {
            context.Spend(2);
            if (wanted.IndexOf(identities[index]) is >= 0 and int match)
            {
                // A visual total on either side wins over the member that it takes the place of.
                Span<Member> tuple = result.AddUnfilled(1);
                for (int position = 0; position < tuple.Length; position++)
                {
                    tuple[position] = set1[index][position].IsCalculated
                        ? set1[index][position]
                        : set2[match][position];
                }
            }
        }

        return duplicates == Duplicates.All ? result.ToSet() : Distinct(context, result.ToSet());
    }

    [Function(
        "IN",
        "Whether the set holds the member or tuple; also `NOT IN`.",
        "[Time].[2020] IN [Time].[Year].Members", Form = CallForm.Infix, Empty = "False for a null member.")]
    public static bool In(EvaluationContext context, MemberTuple tuple, IndexedSet set) =>
        set.IndexOf(context, tuple) >= 0;

    /// <summary>The members at those positions of each tuple, duplicates kept.</summary>
    public static TupleSet Project(EvaluationContext context, TupleSet set, params int[] positions)
    {
        var result = new SetBuilder(context, positions.Length, set.Count);
        Span<Member> target = result.AddUnfilled(set.Count);
        for (int index = 0, filled = 0; index < set.Count; index++)
        {
            context.Spend(1);
            foreach (int position in positions)
            {
                target[filled++] = set[index][position];
            }
        }

        return result.ToSet();
    }

    private static BoundExpression BindExtract(BoundCall call, Binder binder)
    {
        List<HierarchySet> shape = [];
        foreach (BoundExpression argument in call.Arguments.Skip(1))
        {
            HierarchySet wanted = argument.Type.Hierarchies;
            string? mistake = binder.HierarchyOf(wanted) is not { } hierarchy ? "each hierarchy must be named outright."
                : shape.Contains(wanted) ? $"hierarchy {hierarchy.UniqueName} is extracted more than once."
                : !call[0].Type.Shape.IsEmpty && !call[0].Type.Shape.Contains(wanted)
                    ? $"{hierarchy.UniqueName} is not a hierarchy of the set."
                : null;
            if (mistake is not null)
            {
                return binder.Error(Problems.InvalidCall("Extract", mistake), argument.Syntax);
            }

            shape.Add(wanted);
        }

        return call with { Type = new MdxType(TypeKind.Set, [.. shape]) };
    }
}
