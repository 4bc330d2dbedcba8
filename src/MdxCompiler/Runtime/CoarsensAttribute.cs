namespace MdxCompiler.Runtime;

/// <summary>
/// Marks a function whose result many members have in common, such as a parent or a level. Work
/// on a set that comes from one is cached by that set.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class CoarsensAttribute : Attribute;
