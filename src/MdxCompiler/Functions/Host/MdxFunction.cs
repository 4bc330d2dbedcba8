using MdxCompiler.Functions.Host;
using MdxCompiler.Syntax;

namespace MdxCompiler;

/// <summary>A scalar function of the host's own, for <see cref="MdxEngineOptions.Functions"/>. Immutable.</summary>
/// <example><code>MdxFunction.Create("WithVat", "An amount with 21% tax added.", (double net) => net *
/// 1.21)</code></example>
public sealed class MdxFunction
{
    private MdxFunction(HostFunction definition) => Definition = definition;

    /// <summary>What formulas call it, in any letter case.</summary>
    public string Name => Definition.Name;

    /// <summary>What it means, as completion shows it.</summary>
    public string Description => Definition.Description;

    /// <summary>Whether equal arguments give an equal result during one query, so that calls may be shared.</summary>
    public bool IsPure => Definition.IsPure;

    internal HostFunction Definition { get; }

    /// <summary>Makes a function from a delegate, whose parameters are its signature.</summary>
    /// <param name="name">Letters, digits and underscores, starting with a letter.</param>
    /// <param name="description">What it means, in a sentence.</param>
    /// <param name="body">
    /// Takes and returns <see cref="double"/>, <see cref="int"/>, <see cref="string"/>, <see cref="bool"/> or
    /// <see cref="DateTime"/>, nullable or not; it may also take <see cref="CellValue"/>. An empty argument is null for
    /// a nullable parameter and false for a <see cref="bool"/>; for any other the body is not called, and the result is
    /// empty. If the body throws, just that cell fails. It must be thread-safe.
    /// </param>
    /// <param name="isPure">
    /// False if the result can change from call to call. The body is then called for every evaluation.
    /// </param>
    /// <exception cref="ArgumentException">
    /// The name cannot be written in MDX, or the delegate has a type that MDX lacks.
    /// </exception>
    public static MdxFunction Create(string name, string description, Delegate body, bool isPure = true)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(description);
        ArgumentNullException.ThrowIfNull(body);
        if (!char.IsLetter(name[0])
            || !name.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
            || ExpressionParser.IsReserved(name))
        {
            throw new ArgumentException(
                $"'{name}' cannot name a function: use letters, digits and underscores, start with a letter, "
                + "and avoid MDX's keywords.",
                nameof(name));
        }

        return new MdxFunction(new HostFunction(name, description, new HostDelegate(body), isPure) { Family = "Host" });
    }
}
