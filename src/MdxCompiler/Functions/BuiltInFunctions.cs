using System.Reflection;
using MdxCompiler.Binding;

namespace MdxCompiler.Functions;

/// <summary>Gathers the definitions of every <see cref="FunctionFamilyAttribute"/> class.</summary>
internal static class BuiltInFunctions
{
    private static readonly Lazy<FunctionTable> LazyTable = new(() => new FunctionTable([.. Discover()]));

    public static FunctionTable Table => LazyTable.Value;

    private static IEnumerable<FunctionDefinition> Discover() =>
        from type in typeof(BuiltInFunctions).Assembly.GetTypes()
        where type.IsAbstract && type.IsSealed && type.IsDefined(typeof(FunctionFamilyAttribute), inherit: false)
        orderby type.MetadataToken
        let family = type.GetCustomAttribute<FunctionFamilyAttribute>()!.Name
        from definition in DefinitionsIn(type)
        select InFamily(definition, family);

    private static IEnumerable<FunctionDefinition> DefinitionsIn(Type family) =>
        (family.GetProperty("Definitions")?.GetValue(null) as IEnumerable<FunctionDefinition> ?? []).Concat(
            from method in family.GetMethods(BindingFlags.Public | BindingFlags.Static | BindingFlags.DeclaredOnly)
            orderby method.MetadataToken
            from attribute in method.GetCustomAttributes<FunctionAttribute>()
            select new MethodFunction(method, attribute) { Traits = attribute.Traits });

    private static FunctionDefinition InFamily(FunctionDefinition definition, string family)
    {
        definition.Family = family;
        return definition;
    }
}
