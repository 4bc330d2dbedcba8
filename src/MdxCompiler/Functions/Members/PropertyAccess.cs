using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// Reads a member property straight from its typed column, where the hierarchy and the name are known when compiling.
/// </summary>
internal static class PropertyAccess
{
    /// <summary>
    /// The one column of that name in the member's hierarchy, or null where it is not known or not the only one.
    /// </summary>
    public static MemberProperty? FindColumn(CubeSchema schema, BoundExpression member, BoundExpression name) =>
        member.Type.Hierarchies.Single is int hierarchy && name is BoundConstant { Value: string text }
        && schema.Hierarchies[hierarchy].Levels.Select(level => level.FindProperty(text))
            .OfType<MemberProperty>()
            .ToArray() is [var only]
            ? only
            : null;

    /// <summary>
    /// The column's value for a member, in the column's own type; empty for a member outside its level.
    /// </summary>
    public static IrNode Read(MemberProperty column, IrNode member) => column switch
    {
        MemberProperty<Number> numbers => Build.Call(NumberAt, Build.Constant(numbers), member),
        MemberProperty<string?> texts => Build.Call(TextAt, Build.Constant(texts), member),
        MemberProperty<Moment> dates => Build.Call(DateAt, Build.Constant(dates), member),
        _ => Build.Call(ValueAt, Build.Constant(column), member),
    };

    [NeverFails]
    [ReadsColumn]
    public static Number NumberAt(MemberProperty<Number> column, Member member) => column[member.Index];

    [NeverFails]
    [ReadsColumn]
    public static string? TextAt(MemberProperty<string?> column, Member member) => column[member.Index];

    [ReadsColumn]
    [NeverFails]
    public static Moment DateAt(MemberProperty<Moment> column, Member member) => column[member.Index];

    [NeverFails]
    [ReadsColumn]
    public static CellValue ValueAt(MemberProperty column, Member member) => column.ValueAt(member.Index);

    [NeverFails]
    public static bool Covers(MemberProperty column, Member member) => column.Covers(member.Index);
}
