namespace MdxCompiler.Diagnostics;

internal static partial class Problems
{
    private const int LongestQuotedValue = 100;

    public static Problem CannotConvert(string function, string value, string expected)
    {
        string quoted = value.Length > LongestQuotedValue ? $"{value[..LongestQuotedValue]}..." : value;
        return new("MDX3120", $"'{function}' cannot read '{quoted}' as {expected}.");
    }

    public static Problem DateOutsideCalendar(string function) =>
        new("MDX3121", $"'{function}' does not give a date in the years 1 to 9999.");

    public static Problem NoRateOfReturn(string function) =>
        new(
            "MDX3122",
            $"'{function}' found no rate that balances the cash flows. Money paid out must be negative, "
            + "and money received positive.");

    public static Problem HostFunctionFailed(string function, string reason) =>
        new("MDX3123", $"The function '{function}' failed: {reason}");
}
