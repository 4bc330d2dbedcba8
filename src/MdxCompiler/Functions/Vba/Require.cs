using MdxCompiler.Diagnostics;

namespace MdxCompiler.Functions.Vba;

/// <summary>Checks on arguments that fail the cell with a message naming the function and the parameter.</summary>
internal static class Require
{
    public static int AtLeast(string function, string parameter, int value, int least) =>
        value >= least ? value : throw Invalid(function, $"{parameter} must be {least} or more, but is {value}.");

    public static int Between(string function, string parameter, int value, int least, int most) =>
        value >= least && value <= most
            ? value
            : throw Invalid(function, $"{parameter} must be from {least} to {most}, but is {value}.");

    public static EvaluationException Invalid(string function, FormattableString reason) =>
        new(Problems.InvalidArgument(function, FormattableString.Invariant(reason)));
}
