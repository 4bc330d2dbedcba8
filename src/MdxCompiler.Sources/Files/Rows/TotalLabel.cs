namespace MdxCompiler.Sources.Files.Rows;

internal enum TotalLabelKind
{
    None,

    /// <summary>A word such as Total, which may also be somebody's name.</summary>
    Word,

    /// <summary>Such as Grand Total, which is nobody's name.</summary>
    Phrase,

    /// <summary>A word before or after something else: East Total, but also Total Wine.</summary>
    Qualified,

    /// <summary>The same with another of Excel's functions: East Average, but also Pepsi Max.</summary>
    Statistic,
}

/// <summary>A cell's text as the label of a total, in the words that Excel, LibreOffice and people use.</summary>
/// <param name="Kind">How it is built.</param>
/// <param name="Word">The word that marks it.</param>
/// <param name="Group">What stands beside that word.</param>
internal readonly record struct TotalLabel(TotalLabelKind Kind, string Word = "", string Group = "")
{
    private const int LongestWord = 24;

    private const string Words = """
        Total|Totals|Totale|Totales|Totali|Totais|Totaux|Totaal|Totalt|Sum|Summe|Somme|Suma|Somma|Soma|Som|Summa|Result
        Gesamt|Ergebnis|Résultat|Resultado|Risultato|Resultaat|Razem|Celkem|Celkom|Spolu|Součet|Súčet|Összeg|Yhteensä
        Kopā|Kokku|Ukupno|Skupaj|Toplam|Итог|Підсумок|Разом|Общо|Σύνολο|Άθροισμα|合計|合计|集計|汇总
        """;

    private const string Phrases = """
        Grand Total|Grand Totals|Grand Sum|Total Result|Total Sum|Overall Total|Subtotal|Subtotals|Sub-total|Sub Total
        Grand Count|Grand Average|Grand Max|Grand Min
        Gesamtergebnis|Gesamtsumme|Zwischensumme|Teilergebnis|Endsumme|Insgesamt|Gesamtanzahl|Gesamtmittelwert
        Total général|Sous-total|Sous total|Total Résultat|Somme totale|Moyenne générale
        Total general|Suma total|Gran total|Cuenta general|Promedio general|Total Geral|Total Global|Média Geral
        Totale complessivo|Totale generale|Subtotale|Totale parziale|Media complessiva
        Eindtotaal|Subtotaal|Totaal generaal|Totalsumma|Delsumma|Slutsumma|Hovedtotal|I alt|Totalsum|Delsum
        Kaikki yhteensä|Loppusumma|Välisumma|Suma końcowa|Suma całkowita|Suma częściowa|Ogółem|Łącznie
        Celkový součet|Mezisoučet|Celkový súčet|Végösszeg|Részösszeg|Összesen|Mindösszesen|Gala summa|Kopsumma|Pavisam
        Iš viso|Bendroji suma|Üldkokkuvõte|Genel Toplam|Ara Toplam|Γενικό Άθροισμα|Γενικό σύνολο
        Общий итог|Итого|Всего|Загальний підсумок|Усього|Всього|Обща сума|総計|总计|小計|小计
        """;

    private const string Statistics = """
        Count|Average|Max|Min|Anzahl|Mittelwert|Maximum|Minimum|Nombre|Moyenne|Cuenta|Promedio|Máx|Mín|Conteggio|Media
        Contagem|Média|Aantal|Gemiddelde|Antal|Medel|Licznik|Średnia|Количество|Среднее
        """;

    private static readonly Dictionary<string, TotalLabelKind> Kinds = KindsOfWords();

    // For each initial, a bit for each length that a word with it has. Most cells of a large file fail this test.
    private static readonly uint[] LengthsByInitial = LengthsOfWords();

    public static TotalLabel Of(ReadOnlySpan<char> cell)
    {
        TotalLabel whole = OfWhole(cell);
        cell = Undecorated(cell);
        int firstSpace = cell.IndexOfAny(' ', '\u00A0');
        if (whole.Kind != TotalLabelKind.None || firstSpace < 0)
        {
            return whole;
        }

        int lastSpace = cell.LastIndexOfAny(' ', '\u00A0');
        TotalLabel after = Beside(Undecorated(cell[(lastSpace + 1)..]), cell[..lastSpace]);
        return after.Kind != TotalLabelKind.None
            ? after
            : Beside(Undecorated(cell[..firstSpace]), cell[firstSpace..]);
    }

    /// <summary>A label only if the cell is a word or a phrase and nothing more.</summary>
    public static TotalLabel OfWhole(ReadOnlySpan<char> cell)
    {
        cell = Undecorated(cell);
        TotalLabelKind kind = KindOf(cell);
        return kind is TotalLabelKind.Word or TotalLabelKind.Phrase ? new TotalLabel(kind, cell.ToString()) : default;
    }

    // As in "Total:", "(Total)" and "*** Total ***". All these marks sort before the letters.
    private static ReadOnlySpan<char> Undecorated(ReadOnlySpan<char> text) =>
        text is [>= 'A', .., >= 'A'] ? text : text.Trim(":()*=-> \u00A0");

    private static TotalLabel Beside(ReadOnlySpan<char> word, ReadOnlySpan<char> group) => KindOf(word) switch
    {
        TotalLabelKind.None => default,
        TotalLabelKind.Statistic => new(TotalLabelKind.Statistic, word.ToString(), group.Trim().ToString()),
        _ => new(TotalLabelKind.Qualified, word.ToString(), group.Trim(" \u00A0-").ToString()),
    };

    private static TotalLabelKind KindOf(ReadOnlySpan<char> word) =>
        word.Length is > 1 and <= LongestWord
        && (LengthsByInitial[SlotOf(word[0])] & (1u << word.Length)) != 0
        && Kinds.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(word, out TotalLabelKind kind)
            ? kind
            : TotalLabelKind.None;

    private static int SlotOf(char initial) => char.IsAscii(initial) ? initial | 0x20 : 0;

    private static Dictionary<string, TotalLabelKind> KindsOfWords()
    {
        Dictionary<string, TotalLabelKind> kinds = new(StringComparer.OrdinalIgnoreCase);
        Add(Words, TotalLabelKind.Word);
        Add(Phrases, TotalLabelKind.Phrase);
        Add(Statistics, TotalLabelKind.Statistic);
        return kinds;

        void Add(string list, TotalLabelKind kind)
        {
            foreach (string word in list.Split(['|', '\n'], StringSplitOptions.TrimEntries))
            {
                kinds.Add(word, kind);
            }
        }
    }

    private static uint[] LengthsOfWords()
    {
        uint[] lengths = new uint[128];
        foreach (string word in Kinds.Keys)
        {
            lengths[SlotOf(word[0])] |= 1u << word.Length;
        }

        return lengths;
    }
}
