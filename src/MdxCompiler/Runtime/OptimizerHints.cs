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

/// <summary>Its results for different arguments are often longer and shorter starts of one set.</summary>
internal sealed class GrowsAttribute : OptimizerHintAttribute;

/// <summary>It gives the total of a fold's values, to which a zero adds nothing.</summary>
internal sealed class TotalsAttribute : OptimizerHintAttribute;

/// <summary>It gives its argument if that is a number other than zero, and else empty.</summary>
internal sealed class EmptyIfZeroAttribute : OptimizerHintAttribute;

/// <summary>Of its set it needs only the values that are not empty, and it is empty if there are none.</summary>
internal sealed class OverValuesAttribute : OptimizerHintAttribute;

/// <summary>It gives what the cube holds of the member that is its last argument: a property, say, or a name.</summary>
internal sealed class ReadsColumnAttribute : OptimizerHintAttribute;

/// <summary>It matches a text against a pattern, which is slow, and depends on nothing else.</summary>
internal sealed class MatchesPatternAttribute : OptimizerHintAttribute;

/// <summary>It is true only if its two arguments are the same text.</summary>
internal sealed class EquatesTextsAttribute : OptimizerHintAttribute;

/// <summary>
/// It is negative, zero or positive as the first of two dates is before, the same as or after the second, and empty
/// if either is.
/// </summary>
/// <param name="toDate">A sibling method that makes a <see cref="Model.Moment"/> of an argument that is none.</param>
internal sealed class OrdersDatesAttribute(string? toDate = null) : OptimizerHintAttribute
{
    public string? ToDate => toDate;
}

/// <summary>Where its last argument is a date, it gives that date.</summary>
internal sealed class KeepsDateAttribute : OptimizerHintAttribute;

/// <summary>
/// It tests whether its first argument, a date, lies within bounds that the others give. The named method takes those
/// others, and gives a <see cref="DateRange"/> outside which the test is false.
/// </summary>
internal sealed class TestsDateRangeAttribute(Type owner, string range) : OptimizerHintAttribute
{
    public Type Owner => owner;

    public string Range => range;

    /// <summary>Whether the test is also true of every date in the range.</summary>
    public bool IsExact { get; init; }
}
