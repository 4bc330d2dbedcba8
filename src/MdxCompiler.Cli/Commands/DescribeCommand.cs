using System.CommandLine;
using MdxCompiler.Cli.Output;

namespace MdxCompiler.Cli.Commands;

internal static class DescribeCommand
{
    public static Command Create()
    {
        var command =
            new Command("describe", "Lists the cubes with their hierarchies, levels, properties and measures.");
        var model = new ModelOptions(command);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            MdxEngine engine = await model.LoadAsync(parsed, cancellationToken);
            foreach (Cube cube in engine.Cubes)
            {
                Print($"Cube {Label(cube.Name, cube.Caption)}", cube.Description);
                foreach (Hierarchy hierarchy in cube.Dimensions.SelectMany(dimension => dimension.Hierarchies))
                {
                    Describe(engine, cube, hierarchy);
                }
            }

            return ExitCode.Success;
        });
        return command;
    }

    private static void Describe(MdxEngine engine, Cube cube, Hierarchy hierarchy)
    {
        bool hasOwnCaption = !hierarchy.Name.EndsWith($".{hierarchy.Caption}", StringComparison.Ordinal);
        Print(
            $"  {Label(hierarchy.Name, hasOwnCaption ? hierarchy.Caption : hierarchy.Name)}",
            hierarchy.Description ?? hierarchy.Dimension.Description);
        foreach (Level level in hierarchy.Dimension == cube.Dimensions[0] ? [] : hierarchy.Levels)
        {
            string properties = level.PropertyNames.Any()
                ? $"; properties: {string.Join(", ", level.PropertyNames)}"
                : "";
            string count = FormattableString.Invariant(
                $"{level.MemberCount:N0} {(level.MemberCount == 1 ? "member" : "members")}");
            Print($"    level {Label(level.Name, level.Caption)}: {count}{properties}", level.Description);
        }

        foreach (CubeMember member in engine.GetMembers(cube.Name, hierarchy.UniqueName)
            .Where(member => member.IsCalculated || hierarchy.Dimension == cube.Dimensions[0]))
        {
            string kind = member.IsCalculated ? "calculated" : "stored";
            Print($"    {kind} {Label(member.Name, member.Caption)}", member.GetProperty("DESCRIPTION").Text);
        }
    }

    private static string Label(string name, string caption) =>
        caption == name ? MdxName.Quote(name) : $"{MdxName.Quote(name)} \"{caption}\"";

    private static void Print(string line, string? description) =>
        Console.WriteLine(TerminalText.Escape(description is null ? line : $"{line} -- {description}"));
}
