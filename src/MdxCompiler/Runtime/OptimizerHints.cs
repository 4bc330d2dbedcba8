namespace MdxCompiler.Runtime;

/// <summary>Tells the optimiser something about a method that the IR calls, which its signature does not.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal abstract class OptimizerHintAttribute : Attribute;

/// <summary>No arguments make it fail, so a loop that leaves some of its calls out hides no error.</summary>
internal sealed class NeverFailsAttribute : OptimizerHintAttribute;

/// <summary>Its result holds only stored members at or below its member argument, if that is a stored one.</summary>
internal sealed class DescendsAttribute : OptimizerHintAttribute;

/// <summary>
/// Many members have the result in common, as with a parent. Work on such a set is cached by the set.
/// </summary>
internal sealed class CoarsensAttribute : OptimizerHintAttribute;

/// <summary>The arguments whose being empty settles a result.</summary>
internal enum Arguments
{
    First,
    Any,
    All,
}

/// <summary>
/// The result is empty, or false, when those arguments are empty. So only cells with facts need a visit.
/// </summary>
internal sealed class EmptyIfEmptyAttribute(Arguments arguments) : OptimizerHintAttribute
{
    public Arguments Arguments => arguments;
}

/// <summary>The step of a fold: it gives back its first argument when its second is empty, or false.</summary>
internal sealed class SkipsEmptyAttribute : OptimizerHintAttribute;

/// <summary>
/// Names a sibling method that gives the same result whenever no argument is a calculated member.
/// A loop's fast path calls that one, which is small enough to inline.
/// </summary>
internal sealed class ForStoredMembersAttribute(string method) : OptimizerHintAttribute
{
    public string Method => method;
}

/// <summary>It gives its second argument's entry in its first, which is a column of member properties.</summary>
internal sealed class ReadsColumnAttribute : OptimizerHintAttribute;

/// <summary>Where its last argument is a date, it gives that date.</summary>
internal sealed class KeepsDateAttribute : OptimizerHintAttribute;

/// <summary>
/// It tests whether its first argument, a date, lies within bounds that the others give. The named method takes a set,
/// a column of dates and those bounds, and gives at least the members that pass.
/// </summary>
internal sealed class TestsDateRangeAttribute(Type owner, string scan) : OptimizerHintAttribute
{
    public Type Owner => owner;

    public string Scan => scan;
}
