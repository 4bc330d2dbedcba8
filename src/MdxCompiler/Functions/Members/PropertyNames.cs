using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Functions.Members;

/// <summary>Warns of a property that is asked for by a constant name which no member of the dimension has.</summary>
internal static class PropertyNames
{
    /// <param name="binder">Takes the warning.</param>
    /// <param name="member">The member that is asked.</param>
    /// <param name="name">The property's name.</param>
    /// <param name="mindsCase">Whether the function takes a level's property only in its own letter case.</param>
    public static void WarnIfUnknown(Binder binder, BoundExpression member, BoundExpression name, bool mindsCase)
    {
        if (name is not BoundConstant { Value: string text } || member.Type.Hierarchies == HierarchySet.None)
        {
            return;
        }

        Hierarchy[] owners = [.. binder.Session.WholeDimensions(member.Type.Hierarchies).Ordinals()
            .Select(ordinal => binder.Schema.Hierarchies[ordinal])];
        IEnumerable<string> columns = owners.SelectMany(ColumnsOf);
        IEnumerable<string> defined = owners.SelectMany(owner => DefinedIn(owner, binder.Session.Members));
        bool isKnown = columns.Contains(text, mindsCase ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase)
            || (MemberFacts.IsIntrinsic(text) && !(mindsCase && text.Any(char.IsLower)))
            || defined.Contains(text, StringComparer.OrdinalIgnoreCase);
        if (!isKnown)
        {
            string owner = owners.DistinctBy(each => each.Dimension).Count() == 1
                ? owners[0].Dimension.UniqueName
                : "this cube";
            string hint = Hint(text, [.. columns, .. defined, .. MemberFacts.IntrinsicNames], binder.Schema);
            binder.Warn(Problems.NoSuchProperty(text, owner, hint), name.Syntax.Span);
        }
    }

    private static string Hint(string name, string[] known, CubeSchema schema)
    {
        if (Spelling.Hint(name, known, closest => $"'{closest}'") is [_, ..] hint)
        {
            return known.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"{hint} Letter case counts here." : hint;
        }

        Hierarchy? other = schema.Hierarchies.FirstOrDefault(hierarchy =>
            ColumnsOf(hierarchy).Contains(name, StringComparer.OrdinalIgnoreCase));
        return other is null ? "" : $" It is a property of {other.Dimension.UniqueName}.";
    }

    private static IEnumerable<string> ColumnsOf(Hierarchy hierarchy) =>
        hierarchy.Levels.SelectMany(level => level.PropertyNames.Concat(level.PropertySource?.PropertyNames ?? []));

    // Measures and calculated members have the properties that their definitions give them.
    private static IEnumerable<string> DefinedIn(Hierarchy hierarchy, MemberDirectory members)
    {
        IEnumerable<string> calculated =
            members.CalculatedIn(hierarchy).SelectMany(member => members[member].Properties.Keys);
        if (hierarchy != members.Schema.Measures)
        {
            return calculated;
        }

        IEnumerable<string> stored = hierarchy.Tree.Roots.Members.ToArray()
            .SelectMany(measure => members.Schema.MeasureOf(measure).Properties.Keys);
        return [.. calculated, .. stored, "FORMAT_STRING", "DATATYPE"];
    }
}
