using System.Reflection;
using MdxCompiler.Binding;

namespace MdxCompiler.Functions;

/// <summary>Gathers the definitions of every <see cref="FunctionFamilyAttribute"/> class.</summary>
internal static class BuiltInFunctions
{
    private const BindingFlags PublicStatic = BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Lazy<FunctionTable> LazyTable = new(() => new FunctionTable([.. Discover()]));

    public static FunctionTable Table => LazyTable.Value;

    /// <summary>The methods of all the families that the IR is able to call.</summary>
    public static IEnumerable<MethodInfo> Methods =>
        from family in Families
        from method in family.GetMethods(PublicStatic)
        where !method.IsSpecialName && !method.IsGenericMethod && IsValue(method.ReturnType)
        where method.GetParameters().All(parameter => IsValue(parameter.ParameterType))
        select method;

    private static IEnumerable<Type> Families =>
        from type in typeof(BuiltInFunctions).Assembly.GetTypes()
        where type.IsAbstract && type.IsSealed && type.IsDefined(typeof(FunctionFamilyAttribute), inherit: false)
        orderby type.MetadataToken
        select type;

    private static bool IsValue(Type type) => type != typeof(void) && !type.IsByRef && !type.IsByRefLike;

    private static IEnumerable<FunctionDefinition> Discover() =>
        from type in Families
        let family = type.GetCustomAttribute<FunctionFamilyAttribute>()!.Name
        from definition in DefinitionsIn(type)
        select InFamily(definition, family);

    private static IEnumerable<FunctionDefinition> DefinitionsIn(Type family) =>
        (family.GetProperty("Definitions")?.GetValue(null) as IEnumerable<FunctionDefinition> ?? []).Concat(
            from method in family.GetMethods(PublicStatic)
            orderby method.MetadataToken
            from attribute in method.GetCustomAttributes<FunctionAttribute>()
            select new MethodFunction(method, attribute) { Traits = attribute.Traits });

    private static FunctionDefinition InFamily(FunctionDefinition definition, string family)
    {
        definition.Family = family;
        return definition;
    }
}
