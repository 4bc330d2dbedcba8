using System.Globalization;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using Microsoft.CodeAnalysis.CSharp;

namespace MdxCompiler.CodeGen;

/// <summary>Spells types, methods and literals in C#, and notes the namespaces that they need.</summary>
internal sealed class CSharpNames
{
    private readonly SortedSet<string> namespaces = new(StringComparer.Ordinal)
    {
        typeof(CellValue).Namespace!,
        typeof(Member).Namespace!,
        typeof(QueryUnit).Namespace!,
    };

    public IEnumerable<string> Namespaces => namespaces;

    /// <summary>A name for a local that holds the node's value.</summary>
    public static string LocalFor(IrNode node) => node switch
    {
        IrRead or IrDirectRead => node.Type == typeof(Lanes) ? "cellLanes" : "cell",
        IrCurrent => "currentMember",
        IrVariable variable => variable.Name,
        IrLoop loop => loop.State.Name,
        IrCall call when IsNamedForResult(call.Callee) => CamelCase(call.Callee.Name),
        IrLet or IrScope or IrMemo or IrWrapper => LocalFor(node.Children[^1]),
        _ => NounFor(node.Type),
    };

    public static string NounFor(Type type) =>
        type == typeof(bool) ? "holds"
        : type == typeof(int) ? "integer"
        : type == typeof(double) ? "real"
        : type == typeof(string) ? "text"
        : type == typeof(CellValue) ? "value"
        : type == typeof(TupleSet) ? "set"
        : type == typeof(MemberTuple) ? "tuple"
        : type.IsArray ? $"{NounFor(type.GetElementType()!)}s"
        : CamelCase(type.Name.Split('`')[0]);

    public void Use(string name) => namespaces.Add(name);

    public string Of(Type type) =>
        type == typeof(bool) ? "bool"
        : type == typeof(int) ? "int"
        : type == typeof(double) ? "double"
        : type == typeof(string) ? "string"
        : type == typeof(object) ? "object"
        : type.IsArray ? $"{Of(type.GetElementType()!)}[]"
        : $"{QualifierOf(type)}{type.Name.Split('`')[0]}{TypeArguments(type.GenericTypeArguments)}";

    public string Of(Callee callee) =>
        $"{Of(callee.Owner)}.{callee.Name}{TypeArguments(callee.Method.GetGenericArguments())}";

    public string Literal(Type type, object? value) => value switch
    {
        null when type == typeof(Number) || type == typeof(TupleSet) => $"{Of(type)}.Empty",
        null when type == typeof(MemberTuple) => "MemberTuple.Null",
        null => type == typeof(bool) ? "false" : $"default({Of(type)})",
        bool truth => truth ? "true" : "false",
        int number => number.ToString(CultureInfo.InvariantCulture),
        Enum keyword => EnumLiteral(keyword),
        _ => throw new ArgumentException($"A {value.GetType().Name} must go into a slot.", nameof(value)),
    };

    // The library's functions are named as MDX's are, for what they give: Parent, Children. The runtime's are verbs.
    private static bool IsNamedForResult(Callee callee) =>
        callee.Owner.Namespace != typeof(QueryUnit).Namespace
        && (callee.Result == typeof(Member) || callee.Result == typeof(TupleSet))
        && callee.Name != "Of"
        && SyntaxFacts.GetKeywordKind(CamelCase(callee.Name)) == SyntaxKind.None;

    private static string CamelCase(string name) => char.ToLowerInvariant(name[0]) + name[1..];

    // Several flags print as "A, B", which C# would read as two arguments.
    private string EnumLiteral(Enum value) =>
        string.Join(" | ", value.ToString().Split(", ").Select(name => $"{Of(value.GetType())}.{name}"));

    private string TypeArguments(Type[] types) => types.Length == 0 ? "" : $"<{string.Join(", ", types.Select(Of))}>";

    private string QualifierOf(Type type)
    {
        if (type.IsNested)
        {
            return $"{Of(type.DeclaringType!)}.";
        }

        if (type.Assembly != typeof(CSharpNames).Assembly)
        {
            return $"{type.Namespace}.";
        }

        Use(type.Namespace!);
        return "";
    }
}
