namespace MdxCompiler.Runtime;

/// <summary>Marks a test that is false when any of its arguments is empty, so that a filter on it need only visit tuples with facts.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class FalseIfEmptyAttribute : Attribute;
