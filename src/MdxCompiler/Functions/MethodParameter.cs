using System.Reflection;
using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions;

/// <summary>What the type of a C# parameter means in MDX.</summary>
internal sealed class MethodParameter
{
    private static readonly Dictionary<Type, TypeKind> Kinds = new()
    {
        [typeof(Number)] = TypeKind.Number,
        [typeof(double)] = TypeKind.Number,
        [typeof(int)] = TypeKind.Integer,
        [typeof(string)] = TypeKind.Text,
        [typeof(bool)] = TypeKind.Logical,
        [typeof(Moment)] = TypeKind.Date,
        [typeof(DateTime)] = TypeKind.Date,
        [typeof(CellValue)] = TypeKind.Value,
        [typeof(Member)] = TypeKind.Member,
        [typeof(MemberTuple)] = TypeKind.Tuple,
        [typeof(TupleSet)] = TypeKind.Set,
        [typeof(Level)] = TypeKind.Level,
        [typeof(Hierarchy)] = TypeKind.Hierarchy,
        [typeof(Dimension)] = TypeKind.Dimension,
    };

    public MethodParameter(ParameterInfo info, NullabilityInfoContext nullability)
    {
        bool isRepeated = info.IsDefined(typeof(ParamArrayAttribute));
        Type = isRepeated
            ? info.ParameterType.GetElementType()!
            : Nullable.GetUnderlyingType(info.ParameterType) ?? info.ParameterType;
        Info = info;
        IsPerTuple = Type.IsGenericType && Type.GetGenericTypeDefinition() == typeof(PerTuple<>);
        IsStrict = Type == typeof(double) || Type == typeof(int) || Type == typeof(DateTime)
            || (Type == typeof(string)
                && (isRepeated || info.IsOptional || nullability.Create(info).ReadState == NullabilityState.NotNull));
        Preparers = Kinds.ContainsKey(Type)
            ? []
            : [.. Type.GetMethods(BindingFlags.Public | BindingFlags.Static)
                .Where(method => method.IsDefined(typeof(PrepareAttribute)))];
        TypeKind kind = Type.IsEnum ? TypeKind.Symbol : Preparers switch
        {
            [] => KindOf(IsPerTuple ? Type.GenericTypeArguments[0] : Type),
            [var only] => KindOf(SourceOf(only)),
            _ => TypeKind.Value,
        };
        DefaultArgument omitted = IsPerTuple ? DefaultArgument.CurrentCell
            : info.IsDefined(typeof(DefaultsToCurrentAttribute)) ? DefaultArgument.CurrentMember
            : info.IsOptional || isRepeated ? DefaultArgument.Omitted
            : DefaultArgument.Required;
        Signature = new Parameter(info.Name!, kind, omitted)
        {
            IsRepeated = isRepeated,
            Keywords = Type.IsEnum ? Type : null,
            CheckText = Preparers.IsEmpty ? null : TextCheckOf(Type),
        };
    }

    public ParameterInfo Info { get; }

    /// <summary>The type of one argument.</summary>
    public Type Type { get; }

    public Parameter Signature { get; }

    /// <summary>Whether an empty argument makes the result empty without a call.</summary>
    public bool IsStrict { get; }

    public bool IsPerTuple { get; }

    public ImmutableArray<MethodInfo> Preparers { get; }

    public static TypeKind KindOf(Type type) =>
        Kinds.TryGetValue(type, out TypeKind kind)
            ? kind
            : throw new ArgumentException($"{type.Name} is not a type that MDX has.", nameof(type));

    public static Type SourceOf(MethodInfo preparer) => preparer.GetParameters()[^1].ParameterType;

    private static Func<string, Problem?>? TextCheckOf(Type prepared) =>
        Array.Find(prepared.GetMethods(), method => method.IsDefined(typeof(ChecksTextAttribute)))
            ?.CreateDelegate<Func<string, Problem?>>();
}
