using System.CommandLine;
using MdxCompiler.Cli.Output;

namespace MdxCompiler.Cli.Commands;

internal static class DescribeCommand
{
    public static Command Create()
    {
        var command = new Command("describe", "Lists the cubes with their hierarchies, levels, properties and measures.");
        var model = new ModelOptions(command);
        command.SetAction(async (parsed, cancellationToken) =>
        {
            MdxEngine engine = await model.LoadAsync(parsed, cancellationToken);
            foreach (Cube cube in engine.Cubes)
            {
                Print($"Cube {MdxName.Quote(cube.Name)}");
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
        Print($"  {hierarchy.UniqueName}");
        foreach (Level level in hierarchy.Dimension == cube.Dimensions[0] ? [] : hierarchy.Levels)
        {
            string properties = level.PropertyNames.Any() ? $"; properties: {string.Join(", ", level.PropertyNames)}" : "";
            Print(FormattableString.Invariant(
                $"    level {MdxName.Quote(level.Name)}: {level.MemberCount:N0} {(level.MemberCount == 1 ? "member" : "members")}{properties}"));
        }

        foreach (CubeMember member in engine.GetMembers(cube.Name, hierarchy.UniqueName).Where(member => member.IsCalculated || hierarchy.Dimension == cube.Dimensions[0]))
        {
            Print($"    {(member.IsCalculated ? "calculated" : "stored")} {MdxName.Quote(member.Name)}");
        }
    }

    private static void Print(string line) => Console.WriteLine(TerminalText.Escape(line));
}
