namespace MdxCompiler.Functions;

/// <summary>
/// Marks the static method of a prepared type (see <see cref="PrepareAttribute"/>) that is shown a constant text when a
/// call is bound. It gives a warning, or null.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ChecksTextAttribute : Attribute;
