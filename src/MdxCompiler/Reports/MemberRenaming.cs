using MdxCompiler.Binding;
using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Editing;
using MdxCompiler.Model;

namespace MdxCompiler.Reports;

/// <summary>Renames a calculated member in a report that need be neither saved nor valid.</summary>
internal static class MemberRenaming
{
    public static ReportDefinition Rename(MdxEngine engine, ReportDefinition report, string uniqueName, string name)
    {
        CubeScope cube = report.IsComplete
            ? engine.Snapshot.GetCube(report.Cube)
            : throw new MdxException(ReportDefinition.Incomplete);
        CubeScope scope = new MemberLayer(engine, cube, report.Members, checksBelow: false).Whole;
        if (engine.Resolve(scope, uniqueName) is not Member member
            || !scope.Definitions.TryGetValue(member, out MemberDefinition? definition))
        {
            throw new MdxException(Problems.WrongType("a calculated member", uniqueName));
        }

        Hierarchy hierarchy = scope.Members.HierarchyOf(member);
        var old = new MemberFormula(definition.Name, definition.Formula) { Dimension = hierarchy.Name };
        if ((NameRules.Check("calculated member", name) ?? Clash()) is { } problem)
        {
            throw new MdxException(problem);
        }

        report = report with
        {
            Members = [.. report.Members.Select(own => IsRenamed(own) ? own with { Name = name } : own)]
        };
        return DeepStack.Run(() => new MentionFinder(engine, scope, old).Rewrite(report, old with { Name = name }));

        bool IsRenamed(MemberFormula own) =>
            own.Name == old.Name && NameRules.FindHierarchy(scope.Cube.Schema, own.Dimension) == hierarchy;

        Problem? Clash() =>
            !old.IsNamed(hierarchy.Name, name) && NameRules.IsTaken(scope.Members, hierarchy, name)
                ? Problems.NameTaken(name, hierarchy.Dimension.Name)
                : null;
    }
}
