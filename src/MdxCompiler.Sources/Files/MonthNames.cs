using System.Globalization;

namespace MdxCompiler.Sources.Files;

/// <summary>
/// The names of months and weekdays in the main European languages. They are listed here, since the system's own differ
/// between its versions and are absent from small containers.
/// </summary>
internal static class MonthNames
{
    private const int ShortestName = 3;

    // Twelve names for each language. A bar separates the forms of a name that are not the start of another.
    private const string Months = """
        januar|jänner februar|feber märz|mrz|maerz april mai juni juli august september oktober november dezember
        janvier février mars avril mai juin juillet août septembre octobre novembre décembre
        enero febrero marzo abril mayo junio julio agosto septiembre|setiembre octubre noviembre diciembre
        gener febrer març abril maig juny juliol agost setembre octubre novembre desembre
        janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro
        gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre
        ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie
        januari februari maart|mrt april mei juni juli augustus september oktober november december
        januari februari marts april maj juni juli augusti september oktober november desember
        tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta
            elokuuta syyskuuta lokakuuta marraskuuta joulukuuta
        styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień
        stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia
        leden únor březen duben květen červen|čvn červenec|čvc srpen září říjen listopad prosinec
        ledna února března dubna května června července srpna září října listopadu prosince
        január február március április május június július augusztus szeptember október november december
        janvāris februāris marts aprīlis maijs jūnijs jūlijs augusts septembris oktobris novembris decembris
        январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь
        января февраля марта апреля мая июня июля августа сентября октября ноября декабря
        січень лютий березень квітень травень червень липень серпень вересень жовтень листопад грудень
        січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня
        ιανουαρίου φεβρουαρίου μαρτίου απριλίου μαΐου ιουνίου ιουλίου
            αυγούστου σεπτεμβρίου οκτωβρίου νοεμβρίου δεκεμβρίου
        ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık
        """;

    private const string Weekdays = """
        montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche
        lunes martes miércoles jueves viernes sábado domingo lunedì martedì mercoledì giovedì venerdì sabato domenica
        segunda-feira terça-feira quarta-feira quinta-feira sexta-feira
        maandag dinsdag woensdag donderdag vrijdag zaterdag zondag
        måndag tisdag tirsdag onsdag torsdag fredag lördag lørdag söndag søndag
        poniedziałek wtorek środa czwartek piątek sobota niedziela
        """;

    /// <summary>
    /// The month, from 1, whose name is a word or starts with it; 0 if there is none, or more than one.
    /// </summary>
    public static int MonthOf(string word) =>
        EnglishMonthOf(word) is > 0 and int month ? month : Foreign.MonthOfWord.GetValueOrDefault(CellText.Fold(word));

    public static bool IsWeekday(string word) =>
        IsEnglishWeekday(word) || Foreign.WeekdayWords.Contains(CellText.Fold(word));

    /// <summary>Whether a word of a date is one that an English date may have.</summary>
    public static bool IsEnglish(ReadOnlySpan<char> word) =>
        word.Length < ShortestName || word is "UTC" or "GMT" || EnglishMonthOf(word) > 0 || IsEnglishWeekday(word);

    private static DateTimeFormatInfo English => DateTimeFormatInfo.InvariantInfo;

    private static int EnglishMonthOf(ReadOnlySpan<char> word)
    {
        int month = 12;
        while (month > 0 && !English.GetMonthName(month).StartsWith(word, StringComparison.OrdinalIgnoreCase))
        {
            month--;
        }

        return month;
    }

    private static bool IsEnglishWeekday(ReadOnlySpan<char> word)
    {
        DayOfWeek day = DayOfWeek.Saturday;
        while (day >= 0 && !word.StartsWith(English.GetAbbreviatedDayName(day), StringComparison.OrdinalIgnoreCase))
        {
            day--;
        }

        return day >= 0;
    }

    // A class of its own, so that an English file does not pay for building these.
    private static class Foreign
    {
        public static readonly Dictionary<string, int> MonthOfWord = IndexMonths();

        public static readonly HashSet<string> WeekdayWords =
            [.. WordsOf(Weekdays).SelectMany(name => StartsOf(name, shortest: 2))];

        private static string[] WordsOf(string list) =>
            CellText.Fold(list).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

        private static IEnumerable<string> StartsOf(string name, int shortest) =>
            Enumerable.Range(shortest, name.Length - shortest + 1).Select(length => name[..length]);

        private static Dictionary<string, int> IndexMonths()
        {
            (string Name, int Month)[] names =
                [.. WordsOf(Months).SelectMany(
                    (forms, index) => forms.Split('|').Select(name => (name, (index % 12) + 1)))];
            Dictionary<string, int> months = [];
            foreach ((string name, int month) in names)
            {
                foreach (string start in StartsOf(name, ShortestName))
                {
                    months[start] = months.GetValueOrDefault(start, month) == month ? month : 0;
                }
            }

            // A whole name wins over the start of another: červen is June, though červenec is July.
            foreach ((string name, int month) in names)
            {
                months[name] = month;
            }

            return months;
        }
    }
}
