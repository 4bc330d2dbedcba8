using MdxCompiler.Ir;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>Loops, and the invariants and lines that are declared before them.</summary>
internal sealed partial class MethodEmitter
{
    // The most coordinates that the reader takes as arguments when it looks for a line.
    private const int MaxCoordinatesOfLine = 3;

    // For each loop around the node being emitted, the place before it.
    private readonly List<CodeWriter> preheaders = [];
    private readonly Dictionary<IrVariable, string> readyFlags = [];
    private readonly Dictionary<ReadSite, string> lines = [];

    private string EmitLoop(IrLoop loop)
    {
        string count = Operand(loop.Count, "turns");
        string state = Declare(loop.Type, loop.State.Name, Value(loop.Seed));
        string index = locals.Take(loop.Index.Name);
        variables[loop.State] = state;
        variables[loop.Index] = index;
        preheaders.Add(code.Reserve());
        string start = loop.Start is null ? "0" : Variable(loop.Start);
        code.Block($"for (int {index} = {start}; {index} < {count}; {index}++)", () =>
            EmitStep(loop, count, loop.Step));
        preheaders.RemoveAt(preheaders.Count - 1);
        return state;
    }

    private void EmitStep(IrLoop loop, string count, IrNode step)
    {
        switch (step)
        {
            case IrBudgetCheck check:
                code.Line($"context.SpendOnTurn({variables[loop.Index]}, {count});");
                EmitStep(loop, count, check.Body);
                break;
            case IrRewind rewind:
                code.Line("context.Scratch.Rewind();");
                EmitStep(loop, count, rewind.Body);
                break;
            case IrVersions versions:
                EmitStep(loop, count, versions.Ordinary);
                code.Block("if (context.IsHot)", () => EmitFastPaths(loop, count, versions));
                break;
            default:
                Assign(variables[loop.State], step);
                break;
        }
    }

    private string DeclareBeforeLoop(int loop, Type type, string wanted)
    {
        string local = locals.Take(wanted);
        preheaders[loop].Line($"{unit.Names.Of(type)} {local} = {(type == typeof(bool) ? "false" : "default")};");
        return local;
    }

    private string EmitHoisted(IrHoisted hoisted, string? wanted)
    {
        string value = DeclareBeforeLoop(hoisted.Loop, hoisted.Type, wanted ?? CSharpNames.LocalFor(hoisted));
        string ready = DeclareBeforeLoop(hoisted.Loop, typeof(bool), $"{value}IsReady");
        variables[hoisted.Invariant] = value;
        readyFlags[hoisted.Invariant] = ready;
        code.Fill(Template.Hoisted, ("ready", ready), ("body", () => Assign(value, hoisted.Body)));
        return value;
    }

    private string EmitReadAlong(IrRead read, string reader, ReadLine along, string? wanted)
    {
        // The coordinates may fail, so they are evaluated even where the line covers the cell.
        string[] coordinates = [.. read.Children.Select(coordinate => Settled(coordinate, Value(coordinate)))];
        string line = lines[read.Site] = DeclareBeforeLoop(along.Loop, typeof(CellLine), "cellLine");
        string member = coordinates[along.Position];
        string slowPath = coordinates.Length > MaxCoordinatesOfLine
            ? $"{Aimed(reader, read, coordinates)}.ReadAlong({along.Position}, out {line})"
            : $"{reader}.ReadAlong({along.Position}, {string.Join(", ", coordinates)}, out {line})";
        return Declare(read.Type, wanted ?? "cell", $"{line}.Covers({member}) ? {line}[{member}] : {slowPath}");
    }
}
