using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>What the fast path of a compiled loop takes for granted, and so tests first.</summary>
internal static class FastPathGuards
{
    // Enough for the months of a year to date, or the days of a month.
    private const int MaxInnerTurns = 32;

    public static bool IsStored(Member member) => !member.IsCalculated;

    /// <summary>Whether an inner loop is too short to need a budget check.</summary>
    public static bool IsShort(int turns) => turns <= MaxInnerTurns;
}
