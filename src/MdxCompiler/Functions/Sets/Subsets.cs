using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Sets;

/// <summary>Parts of a set or a tuple, by position or by name.</summary>
[FunctionFamily("Sets")]
internal static class Subsets
{
    private const string NullOutOfRange = "The null member or tuple where there is none.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Item", CallForm.Method, TypeKind.Member, [new("tuple", TypeKind.Tuple), new("index", TypeKind.Integer)],
            "The tuple's member at a position, from 0.", "([Time].[2020], [Products].[Drink]).Item(1)")
        {
            EmptyBehaviour = NullOutOfRange,
            Binding = BindTupleItem,
            Lowering = (call, ir) => Call(MemberOf, ir.Lower(call[0]), ir.Lower(call[1]), NullMember(call, ir)),
        },
        new SpecialForm(
            "Item", CallForm.Method, TypeKind.Tuple, [Takes.Set, new("index", TypeKind.Integer)],
            "The set's member or tuple at a position, from 0.", "[Time].[Year].Members.Item(1)")
        {
            EmptyBehaviour = NullOutOfRange,
            Binding = (call, _) => AsElement(call),
            Lowering = (call, ir) => Element(call, ir, Call(TupleAt, ir.Lower(call[0]), ir.Lower(call[1]))),
        },
        new SpecialForm(
            "Item",
            CallForm.Method,
            TypeKind.Tuple,
            [Takes.Set, new("name", TypeKind.Text), Takes.Many("more", TypeKind.Text)],
            "The set's first member or tuple that has these names.", "[Time].[Year].Members.Item('2020')")
        {
            EmptyBehaviour = NullOutOfRange,
            Binding = BindNamedItem,
            Lowering = (call, ir) =>
                Element(call, ir, Call(TupleNamed, [.. call.Arguments.Select(ir.Lower)], effects: Effects.Expensive)),
        },
    ];

    [Function(
        "Head",
        "The first tuples of the set; one if no count is given.",
        "Head([Time].[Year].Members, 2)",
        Traits = FunctionTraits.Slice)]
    [Grows]
    public static TupleSet Head(TupleSet set, int count = 1) => set.Slice(0, Math.Clamp(count, 0, set.Count));

    [Function(
        "Tail",
        "The last tuples of the set; one if no count is given.",
        "Tail([Time].[Year].Members, 2)",
        Traits = FunctionTraits.Slice)]
    public static TupleSet Tail(TupleSet set, int count = 1) =>
        Subset(set, set.Count - Math.Clamp(count, 0, set.Count));

    [Function(
        "Subset",
        "The tuples from a position, counted from 0; all the rest if no count is given.",
        "Subset([Time].[Year].Members, 1, 2)", Traits = FunctionTraits.Slice)]
    [Grows]
    public static TupleSet Subset(TupleSet set, int start, int count = int.MaxValue) =>
        (uint)start < (uint)set.Count ? set.Slice(start, Math.Clamp(count, 0, set.Count - start)) : TupleSet.Empty;

    public static MemberTuple TupleAt(TupleSet set, Number index) =>
        !index.IsEmpty && (uint)Values.ToInteger(index) < (uint)set.Count
            ? set.TupleAt(Values.ToInteger(index))
            : MemberTuple.Null;

    public static Member MemberOf(MemberTuple tuple, Number index, Member none) =>
        !index.IsEmpty && (uint)Values.ToInteger(index) < (uint)tuple.Members.Length
            ? tuple.Members[Values.ToInteger(index)]
            : none;

    public static Member OnlyMemberOf(MemberTuple tuple, Member none) => tuple.IsNull ? none : tuple.Members[0];

    public static MemberTuple TupleNamed(EvaluationContext context, TupleSet set, params string?[] names)
    {
        for (int index = 0; index < set.Count; index++)
        {
            context.Spend(2);
            int matched = 0;
            while (matched < set.Arity && context.Members.NameOf(set[index][matched]) == names[matched])
            {
                matched++;
            }

            if (matched == set.Arity)
            {
                return set.TupleAt(index);
            }
        }

        return MemberTuple.Null;
    }

    // An element of a set of one hierarchy is a member, and so is one of {}, which fits anywhere.
    private static BoundCall AsElement(BoundCall call) => call[0].Type.Shape switch
    {
        [] => call with { Type = MdxType.Of(TypeKind.Member, HierarchySet.Measures) },
        [_] => call with { Type = call.Type.As(TypeKind.Member) },
        _ => call,
    };

    private static IrNode Element(BoundCall call, Lowerer ir, IrNode tuple) =>
        call.Kind == TypeKind.Member ? Call(OnlyMemberOf, tuple, NullMember(call, ir)) : tuple;

    private static IrNode NullMember(BoundCall call, Lowerer ir) =>
        Constant(ir.Schema.Hierarchies[call.Type.Hierarchies.Ordinals().FirstOrDefault()].NullMember);

    private static BoundExpression BindNamedItem(BoundCall call, Binder binder)
    {
        int arity = call[0].Type.Shape.Length;
        if (arity == 0 || arity == call.Arguments.Length - 1)
        {
            return AsElement(call);
        }

        string reason = $"it needs one name for each of the set's hierarchies, which makes {arity}.";
        return binder.Error(Problems.InvalidCall("Item", reason), call.Syntax);
    }

    private static BoundExpression BindTupleItem(BoundCall call, Binder binder)
    {
        ImmutableArray<HierarchySet> shape = call[0].Type.Shape;
        BoundExpression index = call[1] is BoundConversion converted ? converted.Operand : call[1];
        int position = index is BoundConstant { Value: Number { IsEmpty: false } constant }
            ? Values.ToInteger(constant)
            : -1;
        HierarchySet candidates = shape.IsEmpty ? HierarchySet.Measures
            : (uint)position < shape.Length ? shape[position]
            : call[0].Type.Hierarchies;
        return position == 0 && call[0] is BoundTuple { Parts: [{ Kind: TypeKind.Member } only] }
            ? only
            : call with { Type = MdxType.Of(TypeKind.Member, candidates) };
    }
}
