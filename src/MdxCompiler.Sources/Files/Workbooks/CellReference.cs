using System.Globalization;

namespace MdxCompiler.Sources.Files.Workbooks;

/// <summary>Reads a cell's name, such as <c>C7</c>.</summary>
internal static class CellReference
{
    private const int MaxLetters = 3;

    /// <summary>The column, from 0.</summary>
    public static int ColumnOf(ReadOnlySpan<char> reference)
    {
        int column = 0;
        foreach (char letter in reference[..LettersOf(reference)])
        {
            column = (column * 26) + (letter - 'A' + 1);
        }

        return column - 1;
    }

    public static int LineOf(ReadOnlySpan<char> reference) =>
        int.Parse(reference[LettersOf(reference)..], CultureInfo.InvariantCulture);

    private static int LettersOf(ReadOnlySpan<char> reference)
    {
        int letters = 0;
        while (letters < reference.Length && char.IsAsciiLetterUpper(reference[letters]))
        {
            letters++;
        }

        return letters is > 0 and <= MaxLetters
            ? letters
            : throw new InvalidDataException($"'{reference}' is no cell.");
    }
}
