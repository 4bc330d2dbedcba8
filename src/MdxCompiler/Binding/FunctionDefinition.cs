using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>What the binder puts in the place of an argument that is left out.</summary>
internal enum DefaultArgument
{
    /// <summary>Nothing: the argument must be given.</summary>
    Required,

    /// <summary>A <see cref="BoundOmitted"/>; the function decides.</summary>
    Omitted,

    /// <summary>The value of the current cell.</summary>
    CurrentCell,

    /// <summary>
    /// The current member of the hierarchy that an earlier argument is of, or else of the time dimension.
    /// </summary>
    CurrentMember,
}

internal sealed record Parameter(string Name, TypeKind Kind, DefaultArgument Default = DefaultArgument.Required)
{
    /// <summary>Whether this last parameter takes any number of arguments.</summary>
    public bool IsRepeated { get; init; }

    /// <summary>
    /// For a keyword parameter: the enum that lists the keywords, which match in any case and with or without
    /// underscores.
    /// </summary>
    public Type? Keywords { get; init; }

    /// <summary>Gives a warning if a constant text means nothing as this argument.</summary>
    public Func<string, Problem?>? CheckText { get; init; }

    public object? MatchKeyword(string word)
    {
        string spelled = word.Replace("_", "", StringComparison.Ordinal);
        string? name =
            Array.Find(Enum.GetNames(Keywords!), name => name.Equals(spelled, StringComparison.OrdinalIgnoreCase));
        return name is null ? null : Enum.Parse(Keywords!, name);
    }

    public IEnumerable<string> KeywordNames() =>
        Enum.GetNames(Keywords!).Select(name =>
            string
                .Concat(name.Select((letter, index) => index > 0 && char.IsUpper(letter) ? $"_{letter}" : $"{letter}"))
                .ToUpperInvariant());
}

/// <summary>
/// One overload of a function or operator. This one definition feeds binding, completion and the function reference.
/// </summary>
/// <param name="name">The name, or the operator's symbol.</param>
/// <param name="form">How a call is written.</param>
/// <param name="description">What it means, in a sentence or two.</param>
/// <param name="example">An expression over the demo Sales cube; a test runs it for the function reference.</param>
internal abstract class FunctionDefinition(string name, CallForm form, string description, string example)
{
    public string Name => name;

    public CallForm Form => form;

    public string Description => description;

    public string Example => example;

    /// <summary>What it does with empty arguments or an empty set.</summary>
    public virtual string? EmptyBehaviour { get; init; }

    public FunctionTraits Traits { get; init; }

    public string Family { get; set; } = "";

    public abstract ImmutableArray<Parameter> Parameters { get; }

    /// <summary>The kind of result, or <see cref="TypeKind.Any"/> where that follows the arguments.</summary>
    public abstract TypeKind Result { get; }

    public string Signature
    {
        get
        {
            string[] parameters = [.. Parameters.Select(parameter =>
            {
                string text = (parameter.Keywords is null
                    ? parameter.Name
                    : string.Join(" | ", parameter.KeywordNames()))
                    + (parameter.IsRepeated ? "..." : "");
                return parameter.Default == DefaultArgument.Required ? text : $"[{text}]";
            })];
            return SyntaxPrinter.Print(name, form, parameters);
        }
    }

    public bool Has(FunctionTraits trait) => (Traits & trait) != 0;

    public Parameter? ParameterAt(int index) =>
        index < Parameters.Length ? Parameters[index] : Parameters is [.., { IsRepeated: true } last] ? last : null;

    /// <summary>
    /// Added to the cost of the conversions, so that an overload can be for particular hierarchies; null where it does
    /// not apply.
    /// </summary>
    public virtual int? CostOf(ImmutableArray<BoundExpression> arguments) => 0;

    /// <summary>
    /// Finishes a call whose arguments have been matched and converted: checks what types alone cannot, and gives the
    /// result's type.
    /// </summary>
    public virtual BoundExpression Bind(
        Binder binder, ExpressionSyntax syntax, ImmutableArray<BoundExpression> arguments)
    {
        MdxType shaped = arguments.FirstOrDefault(argument => !argument.Type.Shape.IsEmpty)?.Type ?? Result;
        return new BoundCall(syntax, shaped.As(Result), this, arguments);
    }
}
