using System.Runtime.CompilerServices;
using MdxCompiler.Ir;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>
/// The fast paths of loops. Each is a method of its own, so that the JIT gives it all the registers, and what it needs
/// from the method around it becomes its parameters.
/// </summary>
internal sealed partial class MethodEmitter
{
    // A shorter stretch is not worth the call.
    private const int MinTurnsInLanes = 4 * Lanes.Count;

    private readonly CodeWriter fastPaths = new(indent: 1);

    // By the argument that the caller passes.
    private readonly OrderedDictionary<string, (string Name, Type Type)> parameters = [];

    /// <summary>For a fast path, the emitter of the method that calls it.</summary>
    private MethodEmitter? Caller { get; init; }

    private string Variable(IrVariable variable) =>
        variables.GetValueOrDefault(variable) ?? FromOutside(Caller!.variables[variable], variable.Type);

    private string FromOutside(string argument, Type type)
    {
        if (Caller is null)
        {
            return argument;
        }

        if (!parameters.TryGetValue(argument, out (string Name, Type Type) parameter))
        {
            parameter = (locals.Take(argument), type);
            parameters[argument] = parameter;
        }

        return parameter.Name;
    }

    private void EmitFastPaths(IrLoop loop, string count, IrVersions versions)
    {
        string state = variables[loop.State];
        string index = variables[loop.Index];
        string last = Declare(typeof(int), "endOfStride", $"EvaluationContext.EndOfStride({index}, {count})");
        foreach (IrFastPath path in versions.FastPaths)
        {
            var callee = new MethodEmitter(
                unit, unit.MethodNames.Take(name + (path.Width == 1 ? "FastPath" : "InLanes")), new(indent: 3))
            {
                Caller = this,
            };
            callee.EmitFastPath(loop, path, fastPaths);
            string arguments = string.Join(", ", [state, index, last, .. callee.parameters.Keys]);
            string condition = path.Width == 1 ? "" : $"if ({count} - {index} > {MinTurnsInLanes}) ";
            code.Line($"{condition}({state}, {index}) = {callee.name}({arguments});");
        }
    }

    private void EmitFastPath(IrLoop loop, IrFastPath path, CodeWriter target)
    {
        string state = variables[loop.State] = locals.Take(loop.State.Name);
        string index = variables[loop.Index] = locals.Take(loop.Index.Name);
        EmitStep(loop, count: "", path.Body);
        unit.Names.Use(typeof(MethodImplAttribute).Namespace!);
        target.Fill(
            Template.FastPath,
            ("purpose", path.Width == 1
                ? "Further turns without slow paths"
                : $"Further turns, {path.Width} at a time"),
            ("type", unit.Names.Of(loop.Type)),
            ("name", name),
            ("state", state),
            ("index", index),
            (
                "parameters",
                string.Concat(
                    parameters.Values.Select(parameter => $", {unit.Names.Of(parameter.Type)} {parameter.Name}"))),
            ("width", path.Width),
            ("step", () => target.Insert(code)));
    }

    private void FallBackUnless(string condition) => code.Line($"if (!{condition}) goto fallback;");

    private string EmitGuard(IrGuard guard, string? wanted)
    {
        string value = Operand(guard.Body, wanted);
        FallBackUnless($"{unit.Names.Of(guard.Test)}({value})");
        return value;
    }

    private string EmitHoistedValue(IrHoistedValue hoisted)
    {
        FallBackUnless(FromOutside(Caller!.readyFlags[hoisted.Invariant], typeof(bool)));
        return Variable(hoisted.Invariant);
    }

    private string EmitDirectRead(IrDirectRead read, string? wanted)
    {
        string[] coordinates = [.. read.Children.Select(coordinate => Operand(coordinate))];
        string members = string.Join(", ", coordinates);
        string source = read.IsOnLine
            ? FromOutside(Caller!.lines[read.Site], typeof(CellLine))
            : FromOutside(unit.Reader(read.Site), typeof(CellReader));
        FallBackUnless($"{source}.Covers({members})");
        string value = $"{source}[{members}]";
        if (read.LanePosition is int position)
        {
            FallBackUnless(
                read.IsOnLine
                    ? $"{source}.HasLanes({members})"
                    : $"{source}.HasLanes({position}, {coordinates[position]})");
            value = $"Lanes.From(in {value})";
        }

        return Declare(read.Type, wanted ?? CSharpNames.LocalFor(read), value);
    }
}
