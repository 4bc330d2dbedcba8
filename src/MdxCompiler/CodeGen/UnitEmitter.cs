using System.Globalization;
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
    private readonly SortedSet<string> namespaces =
        new(StringComparer.Ordinal) { typeof(CellValue).Namespace!, typeof(Member).Namespace!, typeof(CompiledUnit).Namespace! };
    private CodeWriter usings = new();
    private CodeWriter fields = new();
    private int fieldCount;
    private int helperCount;

    public static EmittedUnit Emit(IrProgram program, bool reusesValues) => new UnitEmitter().EmitUnit(program, reusesValues);

    public string NameOf(Type type)
    {
        if (Type.GetTypeCode(type) is var code && !type.IsEnum && code is TypeCode.Boolean or TypeCode.Int32 or TypeCode.Double or TypeCode.String)
        {
            return code switch { TypeCode.Boolean => "bool", TypeCode.Int32 => "int", TypeCode.Double => "double", _ => "string" };
        }

        string name = type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>" : type.Name;
        if (type.IsArray || type.IsNested)
        {
            return type.IsArray ? $"{NameOf(type.GetElementType()!)}[]" : $"{NameOf(type.DeclaringType!)}.{name}";
        }

        if (type.Assembly != typeof(UnitEmitter).Assembly)
        {
            return $"{type.Namespace}.{name}";
        }

        namespaces.Add(type.Namespace!);
        return name;
    }

    public string Literal(Type type, object? value) => value switch
    {
        null when type == typeof(Number) || type == typeof(TupleSet) => $"{NameOf(type)}.Empty",
        null when type == typeof(MemberTuple) => "MemberTuple.Null",
        null => type == typeof(bool) ? "false" : $"default({NameOf(type)})",
        bool truth => truth ? "true" : "false",
        int number => number.ToString(CultureInfo.InvariantCulture),
        Enum keyword => $"{NameOf(keyword.GetType())}.{keyword}",
        _ => throw new ArgumentException($"A {value.GetType().Name} must go into a slot.", nameof(value)),
    };

    public string NewMethodName(string purpose) => $"{purpose}{helperCount++}";

    public string AddConstant(Type type, object? value) => AddField(NameOf(type), "constant", Slot(type, value));

    public string AddReader(ReadSite site) => AddField(nameof(CellReader), "reader", $"context.CreateReader({Slot(typeof(ReadSite), site)})");

    public string AddMemo(Type type, HierarchySet key) =>
        AddField($"Memo<{NameOf(type)}>", "memo", $"context.CreateMemo<{NameOf(type)}>({Slot(typeof(int[]), key.Ordinals().ToArray())})");

    private static string ReturnAsValue(IrMethod method) =>
        method.Type == typeof(CellValue) ? $"return {method.Name}();" : $"return CellValue.Of({method.Name}());";

    private string Slot(Type type, object? value)
    {
        slots.Add(value);
        return $"({NameOf(type)})slots[{slots.Count - 1}]";
    }

    private string AddField(string type, string purpose, string value)
    {
        string name = $"{purpose}{fieldCount++}";
        fields.Line($"private readonly {type} {name} = {value};");
        return name;
    }

    private EmittedUnit EmitUnit(IrProgram program, bool reusesValues)
    {
        code.Fill(
            Template.Unit,
            ("usings", new Action(() => usings = code.Reserve())),
            ("fields", new Action(() => fields = code.Reserve())),
            ("sets", () => Cases(program, type => type == typeof(TupleSet), method => $"return {method.Name}();")),
            ("values", () => Cases(program, Build.IsScalar, ReturnAsValue)),
            ("cells", () => Cases(program, type => type == typeof(CellWriter), method => $"{method.Name}(); return;")),
            ("methods", () => program.Methods.ToList().ForEach(method => new MethodEmitter(this, code, reusesValues).Emit(method))));
        foreach (string name in namespaces)
        {
            usings.Line($"using {name};");
        }

        return new EmittedUnit(code.ToString(), [.. slots]);
    }

    private void Cases(IrProgram program, Func<Type, bool> matches, Func<IrMethod, string> statement)
    {
        foreach (IrMethod method in program.Methods.Where(method => method.Entry is not null && matches(method.Type)))
        {
            code.Line($"case {method.Entry}: {statement(method)}");
        }
    }
}
