using MdxCompiler.Binding;
using MdxCompiler.Syntax;

namespace MdxCompiler.Functions;

/// <summary>
/// Marks a static class of built-in functions. Its <see cref="FunctionAttribute"/> methods are functions, and so is
/// whatever its static <c>Definitions</c> property lists, for those that lower to IR themselves.
/// </summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class FunctionFamilyAttribute(string name) : Attribute
{
    public string Name => name;
}

/// <summary>
/// What a function reads from the context besides its arguments. The optimiser relies on this being complete.
/// </summary>
[Flags]
internal enum ContextUse
{
    /// <summary>Nothing that changes during a run; the schema, the clock and scratch memory are free to use.</summary>
    None = 0,

    /// <summary>The current members of its arguments' hierarchies.</summary>
    ArgumentHierarchies = 1,

    /// <summary>The current members of every hierarchy in its arguments' dimensions.</summary>
    ArgumentDimensions = 2,

    AllHierarchies = 4,

    /// <summary>It calls <see cref="Runtime.Elements.PartsOf"/>.</summary>
    MemberParts = 8,

    /// <summary>The result's axes, in <see cref="Runtime.EvaluationContext.Grid"/>.</summary>
    Axes = 16,

    /// <summary>Something else that changes from cell to cell; the call is never cached or moved.</summary>
    Volatile = 32,
}

/// <summary>Which hierarchies a function's result is of, where it is not a scalar.</summary>
internal enum ResultShape
{
    /// <summary>Those of the first argument that has any.</summary>
    FirstArgument,
    LastArgument,

    /// <summary>Any hierarchy in the first argument's dimension.</summary>
    FirstArgumentDimension,

    /// <summary>Those of all the arguments that have any, which must agree.</summary>
    AllArguments,

    /// <summary>One hierarchy that is not known before the query runs.</summary>
    Unknown,
}

/// <summary>
/// Makes a public static method an MDX function; its parameters are the signature. See docs/adding-a-function.md.
/// A <c>double</c>, <c>int</c>, <c>DateTime</c> or non-nullable <c>string</c> parameter never sees empty: the result is
/// empty instead.
/// </summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class FunctionAttribute(string name, string description, string example) : Attribute
{
    public string Name => name;

    public string Description => description;

    /// <summary>An expression over the demo Sales cube, or over the Issues cube if it names <c>[Issue]</c>.</summary>
    public string Example => example;

    public CallForm Form { get; init; }

    /// <summary>What it does with empty arguments, where the parameter types do not say it all.</summary>
    public string? Empty { get; init; }

    public ContextUse Uses { get; init; }

    public ResultShape Shape { get; init; }

    /// <summary>
    /// Whether the result can hold calculated members that no argument holds, which must then be compiled too.
    /// </summary>
    public bool FindsCalculated { get; init; }

    /// <summary>Whether it is worth caching. A function that takes a set is assumed to be.</summary>
    public bool IsExpensive { get; init; }

    public FunctionTraits Traits { get; init; }

    /// <summary>Whether a <see cref="Model.Number"/> result is of the integer type.</summary>
    public bool IsInteger { get; init; }
}

/// <summary>Makes a member parameter optional; see <see cref="DefaultArgument.CurrentMember"/>.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
internal sealed class DefaultsToCurrentAttribute : Attribute;

/// <summary>
/// Marks a static method that makes its declaring type from an MDX value, such as a compiled pattern from a text.
/// A parameter of that type takes such a value, and the preparation is hoisted out of loops like any other step.
/// Of several, the one for the argument's own type is used, else the one for <see cref="CellValue"/>.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class PrepareAttribute : Attribute
{
    public ContextUse Uses { get; init; }

    public bool IsExpensive { get; init; }

    /// <summary>
    /// Whether a constant is prepared once for all runs. The method then takes no context and never fails, and its
    /// result is thread-safe.
    /// </summary>
    public bool IsShared { get; init; }
}
