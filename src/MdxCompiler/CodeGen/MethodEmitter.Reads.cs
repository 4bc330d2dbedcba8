using MdxCompiler.Ir;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>Reads of cells: through a reader or along a line, and in a loop's quick turns without the slow path.</summary>
internal sealed partial class MethodEmitter
{
    // What the ordinary turn of a loop has set up, for its quick turns to use.
    private readonly Dictionary<IrRead, (string Reader, string? Line)> readers = [];

    private string EmitRead(IrRead read, int? lanePosition = null)
    {
        string[] coordinates = [.. read.Children.Select(Emit)];
        string step = $"{read.Type.Name} {lanePosition} {read.Site.Measure} {string.Join(',', read.Site.Hierarchies)} at {string.Join(',', coordinates)}";
        return Once(read, step, readsContext: false, () => quick is null ? EmitFullRead(read, coordinates) : EmitQuickRead(read, coordinates, lanePosition));
    }

    // A repeated read is shared as in the ordinary turn, where only the first was given a line.
    private string EmitGather(IrGather gather)
    {
        IrRead read = gather.Read;
        string members = Emit(gather.Children[0]);
        string others = string.Join(',', read.Children.Where((_, position) => position != read.Along!.Value.Position).Select(Emit));
        return Once(gather, $"{read.Site.Measure} {string.Join(',', read.Site.Hierarchies)} at {others} and {members}", readsContext: false, () =>
        {
            string line = quick!.Use(readers[read].Line!, typeof(CellLine));
            Require($"{line}.Covers({members})");
            return Step(gather, "cell", $"{line}[{members}]", readsContext: false);
        });
    }

    private string EmitFullRead(IrRead read, string[] coordinates)
    {
        (string reader, string result) = (unit.AddReader(read.Site), NewName("cell"));
        string positioned = reader + string.Concat(coordinates.Select((member, position) => $".At({position}, {member})"));
        if (read.Along is var (position, loop))
        {
            string line = NewName("line");
            readers[read] = (reader, line);
            loops[loop].Declarations.Line($"CellLine {line} = default;");
            (string target, string arguments) = coordinates.Length is 2 or 3
                ? (reader, $"{position}, {string.Join(", ", coordinates)}")
                : (positioned, $"{position}");
            code.Fill(Template.LineRead, ("result", result), ("line", line), ("member", coordinates[position]), ("reader", target), ("arguments", arguments));
            return result;
        }

        readers[read] = (reader, null);
        code.Line(read.Type == typeof(CellValue) ? $"CellValue {result} = {positioned}.ReadValue();"
            : coordinates.Length > QuickTurns.MaxCoordinates ? $"Number {result} = {positioned}.Read();"
            : $"Number {result} = {reader}.Read({string.Join(", ", coordinates)});");
        return result;
    }

    private string EmitQuickRead(IrRead read, string[] coordinates, int? lanePosition)
    {
        int? along = read.Along is var (position, loop) && quick!.Outlasts(loop) ? position : null;
        string source = along is null ? quick!.Use(readers[read].Reader, typeof(CellReader)) : quick!.Use(readers[read].Line!, typeof(CellLine));
        (string members, string result) = (along is null ? string.Join(", ", coordinates) : coordinates[along.Value], NewName("cell"));
        Require($"{source}.Covers({members})");
        if (lanePosition is int lane)
        {
            Require(along is null ? $"{source}.HasLanes({lane}, {coordinates[lane]})" : $"{source}.HasLanes({members})");
        }

        code.Line(lanePosition is null ? $"Number {result} = {source}[{members}];" : $"Lanes {result} = Lanes.From(in {source}[{members}]);");
        return result;
    }
}
