using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Inference;

/// <summary>
/// Tells the numbers that add up from those that name things, by their heading and then by their shape.
/// </summary>
internal static class NumberRoles
{
    // Fewer rows than these have such shapes by chance.
    private const int RowsToShowYears = 3;
    private const int RowsToShowCodes = 10;

    // As in a telephone or an account number. Amounts of that size seldom all have one length.
    private const int LongCodeDigits = 9;

    /// <summary>Where the shape alone decides, the user is told.</summary>
    public static ColumnRole Of(string column, NumberProfile numbers, Place file, LoadMonitor monitor)
    {
        var heading = new Heading(column);
        if (NamesCode(heading) || NamesThing(heading, numbers) || NamesPlace(heading, numbers)
            || NamesYear(heading, numbers) || NamesPeriod(heading, numbers))
        {
            return ColumnRole.Identifier;
        }

        if (heading.Has(Vocabulary.Rates) && !heading.Has(Vocabulary.Sums))
        {
            return ColumnRole.Rate;
        }

        if (heading.Has(Vocabulary.Amounts))
        {
            return ColumnRole.Amount;
        }

        if (ShapeOf(numbers) is { } shape)
        {
            monitor.Warn(file, Problems.Assumed(
                $"Column '{column}' is a dimension, since its numbers look like {shape}."
                + " If they are amounts, drop 'hidden' from its measure in the model that 'mdx init' prints."));
            return ColumnRole.Identifier;
        }

        bool isFlag = numbers.AreWholeWithin(0, 1) && numbers.Distinct == 2;
        return isFlag ? ColumnRole.Rate : ColumnRole.Amount;
    }

    /// <summary>Whether a heading alone says that its column holds codes: Order ID, Account number, Kundennr.</summary>
    public static bool NamesCode(Heading heading)
    {
        string head = heading.Head;
        if (Vocabulary.Numbers.Contains(head))
        {
            return heading.HeadIndex > 0 && !Vocabulary.Sums.Contains(heading.First)
                && !Vocabulary.Rates.Contains(heading.First);
        }

        return Vocabulary.Codes.Contains(head)
            || Vocabulary.CodeEndings.Any(ending => IsCompound(head, ending, shortestStart: 3))
            || Vocabulary.ThingEndings.Any(ending => IsThingWith(head, ending));
    }

    private static bool IsCompound(string word, string ending, int shortestStart) =>
        word.Length >= ending.Length + shortestStart && word.EndsWith(ending, StringComparison.Ordinal);

    // As customerid, but not paid.
    private static bool IsThingWith(string word, string ending) =>
        word.EndsWith(ending, StringComparison.Ordinal) && Vocabulary.Things.Contains(word[..^ending.Length]);

    private static bool NamesThing(Heading heading, NumberProfile numbers)
    {
        if (!numbers.AreNatural || Vocabulary.Amounts.Contains(heading.Head) || heading.Has(Vocabulary.Rates))
        {
            return false;
        }

        bool isNumber = Vocabulary.Numbers.Contains(heading.First);
        return heading.Words switch
        {
            [_] when isNumber =>
                numbers.AreConsecutive || (numbers.Distinct == numbers.Rows && numbers.HaveOneLength(4)),
            [var only] when Vocabulary.Things.Contains(only) => !heading.IsNumbered,

            // Numéro de compte, but not Número de empleados or Number of account.
            [_, not "of", ..] when isNumber => Vocabulary.Things.Contains(heading.Words[^1]),
            _ => Vocabulary.LeadingCodes.Contains(heading.First)
                || (Vocabulary.Classes.Contains(heading.Head) && !heading.IsNumbered),
        };
    }

    private static bool NamesYear(Heading heading, NumberProfile numbers)
    {
        bool isHead = Vocabulary.Years.Contains(heading.Head)
            || Vocabulary.YearEndings.Any(ending => IsCompound(heading.Head, ending, shortestStart: 1));

        // 0 is a common way to write that a year is unknown.
        bool holdsYears = numbers.AreNatural && numbers.Min is 0 or >= 1500 && numbers.Max is >= 1500 and <= 2100;
        return heading.Words switch
        {
            [_] => isHead && (holdsYears || (Vocabulary.Years.Contains(heading.Head) && !heading.IsNumbered)),

            // Tax year, but not Last year or Sales last year.
            [var first, var last] when Vocabulary.Years.Contains(last) =>
                holdsYears && !Vocabulary.Relatives.Contains(first),
            _ => holdsYears && (isHead || heading.Has(Vocabulary.Years)) && !NamesQuantity(heading),
        };
    }

    private static bool NamesPeriod(Heading heading, NumberProfile numbers)
    {
        int? last = Vocabulary.Months.Contains(heading.Head) ? 13
            : Vocabulary.Periods.Contains(heading.Head) ? 366
            : null;
        return last is not null
            && !heading.IsNumbered
            && !NamesQuantity(heading)
            && (numbers.AreWholeWithin(0, last.Value) || numbers.AreWholeWithin(1900_01, 2100_53));
    }

    private static bool NamesQuantity(Heading heading) =>
        heading.Has(Vocabulary.Amounts) || heading.Has(Vocabulary.Rates);

    private static bool NamesPlace(Heading heading, NumberProfile numbers) =>
        Vocabulary.Coordinates.Contains(heading.Head) && !numbers.AreWhole && numbers.Min >= -180 && numbers.Max <= 360;

    private static string? ShapeOf(NumberProfile numbers) =>
        numbers.Rows >= RowsToShowYears && numbers.AreWholeWithin(1900, 2050) ? "years"
        : numbers.Rows >= RowsToShowCodes && numbers.AreConsecutive ? "row numbers"
        : numbers.Distinct >= RowsToShowCodes && numbers.HaveOneLength(LongCodeDigits) ? "codes"
        : null;
}
