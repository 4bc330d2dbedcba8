using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.Members;

/// <summary>What members, levels, hierarchies and dimensions are called.</summary>
[FunctionFamily("Members")]
internal static class Names
{
    [Function(
        "Name",
        "The member's name.",
        "[Time].[2020].Name",
        Form = CallForm.Property,
        Empty = "`#null` for the null member.")]
    [NeverFails]
    [ReadsColumn]
    public static string Name(EvaluationContext context, Member member) => context.Members.NameOf(member);

    [Function("Name", "The level's name.", "[Time].[Year].Name", Form = CallForm.Property)]
    public static string Name(Level level) => level.Name;

    [Function("Name", "The hierarchy's name.", "[Time.Weekly].Name", Form = CallForm.Property)]
    public static string Name(Hierarchy hierarchy) => hierarchy.Name;

    [Function("Name", "The dimension's name.", "[Time].Name", Form = CallForm.Property)]
    public static string Name(Dimension dimension) => dimension.Name;

    [Function(
        "UniqueName",
        "The member's full name, as MDX writes it.",
        "[Time].[Quarter].[Q1 2020].UniqueName",
        Form = CallForm.Property)]
    public static string UniqueName(EvaluationContext context, Member member) => context.Members.UniqueNameOf(member);

    [Function("UniqueName", "The level's name as MDX writes it.", "[Time].[Year].UniqueName", Form = CallForm.Property)]
    public static string UniqueName(Level level) => level.UniqueName;

    [Function(
        "UniqueName", "The hierarchy's name as MDX writes it.", "[Time.Weekly].UniqueName", Form = CallForm.Property)]
    public static string UniqueName(Hierarchy hierarchy) => hierarchy.UniqueName;

    [Function("UniqueName", "The dimension's name as MDX writes it.", "[Time].UniqueName", Form = CallForm.Property)]
    public static string UniqueName(Dimension dimension) => dimension.UniqueName;

    [Function("Caption", "The member's name for display.", "[Time].[2020].Caption", Form = CallForm.Property)]
    [NeverFails]
    [ReadsColumn]
    public static string Caption(EvaluationContext context, Member member) => context.Members.CaptionOf(member);

    [Function("Caption", "The level's name for display.", "[Time].[Year].Caption", Form = CallForm.Property)]
    public static string Caption(Level level) => level.Caption;

    [Function("Caption", "The hierarchy's name for display.", "[Time.Weekly].Caption", Form = CallForm.Property)]
    public static string Caption(Hierarchy hierarchy) => hierarchy.Caption;

    [Function("Caption", "The dimension's name for display.", "[Time].Caption", Form = CallForm.Property)]
    public static string Caption(Dimension dimension) => dimension.Caption;
}
