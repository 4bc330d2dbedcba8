using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.Members;

[FunctionFamily("Members")]
internal static class PropertyFunctions
{
    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        new SpecialForm(
            "Properties", CallForm.Method, TypeKind.Value, [new("member", TypeKind.Member), new("name", TypeKind.Text)],
            "A property of the member's level, or an intrinsic one such as `MEMBER_KEY`. Any other name is an error.",
            "[Products].[Food].[Snacks].FirstChild.Properties('List price')")
        {
            Binding = BindProperties,
            Lowering = LowerProperties,
        },
    ];

    [Function(
        "OrderKey",
        "The member's key, for `Order` to sort by.",
        "[Customers].[USA].OrderKey",
        Form = CallForm.Property,
        Traits = FunctionTraits.OrderKey)]
    public static CellValue OrderKey(EvaluationContext context, Member member) =>
        CellValue.OfObject(context.Members.KeyOf(member));

    public static CellValue Properties(EvaluationContext context, Member member, string? name) =>
        MemberFacts.Find(context.Members, member, name ?? "") ?? throw Invalid(context, member, name ?? "");

    private static EvaluationException Invalid(EvaluationContext context, Member member, string name)
    {
        Level level = context.Members.LevelOf(member);
        string hint = context.Failures.Hint(name, level, level.PropertyNames.Concat(MemberFacts.IntrinsicNames));
        return new(Problems.InvalidProperty(name, context.Members.UniqueNameOf(member), hint));
    }

    private static BoundCall BindProperties(BoundCall call, Binder binder)
    {
        if (PropertyAccess.FindColumn(binder.Schema, call[0], call[1]) is not { } column)
        {
            PropertyNames.WarnIfUnknown(binder, call[0], call[1], mindsCase: false);
            return call;
        }

        return column.Kind == CellValueKind.Text && !MemberFacts.IsIntrinsic(column.Name)
            ? call with { Type = TypeKind.Text }
            : call;
    }

    private static IrNode LowerProperties(BoundCall call, Lowerer ir) => Let(ir.Lower(call[0]), "member", member =>
    {
        IrNode general = Coerce(Call(Properties, member, ir.Lower(call[1])), IrTypes.Of(call.Kind));
        if (PropertyAccess.FindColumn(ir.Schema, call[0], call[1]) is not { } column)
        {
            return general;
        }

        IrNode direct = call.Kind == TypeKind.Value
            ? Call(PropertyAccess.ValueAt, Constant(column), member)
            : PropertyAccess.Read(column, member);
        return If(Call(PropertyAccess.Covers, Constant(column), member), direct, general);
    });
}
