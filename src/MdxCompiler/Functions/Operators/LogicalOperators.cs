using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Operators;

[FunctionFamily("Operators")]
internal static class LogicalOperators
{
    private const string EmptyIsFalse = "Empty counts as false.";

    private static readonly ImmutableArray<Parameter> Operands =
        [new("x", TypeKind.Logical), new("y", TypeKind.Logical)];

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "AND",
            CallForm.Infix,
            TypeKind.Logical,
            Operands,
            "Whether both hold. `y` is evaluated only if `x` holds.",
            "1 < 2 AND 2 < 3")
        {
            EmptyBehaviour = EmptyIsFalse,
            Lowering = (call, ir) => Build.If(ir.Lower(call[0]), ir.Lower(call[1]), Build.Literal(false)),
        },
        new SpecialForm(
            "OR",
            CallForm.Infix,
            TypeKind.Logical,
            Operands,
            "Whether either holds. `y` is evaluated only if `x` does not hold.",
            "1 > 2 OR 2 < 3")
        {
            EmptyBehaviour = EmptyIsFalse,
            Lowering = (call, ir) => Build.If(ir.Lower(call[0]), Build.Literal(true), ir.Lower(call[1])),
        },
        new SpecialForm(
            "NOT", CallForm.Prefix, TypeKind.Logical, [Operands[0]], "Whether `x` does not hold.", "NOT 1 < 2")
        {
            EmptyBehaviour = EmptyIsFalse,
            Lowering = (call, ir) => Build.Call(Values.Not, ir.Lower(call[0])),
        },
        new MismatchedIdentity(),
        EmptinessTest(
            "IsEmpty", CallForm.Function, "IsEmpty(([Measures].[Store Sales], [Time].[2020].[Q2 2020].[Apr 2020]))"),
        EmptinessTest("IS EMPTY", CallForm.Postfix, "[Measures].[Store Sales] IS EMPTY"),
    ];

    [Function("XOR", "Whether exactly one holds.", "1 < 2 XOR 2 < 3", Form = CallForm.Infix, Empty = EmptyIsFalse)]
    [NeverFails]
    public static bool Xor(bool x, bool y) => x ^ y;

    [Function(
        "IS", "Whether both are the same member.", "[Time].[2020].PrevMember IS [Time].[2019]", Form = CallForm.Infix)]
    [NeverFails]
    public static bool IsSame(EvaluationContext context, Member x, Member y) =>
        x == y || ((x.IsCalculated | y.IsCalculated) && context.Members.IdentityOf(x) == context.Members.IdentityOf(y));

    [Function(
        "IS",
        "Whether both tuples have the same members, in any order.",
        "([Time].[2020], [Channel].[Store]) IS ([Time].[2020], [Channel].[Online])",
            Form = CallForm.Infix)]
    [NeverFails]
    public static bool IsSame(MemberTuple x, MemberTuple y)
    {
        foreach (Member member in x.Members)
        {
            if (!y.Members.Contains(member))
            {
                return false;
            }
        }

        return x.Members.Length == y.Members.Length;
    }

    [Function("IS", "Whether both are the same level.", "[Time].[2020].Level IS [Time].[Year]", Form = CallForm.Infix)]
    [NeverFails]
    public static bool IsSame(Level x, Level y) => x == y;

    [Function(
        "IS",
        "Whether both are the same hierarchy.",
        "[Time].[2020].Hierarchy IS [Time.Weekly]",
        Form = CallForm.Infix)]
    [NeverFails]
    public static bool IsSame(Hierarchy x, Hierarchy y) => x == y;

    [Function("IS", "Whether both are the same dimension.", "[Time.Weekly].Dimension IS [Time]", Form = CallForm.Infix)]
    [NeverFails]
    public static bool IsSame(Dimension x, Dimension y) => x == y;

    [Function(
        "IS NULL",
        "Whether this is the null member, which lies off the edge of a hierarchy, "
        + "or a member that its null key names `#null`.",
        "[Time].[2018].PrevMember IS NULL", Form = CallForm.Postfix)]
    [NeverFails]
    public static bool IsNull(EvaluationContext context, Member member) =>
        member.IsNull
        || (context.Members.KeyOf(member) is null && context.Members.NameOf(member) == MemberTable.NullName);

    private static SpecialForm EmptinessTest(string name, CallForm form, string example) =>
        new(name, form, TypeKind.Logical, [new("value", TypeKind.Value)], "Whether the value is empty.", example)
        {
            Lowering = (call, ir) => Build.IsEmpty(Build.Unboxed(ir.Lower(call[0]))),
        };

    // Mondrian converts neither side of IS, so [Time] is not its current member here.
    private sealed class MismatchedIdentity() : SpecialForm(
        "IS", CallForm.Infix, TypeKind.Logical, [Takes.Any("x"), Takes.Any("y")],
        "False where the two are of different kinds, such as a dimension and a member.", "[Time] IS [Time].[2020]")
    {
        public override int? CostOf(ImmutableArray<BoundExpression> arguments) =>
            arguments[0].Kind != arguments[1].Kind && arguments.All(IsElement) ? 0 : null;

        public override BoundExpression Bind(
            Binder binder, ExpressionSyntax syntax, ImmutableArray<BoundExpression> arguments)
        {
            binder.Warn(Problems.NeverTheSame(arguments[0].Type.ToString(), arguments[1].Type.ToString()), syntax.Span);
            return Binder.Constant(syntax, false);
        }

        private static bool IsElement(BoundExpression side) =>
            side.Kind is TypeKind.Member or TypeKind.Level or TypeKind.Hierarchy or TypeKind.Dimension;
    }
}
