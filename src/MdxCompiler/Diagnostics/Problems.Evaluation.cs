namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    public static Problem NameIsEmpty => new("MDX3011", "A name was expected, but the text is empty.");

    public static Problem WrongValueType(string expected, string value, string actual) =>
        new(
            "MDX3001",
            $"Expected value of type {expected}; got value '{value}' ({actual}).{Conversion(expected, actual)}");

    public static Problem InvalidArgument(string function, string reason) =>
        new("MDX3002", $"Invalid argument to '{function}': {reason}");

    public static Problem InvalidProperty(string property, string member, string hint) =>
        new("MDX3003", $"Property '{property}' is not valid for member '{member}'.{hint}");

    public static Problem NoAggregator(string measure) =>
        new(
            "MDX3004",
            $"Could not find an aggregator in the current evaluation context: {measure} is calculated. Use Sum, "
            + "or give the measure the higher SOLVE_ORDER.");

    public static Problem InfiniteLoop(string member, int depth) =>
        new(
            "MDX3005",
            $"Infinite loop while evaluating calculated member '{member}', "
            + $"or recursion too deep for the stack or for MaxRecursionDepth ({depth}).");

    public static Problem CurrentMemberIsSet(string hierarchy) =>
        new(
            "MDX3006",
            $"The MDX function CURRENTMEMBER failed because the coordinate for the '{hierarchy}' hierarchy contains a "
            + "set. Put an Aggregate member in WHERE instead.");

    public static Problem DifferentLevels(string first, string second) =>
        new("MDX3007", $"Members must belong to the same level, but {first} and {second} do not.");

    public static Problem DifferentHierarchies(string function, string first, string second) =>
        new(
            "MDX3008",
            $"The arguments of '{function}' must be of the same hierarchy, but {first} and {second} are not.");

    public static Problem IndexOutOfBounds(string function, int index, int count) =>
        new("MDX3009", $"Index '{index}' is out of bounds: '{function}' takes a number from 0 to {count - 1} here.");

    public static Problem ElementNotFound(string kind, string name, string hint) =>
        new("MDX3010", $"{kind} '{name}' not found.{hint}");

    public static Problem MemberOfWrongHierarchy(string member, string hierarchy) =>
        new("MDX3012", $"Member '{member}' is not of hierarchy '{hierarchy}'.");

    public static Problem MalformedNames(string text, string reason) =>
        new("MDX3013", $"Cannot read the names in '{text}'. {reason}");

    public static Problem WrongParameterValue(string name, string expected, string value, string detail) =>
        new("MDX3014", $"Parameter '{name}' takes {expected}, but was given '{value}'.{detail}");

    public static Problem CannotCast(string text, string type) => new("MDX3015", $"Cannot convert '{text}' to {type}.");

    private static string Conversion(string expected, string actual) => (expected, actual) switch
    {
        ("DATETIME", "Text") => " Turn a text into a date with DateParse(text).",
        ("STRING", "Date") => " Compare a date with DateParse(text), or turn it into text with Format(date, format).",
        ("NUMERIC", "Date") => " Calculate with dates by DateDiffDays(from, to) and DateAddDays(date, days).",
        ("NUMERIC", "Text") => " Turn a text into a number with CDbl(text), or join texts with ||.",
        ("STRING", "Number") => " Turn a number into text with CStr(number). A member's name is its .Name.",
        _ => "",
    };
}
