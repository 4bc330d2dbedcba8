using System.Text.Json.Serialization;

namespace MdxCompiler.Editing;

/// <summary>How the function around a position is called.</summary>
public sealed class SignatureHelp
{
    [JsonConstructor]
    internal SignatureHelp(int start, IReadOnlyList<FunctionSignature> signatures, int activeSignature)
    {
        Start = start;
        Signatures = signatures;
        ActiveSignature = activeSignature;
    }

    /// <summary>Where the function's name starts.</summary>
    public int Start { get; }

    /// <summary>Its overloads; never empty.</summary>
    public IReadOnlyList<FunctionSignature> Signatures { get; }

    /// <summary>The index of the overload that best fits the arguments so far.</summary>
    public int ActiveSignature { get; }
}

/// <summary>One overload of a function.</summary>
public sealed class FunctionSignature
{
    [JsonConstructor]
    internal FunctionSignature(
        string label, string description, IReadOnlyList<SignatureParameter> parameters, int? activeParameter)
    {
        Label = label;
        Description = description;
        Parameters = parameters;
        ActiveParameter = activeParameter;
    }

    /// <summary>How it is written, such as <c>Sum(set, [value])</c>.</summary>
    public string Label { get; }

    /// <summary>What it does.</summary>
    public string Description { get; }

    /// <summary>The parameters between the parentheses.</summary>
    public IReadOnlyList<SignatureParameter> Parameters { get; }

    /// <summary>The index of the one at the position; null if this overload takes no more.</summary>
    public int? ActiveParameter { get; }
}

/// <summary>One parameter of a <see cref="FunctionSignature"/>.</summary>
public sealed class SignatureParameter
{
    [JsonConstructor]
    internal SignatureParameter(string name, int start, int end)
    {
        Name = name;
        Start = start;
        End = end;
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Where it starts in the signature's label.</summary>
    public int Start { get; }

    /// <summary>Where it ends there.</summary>
    public int End { get; }
}
