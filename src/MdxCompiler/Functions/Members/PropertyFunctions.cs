using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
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
            "The value of a member's property. It is an error if the member's level has no such property.", "[Products].[Food].[Snacks].FirstChild.Properties('List price')")
        {
            Binding = (call, binder) => PropertyAccess.FindColumn(binder.Schema, call[0], call[1]) is { Kind: CellValueKind.Text } ? call with { Type = TypeKind.Text } : call,
            Lowering = LowerProperties,
        },
    ];

    public static CellValue Properties(EvaluationContext context, Member member, string? name)
    {
        Level level = context.Members.LevelOf(member);
        return name is not null && level.FindProperty(name) is { } column
            ? column.ValueAt(member.Index)
            : throw new EvaluationException(Problems.InvalidProperty(name ?? "", context.Members.UniqueNameOf(member), Spelling.Hint(name ?? "", level.PropertyNames)));
    }

    private static IrNode LowerProperties(BoundCall call, Lowerer ir) => Let(ir.Lower(call[0]), "member", member =>
    {
        IrNode general = Coerce(Call(Properties, member, ir.Lower(call[1])), TypeOf(call.Kind));
        return PropertyAccess.FindColumn(ir.Schema, call[0], call[1]) is { } column
            ? If(Call(PropertyAccess.Covers, Constant(column), member), call.Kind == TypeKind.Value ? Call(PropertyAccess.ValueAt, Constant(column), member) : PropertyAccess.Read(column, member), general)
            : general;
    });
}
