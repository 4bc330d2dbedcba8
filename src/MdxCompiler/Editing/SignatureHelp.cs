namespace MdxCompiler.Editing;

/// <summary>How the function around a position is called.</summary>
/// <param name="Start">Where the function's name starts.</param>
/// <param name="Signatures">Its overloads; never empty.</param>
/// <param name="ActiveSignature">The index of the overload that best fits the arguments so far.</param>
public sealed record SignatureHelp(int Start, IReadOnlyList<FunctionSignature> Signatures, int ActiveSignature);

/// <summary>One overload of a function.</summary>
/// <param name="Label">How it is written, such as <c>Sum(set, [value])</c>.</param>
/// <param name="Description">What it does.</param>
/// <param name="Parameters">The parameters between the parentheses.</param>
/// <param name="ActiveParameter">The index of the one at the position; null if this overload takes no more.</param>
public sealed record FunctionSignature(string Label, string Description, IReadOnlyList<SignatureParameter> Parameters, int? ActiveParameter);

/// <summary>One parameter of a <see cref="FunctionSignature"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Start">Where it starts in the signature's label.</param>
/// <param name="End">Where it ends there.</param>
public sealed record SignatureParameter(string Name, int Start, int End);
