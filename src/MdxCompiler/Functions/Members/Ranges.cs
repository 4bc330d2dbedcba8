using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Members;

/// <summary>The operator <c>:</c>, between two members or with one end left open.</summary>
[FunctionFamily("Members")]
internal static class Ranges
{
    private const string Operator = ":";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new OpenRange(
            [new("NULL", TypeKind.Null), new("to", TypeKind.Member)],
            "The members of a level from its first up to the member. Only a literal `NULL` is an open end.",
            "NULL : [Time].[2019]"),
        new OpenRange(
            [new("from", TypeKind.Member), new("NULL", TypeKind.Null)],
            "The members of a level from the member to its last.",
            "[Time].[2019] : NULL"),
    ];

    [Function(
        Operator,
        "The members of a level from one to another, in ascending order.",
        "[Time].[2018] : [Time].[2020]",
        Form = CallForm.Infix,
        Shape = ResultShape.AllArguments,
        Empty = "The empty set if either end is the null member.",
        Traits = FunctionTraits.Navigates)]
    [Grows]
    public static TupleSet Range(EvaluationContext context, Member from, Member to)
    {
        if (from == to && from.IsCalculated)
        {
            return Navigation.Alone(context, from);
        }

        // Lag(2) : CurrentMember is three periods for a member, and no such window for a set.
        if ((SetCoordinate.Find(context, from, Operator) ?? SetCoordinate.Find(context, to, Operator)) is { } set)
        {
            throw set.Refusal("a range runs between two single members");
        }

        if (from.IsNull || to.IsNull)
        {
            return TupleSet.Empty;
        }

        MemberTree tree = context.TreeOf(from);
        if (from.IsCalculated
            || to.IsCalculated
            || from.Hierarchy != to.Hierarchy
            || tree.TierOf(from) != tree.TierOf(to))
        {
            throw new EvaluationException(
                Problems.DifferentLevels(context.Members.UniqueNameOf(from), context.Members.UniqueNameOf(to)));
        }

        // A hidden member has the position of the next visible one, which may be past the end.
        TupleSet peers = tree.Peers(from);
        int first = tree.PositionAmongPeers(from);
        int last = tree.PositionAmongPeers(to);
        return peers.Slice(
            Math.Min(first, last), Math.Min(Math.Max(first, last) + 1, peers.Count) - Math.Min(first, last));
    }

    [Grows]
    public static TupleSet UpTo(EvaluationContext context, Member to)
    {
        to = SetCoordinate.FindOrWarn(context, to, Operator)?.OnOneLevel().WithoutGaps().Last
            ?? context.Members.IdentityOf(to);
        return to.IsCalculated
            ? TupleSet.Empty
            : Range(context, Navigation.FirstOf(context.TreeOf(to).Peers(to), to.Null), to);
    }

    public static TupleSet Onwards(EvaluationContext context, Member from)
    {
        from = SetCoordinate.FindOrWarn(context, from, Operator)?.OnOneLevel().WithoutGaps().First
            ?? context.Members.IdentityOf(from);
        return from.IsCalculated
            ? TupleSet.Empty
            : Range(context, from, Navigation.LastOf(context.TreeOf(from).Peers(from), from.Null));
    }

    private sealed class OpenRange(ImmutableArray<Parameter> parameters, string description, string example)
        : SpecialForm(Operator, CallForm.Infix, TypeKind.Set, parameters, description, example)
    {
        public override string EmptyBehaviour => "The empty set for the null member.";

        private int OpenEnd => Parameters[0].Kind == TypeKind.Null ? 0 : 1;

        // A member converts to the type of NULL as it does to any scalar, so the literal is asked for here.
        public override int? CostOf(ImmutableArray<BoundExpression> arguments) =>
            arguments[OpenEnd].Kind == TypeKind.Null && arguments[1 - OpenEnd].Kind != TypeKind.Null ? 0 : null;

        public override IrNode Lower(BoundCall call, Lowerer ir) =>
            Navigation.Call(ir, call, OpenEnd == 0 ? UpTo : (Delegate)Onwards, [ir.Lower(call[1 - OpenEnd])]);
    }
}
