using System.Globalization;
using MdxCompiler.Formatting;
using MdxCompiler.Tests.Support;

namespace MdxCompiler.Tests.Formatting;

public class FormatFuzzTests
{
    private static readonly string[] Pieces =
        [.. "0 0 # # . , , % ; ; \" \\ | E+ e- ¤ $ ( - : / < > @ ! d ddd m mm mi h hh n s yyyy ww C AM/PM ttttt x 😀 \ud83d".Split(' '), " "];

    private static readonly string[] Names = ["Currency", "General Number", "Bytes", "##d ##h ##m", "##h ##m", "SecondsFormatter", "Long Date", "HTML", null];

    [Test]
    public void Any_format_prints_any_value_in_bounded_space()
    {
        var random = new Random(3);
        object[] values = [.. Fuzzing.Numbers, .. Fuzzing.Dates, "text", "", true, null];
        for (int i = 0; i < Fuzzing.Iterations(quick: 20_000); i++)
        {
            string format = random.Next(10) == 0 ? random.OneOf(Names) : string.Concat(random.GetItems(Pieces, random.Next(12)));
            CellValue value = CellValue.OfObject(random.Next(3) == 0 ? BitConverter.Int64BitsToDouble(random.NextInt64()) : random.OneOf(values));

            Assert.That(() => CellFormatter.Format(value, format, CultureInfo.InvariantCulture), Has.Length.LessThan(1000), $"{value} as {format}");
        }
    }

    [Test]
    public void Digits_are_those_of_decimal_arithmetic()
    {
        var random = new Random(4);
        for (int i = 0; i < Fuzzing.Iterations(quick: 20_000); i++)
        {
            // At most 15 digits, which a double keeps; short ones make many ties.
            decimal number = random.NextInt64((long)Math.Pow(10, random.Next(1, 16))) / (decimal)Math.Pow(10, random.Next(9));
            string format = $"#,##0.{new string('0', random.Next(1, 7))}{(random.Next(4) == 0 ? "%" : "")}";
            double same = double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

            Assert.That(
                CellFormatter.Format(CellValue.Of(same), format, CultureInfo.InvariantCulture),
                Is.EqualTo(number.ToString(format, CultureInfo.InvariantCulture)),
                $"{number} as {format}");
        }
    }

    [Test]
    public void A_general_number_is_rounded_by_its_exact_value_and_a_true_half_to_even()
    {
        var random = new Random(6);
        for (int i = 0; i < Fuzzing.Iterations(quick: 5_000); i++)
        {
            double tie = ((10 * random.NextInt64((long)Math.Pow(10, random.Next(1, 14)))) + 5) / 1e4;
            double number = random.OneOf([tie, tie, Math.BitIncrement(tie), Math.BitDecrement(tie), random.Next() / 16.0]);
            decimal exact = decimal.Parse(number.ToString("E27", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

            Assert.That(
                CellFormatter.Format(CellValue.Of(number), "General Number", CultureInfo.InvariantCulture),
                Is.EqualTo(Math.Round(exact, 3, MidpointRounding.ToEven).ToString("#,##0.###", CultureInfo.InvariantCulture)),
                $"{number:R}");
        }
    }

    [Test]
    public void A_very_long_format_is_applied_in_full() =>
        Assert.That(
            CellFormatter.Format(CellValue.Of(7.0), string.Concat(Enumerable.Repeat("0,", 100_000)) + "0", CultureInfo.InvariantCulture),
            Has.Length.EqualTo(200_001).And.EndWith("0,7"));
}
