using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>Works out where a calculated member sits from its name, before any formula is bound.</summary>
internal static class MemberDeclaration
{
    public const string Caption = "CAPTION";
    public const string SolveOrder = "SOLVE_ORDER";

    /// <summary>The member, not yet added to the directory; null after reporting why it has no place.</summary>
    public static CalculatedMember? Place(
        MemberDirectory members,
        NameSyntax name,
        SourceText source,
        ImmutableArray<(string Name, ExpressionSyntax Value, SourceText Source)> properties,
        DiagnosticBag diagnostics, bool allowsDuplicate = false)
    {
        var resolver = new NameResolver(members);
        ImmutableArray<NameSegment> path = name.Segments[..^1];
        string ownName = name.Segments[^1].Text;
        object? parent = path.IsEmpty ? null : resolver.Resolve(path.AsSpan());
        CalculatedMember? member = (parent is Dimension dimension ? dimension.Hierarchies[0] : parent) switch
        {
            Hierarchy hierarchy => new(ownName, hierarchy.Levels[0], hierarchy.NullMember),
            Level level => new(ownName, level, level.Hierarchy.NullMember),
            Member above when LevelBelow(members.LevelOf(above)) is { } level => new(ownName, level, above),
            _ => null,
        };
        (Problem Problem, TextSpan Span)? failure =
            path.IsEmpty ? (Problems.MemberWithoutHierarchy(name.ToString()), name.Span)
            : parent is null ? resolver.NotFound(path, [], [])
            : member is null ? (Problems.ParentIsLeaf(SyntaxPrinter.Print(path)), name.Span)
            : !allowsDuplicate && members.Defines(member) ? (Problems.DuplicateDefinition(name.ToString()), name.Span)
            : null;
        if (failure is var (problem, span))
        {
            diagnostics.Report(problem, source, span);
            return null;
        }

        return properties.Aggregate(member!, (described, property) =>
            WithProperty(described, property.Name, property.Value));
    }

    // As in Mondrian, only a literal describes the member; any other expression is just a property of its cells.
    private static CalculatedMember WithProperty(CalculatedMember member, string name, ExpressionSyntax value)
    {
        member = value is LiteralSyntax { Value: { } literal }
            ? member with { Properties = member.Properties.SetItem(name, literal as string ?? value.ToString()) }
            : member;
        return name.ToUpperInvariant() switch
        {
            Caption or "$CAPTION" when value is LiteralSyntax { Value: string caption } =>
                member with { Caption = caption },
            SolveOrder => member with { SolveOrder = (int)(ConstantNumber(value) ?? 0) },
            "MEMBER_ORDINAL" => member with { Ordinal = (int?)ConstantNumber(value) },
            _ => member,
        };
    }

    private static Level? LevelBelow(Level level) =>
        level.Definition.IsParentChild ? level : level.Hierarchy.Levels.ElementAtOrDefault(level.Depth + 1);

    private static double? ConstantNumber(ExpressionSyntax syntax) => syntax switch
    {
        LiteralSyntax { Value: double number } => number,
        LiteralSyntax { Value: string text } when int.TryParse(text, out int number) => number,
        CallSyntax { Name: "-", Arguments: [var operand] } => -ConstantNumber(operand),
        CallSyntax { Name: "+" or "()", Arguments: [var operand] } => ConstantNumber(operand),
        _ => null,
    };
}
