using System.Globalization;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>Finds the members of a level by their keys, given outright or held by a linked property.</summary>
[FunctionFamily("eazyBI properties")]
internal static class KeyLookups
{
    // A look-up hashes the key's text, which costs about as much as this many cells.
    private const int WorkPerKey = 32;

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        Linked("GetLinkedMember", TypeKind.Member, LinkedMember, "The member whose key the property holds"),
        Linked(
            "GetLinkedMembers",
            TypeKind.Set,
            GetMembersByKeys,
            "The members whose comma-separated keys the property holds"),
        Linked(
            "GetLinkedMemberName",
            TypeKind.Text,
            LinkedMemberName,
            "The name of the member whose key the property holds"),
        Linked(
            "GetLinkedMemberNames",
            TypeKind.Text,
            GetMemberNamesByKeys,
            "The comma-separated names of the members whose keys the property holds"),
    ];

    [Function(
        "GetMemberByKey",
        "The level's member with that key. The key must be of the level's own type, and text in its own letter case.",
        "[Customers].[Name].GetMemberByKey(78)",
        Form = CallForm.Method,
        Empty = "The null member for an empty or unknown key.")]
    public static Member GetMemberByKey(EvaluationContext context, Level level, CellValue key) =>
        Find(context, level, TextOf(key)) is var member && PropertyGetters.Key(context, member).Kind == key.Kind
            ? member
            : member.Null;

    [Function(
        "GetMemberNameByKey",
        "The name of the level's member with that key.",
        "[Customers].[Name].GetMemberNameByKey(78)",
        Form = CallForm.Method, Empty = "Empty for an empty or unknown key.")]
    public static string? GetMemberNameByKey(EvaluationContext context, Level level, CellValue key) =>
        NameOf(context, GetMemberByKey(context, level, key));

    [Function(
        "GetMembersByKeys",
        "The level's members with those comma-separated keys, in the order given.",
        "[Customers].[Name].GetMembersByKeys('235, 78')",
        Form = CallForm.Method, Empty = "Unknown keys are skipped.")]
    public static TupleSet GetMembersByKeys(EvaluationContext context, Level level, CellValue keys)
    {
        string list = TextOf(keys) ?? "";
        var members = new SetBuilder(context);
        foreach (Range item in list.AsSpan().Split(','))
        {
            members.Add(Find(context, level, list.AsSpan(item).Trim() is [_, ..] key ? key.ToString() : null));
        }

        return members.ToSet();
    }

    [Function(
        "GetMemberNamesByKeys",
        "The names, joined with commas, of the level's members with those comma-separated keys.",
        "[Customers].[Name].GetMemberNamesByKeys('235,78')",
        Form = CallForm.Method,
        Empty = "Unknown keys are skipped; with none left, the result is empty.")]
    public static string? GetMemberNamesByKeys(EvaluationContext context, Level level, CellValue keys)
    {
        string[] names = [.. GetMembersByKeys(context, level, keys).Members.ToArray().Select(context.Members.NameOf)];
        context.RequireTextLength(names.Sum(name => name.Length + 1.0) - 1);
        return names.Length == 0 ? null : string.Join(',', names);
    }

    /// <summary>
    /// A property holds keys as its source column happens to type them, so here the text <c>17</c> does find the
    /// number.
    /// </summary>
    public static Member LinkedMember(EvaluationContext context, Level level, CellValue key) =>
        Find(context, level, TextOf(key)?.Trim());

    public static string? LinkedMemberName(EvaluationContext context, Level level, CellValue key) =>
        NameOf(context, LinkedMember(context, level, key));

    /// <summary>A value as it is written in a list of keys: a whole number has no fraction and no exponent.</summary>
    public static string? TextOf(CellValue value) =>
        value.Number is double number && double.IsInteger(number) && Math.Abs(number) < 1e18
            ? ((long)number).ToString(CultureInfo.InvariantCulture)
        : value.IsEmpty ? null
        : value.Text ?? value.ToString();

    private static string? NameOf(EvaluationContext context, Member member) =>
        member.IsNull ? null : context.Members.NameOf(member);

    private static Member Find(EvaluationContext context, Level level, string? key)
    {
        context.Spend(WorkPerKey);
        Hierarchy hierarchy = level.Hierarchy;
        foreach (Member member in key is null ? [] : hierarchy.MembersWithKey(key))
        {
            if (hierarchy.LevelOf(member) == level
                && !hierarchy.Table.IsHidden(member.Index)
                && hierarchy.Table.Keys[member.Index] is not null)
            {
                return member;
            }
        }

        return hierarchy.NullMember;
    }

    private static SpecialForm Linked(string name, TypeKind result, Delegate lookUp, string description) => new(
        name, CallForm.Method, result, [new("member", TypeKind.Member), new("property", TypeKind.Text)],
        $"{description}, in the level that the model links the property to.",
        $"[Issue].[APP].[APP-002].{name}('Linked issues')")
    {
        EmptyBehaviour = "Unknown keys are skipped.",
        Binding = BindLink,
        Lowering = (call, ir) => Build.Call(lookUp, ir.Lower(call[2]), PropertyGetters.LowerGet(ir, call[0], call[1])),
    };

    // Adds the linked level as a third argument; it gives the result its hierarchy.
    private static BoundExpression BindLink(BoundCall call, Binder binder)
    {
        if (call[1] is not BoundConstant { Value: string name })
        {
            return binder.Error(Problems.LinkNeedsLiteral(call.Function.Name), call[1].Syntax);
        }

        HierarchySet owners = binder.Session.WholeDimensions(call[0].Type.Hierarchies);
        MemberProperty[] linked =
        [
            .. from hierarchy in binder.Schema.Hierarchies
               where owners.Contains(hierarchy.Ordinal)
               from level in hierarchy.Levels
               from property in level.Definition.Properties
               where property.LinkedLevel is not null
               select property,
        ];
        if (Array.Find(linked, property => property.Name == name)?.LinkedLevel is not string target)
        {
            return binder.Error(
                Problems.PropertyNotLinked(name, Spelling.Hint(name, linked.Select(property => property.Name))),
                call[1].Syntax);
        }

        if (ExpressionParser.Parse(
            new SourceText(target), binder.Session.Budget.Limits, new DiagnosticBag()) is not NameSyntax path
            || binder.Names.Resolve(path.Segments.AsSpan()) is not Level found)
        {
            return binder.Error(Problems.LinkedLevelNotFound(name, target), call[1].Syntax);
        }

        BoundConstant linkedLevel = Binder.Constant(call.Syntax, found);
        return call with { Type = linkedLevel.Type.As(call.Kind), Arguments = [.. call.Arguments, linkedLevel] };
    }
}
