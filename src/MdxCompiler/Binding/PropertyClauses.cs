using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// Checks DIMENSION PROPERTIES and CELL PROPERTIES. A result gives every property on demand, so the clauses select
/// nothing; and as Mondrian ignores an unknown name, that is only a warning.
/// </summary>
internal static class PropertyClauses
{
    private static readonly string[] CellProperties =
    [
        "VALUE",
        "FORMATTED_VALUE",
        "FORMAT_STRING",
        "CELL_ORDINAL",
        "FORE_COLOR",
        "BACK_COLOR",
        "FONT_NAME",
        "FONT_SIZE",
        "FONT_FLAGS",
        "LANGUAGE",
        "SOLVE_ORDER",
        "DATATYPE",
        "NON_EMPTY_BEHAVIOR",
        "CELL_EVALUATION_LIST",
        "ACTION_TYPE",
        "DRILLTHROUGH_COUNT",
    ];

    public static void Check(QuerySyntax query, Binder binder)
    {
        if (query.CellProperties.IsEmpty && query.Axes.All(axis => axis.Properties.IsEmpty))
        {
            return;
        }

        IEnumerable<string> defined = binder.Session.Reached.SelectMany(formula => formula.Properties.Keys)
            .Concat(
                query.Definitions.SelectMany(definition => definition.Properties)
                    .Select(property => property.Name.Text));
        foreach (NameSyntax property in query.CellProperties)
        {
            Require(property, CellProperties.Concat(defined), binder);
        }

        foreach (NameSyntax property in query.Axes.SelectMany(axis => axis.Properties))
        {
            IEnumerable<Level> levels = binder.Names.Resolve(property.Segments.AsSpan()[..^1]) switch
            {
                Level level => [level],
                Hierarchy hierarchy => hierarchy.Levels,
                Dimension dimension => dimension.Hierarchies.SelectMany(hierarchy => hierarchy.Levels),
                _ => binder.Schema.Hierarchies.SelectMany(hierarchy => hierarchy.Levels),
            };
            Require(
                property,
                levels.SelectMany(level => level.PropertyNames).Concat(MemberFacts.IntrinsicNames).Concat(defined),
                binder);
        }
    }

    private static void Require(NameSyntax property, IEnumerable<string> known, Binder binder)
    {
        NameSegment name = property.Segments[^1];
        if (!known.Contains(name.Text, StringComparer.OrdinalIgnoreCase))
        {
            binder.Session.Diagnostics.Report(
                Problems.UnknownProperty(property.ToString(), Spelling.Hint(name.Text, known)),
                binder.Source,
                name.Span);
        }
    }
}
