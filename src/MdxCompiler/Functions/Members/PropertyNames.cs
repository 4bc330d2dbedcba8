using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// Warns of a property that is asked for by a constant name which no member of the dimension has. eazyBI's manual
/// teaches to ask for fields that a cube may lack, so a run is warned only if the name looks like a slip.
/// </summary>
internal static class PropertyNames
{
    // Enough of a word to tell "Resolution date" for "Resolved at", or "Creation date" for "Created at".
    private const int StemLength = 5;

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
            string hint = Hint(text, [.. columns, .. defined], binder.Schema);
            DiagnosticBag audience = hint.Length > 0 ? binder.Session.Diagnostics : binder.Session.Remarks;
            audience.Report(Problems.NoSuchProperty(text, owner, hint), binder.Source, name.Syntax.Span);
        }
    }

    private static string Hint(string name, string[] own, CubeSchema schema)
    {
        string[] known = [.. own, .. MemberFacts.IntrinsicNames];
        if (Spelling.Hint(name, known, closest => $"'{closest}'") is [_, ..] hint)
        {
            return known.Contains(name, StringComparer.OrdinalIgnoreCase) ? $"{hint} Letter case counts here." : hint;
        }

        Hierarchy? other = schema.Hierarchies.FirstOrDefault(hierarchy =>
            ColumnsOf(hierarchy).Contains(name, StringComparer.OrdinalIgnoreCase));
        return other is not null ? $" It is a property of {other.Dimension.UniqueName}."
            : Array.Find(own, candidate => AreAkin(name, candidate)) is { } akin ? $" Closest match: '{akin}'."
            : "";
    }

    private static bool AreAkin(string name, string candidate) =>
        name.Length > 0
        && (candidate.Contains(name, StringComparison.OrdinalIgnoreCase)
            || name.Contains(candidate, StringComparison.OrdinalIgnoreCase)
            || string.Compare(name, 0, candidate, 0, StemLength, StringComparison.OrdinalIgnoreCase) == 0);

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
