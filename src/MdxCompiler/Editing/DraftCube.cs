using MdxCompiler.Binding;
using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Editing;

/// <summary>A cube as it would be with unsaved members in it.</summary>
internal static class DraftCube
{
    /// <summary>
    /// Adds the members, each in the place of any namesake in its hierarchy, and finds the one that is being edited.
    /// </summary>
    /// <exception cref="MdxException">A member has no place in the cube.</exception>
    public static (CubeScope Cube, Member Edited) With(
        CubeScope saved, IEnumerable<MemberFormula> others, MemberFormula edited, bool isVisible, MdxLimits limits)
    {
        List<(string Hierarchy, MemberDefinition Definition)> all = [.. saved.Definitions
            .OrderBy(pair => pair.Key.CalculatedOrdinal)
            .Select(pair => (saved.Members.HierarchyOf(pair.Key).UniqueName, pair.Value))];
        foreach (MemberFormula other in others)
        {
            Put(other, isVisible: true);
        }

        MemberDefinition definition = Put(edited, isVisible);

        // Invalid members have no place in the cube, but a formula that names one is told why.
        IEnumerable<MemberDefinition> invalid = saved.Cube.MemberDefinitions.Where(member => member.Fault is not null);
        var cube = new CubeScope(
            saved.Cube.WithDefinitions(
                [.. all.Select(entry => entry.Definition), .. invalid], saved.Cube.SetDefinitions),
            limits);
        return (cube, cube.Definitions.First(pair => ReferenceEquals(pair.Value, definition)).Key);

        MemberDefinition Put(MemberFormula draft, bool isVisible)
        {
            string hierarchy = HierarchyOf(saved, draft.Dimension).UniqueName;
            int index = all.FindIndex(entry =>
                entry.Hierarchy == hierarchy
                && entry.Definition.Name.Equals(draft.Name, StringComparison.OrdinalIgnoreCase));
            if (index < 0)
            {
                all.Add(
                    (hierarchy, new MemberDefinition(hierarchy, draft.Name, draft.Formula) { IsVisible = isVisible }));
                return all[^1].Definition;
            }

            all[index] = (hierarchy, all[index].Definition with { Formula = draft.Formula });
            return all[index].Definition;
        }
    }

    private static Hierarchy HierarchyOf(CubeScope cube, string name)
    {
        CubeSchema schema = cube.Members.Schema;
        return schema.Hierarchies.FirstOrDefault(hierarchy => IsNamed(hierarchy.Name))
            ?? schema.Dimensions.FirstOrDefault(dimension => IsNamed(dimension.Name))?.Hierarchies[0]
            ?? throw new MdxException(
                Problems.ObjectNotFound(
                    name, schema.Name, Spelling.Hint(name, schema.Hierarchies.Select(hierarchy => hierarchy.Name))));

        bool IsNamed(string candidate) =>
            name.Equals(candidate, StringComparison.OrdinalIgnoreCase)
            || name.Equals(MdxName.Quote(candidate), StringComparison.OrdinalIgnoreCase);
    }
}
