using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.CodeGen;

/// <summary>The source of one query's class, and the constants that its instances are given.</summary>
internal sealed record EmittedUnit(string Source, object?[] Slots);

/// <summary>
/// Writes the class for one query. Nothing from the query's text is written: every string, number and member goes into
/// a slot. So a formula cannot inject C#, and queries that differ only in those have the same source.
/// </summary>
internal sealed class UnitEmitter
{
    private readonly CodeWriter code = new();
    private readonly List<object?> slots = [];

    // By the constant or the site that a field is for.
    private readonly Dictionary<object, string> fieldNames = [];
    private CodeWriter usings = new();
    private CodeWriter fields = new();

    private UnitEmitter()
    {
    }

    public CSharpNames Names { get; } = new();

    public UniqueNames MethodNames { get; } = new();

    public static EmittedUnit Emit(IrProgram program) => new UnitEmitter().EmitUnit(program);

    /// <summary>
    /// The field that holds a value from the query, for which <paramref name="owner"/> stands in the IR.
    /// </summary>
    public string Constant(object owner, Type type, object? value) =>
        fieldNames.GetValueOrDefault(owner)
        ?? AddField(owner, type, $"{CSharpNames.NounFor(type)}Constant", Slot(type, value));

    public string Reader(ReadSite site) => fieldNames.GetValueOrDefault(site)
        ?? AddField(site, typeof(CellReader), "reader", $"context.ReaderOf({Slot(typeof(ReadSite), site)})");

    public string Memo(MemoSite site, Type type) => fieldNames.GetValueOrDefault(site) ?? AddField(
        site,
        typeof(Memo<>).MakeGenericType(type),
        "memo",
        $"context.MemoOf<{Names.Of(type)}>({Slot(typeof(MemoSite), site)})");

    private static bool IsCalledByInterpreter(MethodSymbol method) =>
        method.Kind is MethodKind.Formula or MethodKind.Constant or MethodKind.Part or MethodKind.Resume;

    private static string AsValue(MethodSymbol method) =>
        method.Type == typeof(CellValue) ? $"{method.Name}()" : $"CellValue.Of({method.Name}())";

    // Without the cast, C# would convert all the cases to a common type first.
    private static string Boxed(MethodSymbol method) => $"(object){method.Name}()";

    private string Slot(Type type, object? value)
    {
        slots.Add(value);
        return $"({Names.Of(type)})slots[{slots.Count - 1}]";
    }

    // A field is numbered as its slot is.
    private string AddField(object owner, Type type, string purpose, string value)
    {
        string name = fieldNames[owner] = $"{purpose}{slots.Count - 1}";
        fields.Line($"private readonly {Names.Of(type)} {name} = {value};");
        return name;
    }

    private EmittedUnit EmitUnit(IrProgram program)
    {
        IrMethod[] methods = [.. program.Methods.OrderBy(method => method.Symbol.Number)];
        code.Fill(
            Template.Unit,
            ("usings", new Action(() => usings = code.Reserve())),
            ("fields", new Action(() => fields = code.Reserve())),
            ("entries", () => EmitEntries([.. methods.Select(method => method.Symbol)], program.IsResumable)),
            ("methods", () => Array.ForEach(methods, method => MethodEmitter.Emit(this, code, method))));
        foreach (string name in Names.Namespaces)
        {
            usings.Line($"using {name};");
        }

        return new EmittedUnit(code.ToString(), [.. slots]);
    }

    private void EmitEntries(MethodSymbol[] methods, bool isResumable)
    {
        MethodSymbol[] entries = Array.FindAll(methods, method => method.IsEntry);
        EmitSwitch(
            nameof(QueryUnit.EvaluateSet), typeof(TupleSet), entries.Where(entry => entry.Type == typeof(TupleSet)));
        EmitSwitch(
            nameof(QueryUnit.EvaluateValue),
            typeof(CellValue),
            entries.Where(entry => IrTypes.IsScalar(entry.Type)),
            AsValue);
        EmitSwitch(
            nameof(QueryUnit.EvaluateCells),
            typeof(CellWriter),
            entries.Where(entry => entry.Kind == MethodKind.Cells));
        EmitSwitch(
            nameof(QueryUnit.Invoke), typeof(object), isResumable ? methods.Where(IsCalledByInterpreter) : [], Boxed);
    }

    private void EmitSwitch(
        string name, Type type, IEnumerable<MethodSymbol> methods, Func<MethodSymbol, string>? call = null)
    {
        string[] cases =
            [.. methods.Select(method => $"{method.Number} => {call?.Invoke(method) ?? $"{method.Name}()"},")];
        if (cases.Length > 0)
        {
            code.Fill(
                Template.Entries,
                ("type", Names.Of(type)),
                ("name", name),
                ("cases", () => Array.ForEach(cases, code.Line)));
        }
    }
}
