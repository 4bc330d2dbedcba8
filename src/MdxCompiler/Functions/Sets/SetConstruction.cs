using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>Tuples, set literals and cross products.</summary>
[FunctionFamily("Sets")]
internal static class SetConstruction
{
    private const string CrossjoinMeaning = "Every tuple of the first set joined to every tuple of the next.";

    private static readonly ImmutableArray<Parameter> TwoSets = [new("set1", TypeKind.Set), new("set2", TypeKind.Set)];

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "()", CallForm.Parentheses, TypeKind.Any, [Takes.Any("member"), Takes.Many("more")],
            "A tuple of members of different hierarchies; as a value, the cell there. With a set among them, "
            + "their cross product.",
            "([Measures].[Store Sales], [Time].[2020])")
        {
            EmptyBehaviour = "The cell is empty if a member is null.",
            Binding = BindParentheses,
        },
        new SpecialForm(
            "{}", CallForm.Braces, TypeKind.Set, [Takes.Many("item")],
            "A set of the given members, tuples and sets, in order, duplicates kept.",
            "{[Time].[2019], [Time].[2020]}")
        {
            EmptyBehaviour = "Null members are left out.",
            Binding = BindBraces,
            Lowering = LowerBraces,
        },
        Crossjoin(
            "Crossjoin", CallForm.Function, [.. TwoSets, Takes.Many("more", TypeKind.Set)],
            "Crossjoin({[Time].[2020]}, [Channel].[Channel].Members)"),
        Crossjoin("*", CallForm.Infix, TwoSets, "{[Time].[2020]} * [Channel].[Channel].Members"),
    ];

    private static BoundExpression BindParentheses(BoundCall call, Binder binder)
    {
        if (call.Arguments is [var only])
        {
            return only;
        }

        if (call.Arguments.Any(argument => argument.Kind == TypeKind.Set))
        {
            return binder.Call(call.Syntax, "Crossjoin", CallForm.Function, call.Arguments);
        }

        ImmutableArray<BoundExpression> parts = [.. call.Arguments.SelectMany(argument =>
            argument is BoundTuple nested
                ? nested.Parts
                : [argument.Kind == TypeKind.Tuple ? argument : binder.Convert(argument, TypeKind.Member)])];
        return parts.All(part => part.Kind != TypeKind.Error)
            && binder.Concatenate(TypeKind.Tuple, parts) is MdxType type
            ? new BoundTuple(call.Syntax, type, parts)
            : new BoundError(call.Syntax);
    }

    private static BoundExpression BindBraces(BoundCall call, Binder binder)
    {
        ImmutableArray<BoundExpression> items = [.. call.Arguments.Select(item =>
            item.Kind == TypeKind.Member ? item : binder.Convert(item, TypeKind.Set))];
        return items.Any(item => item.Kind == TypeKind.Error)
            || binder.Unify(TypeKind.Set, "{}", items) is not MdxType type
            ? new BoundError(call.Syntax)
            : items is [var only] ? binder.Convert(only, TypeKind.Set)
            : call with { Type = type, Arguments = items };
    }

    // Each run of constants becomes one constant, so a list of ten thousand members is one slot and no code.
    private static IrNode LowerBraces(BoundCall call, Lowerer ir)
    {
        int arity = Math.Max(1, call.Type.Shape.Length);
        List<IrNode> pieces = [];
        List<Member> run = [];
        foreach (IrNode item in call.Arguments.Select(ir.Lower))
        {
            if (item is IrConstant constant)
            {
                run.AddRange(constant.Value is TupleSet set ? set.Members : [(Member)constant.Value!]);
                continue;
            }

            EndRun();
            pieces.Add(item);
        }

        EndRun();
        return pieces switch
        {
            [] => Empty(typeof(TupleSet)),
            [IrConstant constant] => constant,
            _ => Call(SetAlgebra.Finish, pieces.Aggregate<IrNode, IrNode>(
                Call(SetAlgebra.Start, Literal(16)),
                (builder, piece) =>
                    piece.Type == typeof(Member)
                        ? Call(SetAlgebra.Append, builder, piece)
                        : Call(SetAlgebra.AppendAll, builder, piece))),
        };

        void EndRun()
        {
            run.RemoveAll(member => member.IsNull);
            pieces.AddRange(run.Count == 0 ? [] : [Constant(new TupleSet([.. run], 0, run.Count / arity, arity))]);
            run.Clear();
        }
    }

    private static SpecialForm Crossjoin(
        string name, CallForm form, ImmutableArray<Parameter> parameters, string example) =>
        new(name, form, TypeKind.Set, parameters, CrossjoinMeaning, example)
        {
            EmptyBehaviour = "Empty if any of the sets is.",
            Binding = (call, binder) => binder.Concatenate(TypeKind.Set, call.Arguments) is MdxType type
                ? call with { Type = call.Arguments.Any(set => set.Type.Shape.IsEmpty) ? TypeKind.Set : type }
                : new BoundError(call.Syntax),
            Lowering = (call, ir) => Product(call.Arguments.Select(ir.Lower)),
        };
}
