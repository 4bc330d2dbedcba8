namespace MdxCompiler.Sources.Files.Rows;

internal enum Verdict
{
    Data,

    /// <summary>It may be a total, and the user is told how it was taken.</summary>
    Doubtful,
    Total,
}

/// <summary>
/// Decides which suspect rows are totals, from their labels, the cells that they leave empty and whether other rows add
/// up to them. That takes a pass of its own over the file, which is made only once a suspect is met.
/// </summary>
internal sealed class TotalRows
{
    private const int MissesOfAName = 100;

    private readonly int width;
    private readonly List<Evidence> suspects = [];
    private readonly Dictionary<int, Verdict> verdictOfLine = [];

    private readonly RowsAbove above;

    // For each label, its rows that did not add up, less those that did.
    private readonly Dictionary<(int Column, string Text), int> missesOfLabel = [];

    // The words that stand in the label of some sum of several rows.
    private readonly HashSet<string> provenWords;

    // The rows that are no suspects: all of them, and those since the last suspect.
    private readonly ColumnSums ordinary;
    private ColumnSums run;

    public TotalRows(IEnumerable<RecordReader> records, TableLayout layout)
    {
        width = layout.Names.Length;
        ordinary = new ColumnSums(width);
        run = new ColumnSums(width);
        above = new RowsAbove(width);
        Survey(records, layout);
        provenWords = [.. suspects.Where(row => row.PartCount > 1).Select(row => row.Suspect.Label.Word)];

        // One row may add up by chance, so the rows that share a label are judged together.
        Evidence? closing = run.Rows == 0 ? suspects.LastOrDefault() : null;
        foreach (IEnumerable<Evidence> alike in suspects.GroupBy(row => (row.Suspect.Column, row.Suspect.Text)))
        {
            bool addUp = alike.Any(row => row.PartCount > 1)
                && alike.Count(row => row.PartCount > 0) * 2 > alike.Count();
            foreach (Evidence row in alike)
            {
                verdictOfLine[row.Line] = Judge(row, addUp, closing);
            }
        }

        if (closing is not null && VerdictOf(closing.Line) == Verdict.Total)
        {
            CheckAgainst(closing);
        }
    }

    /// <summary>The line of a grand total that the rows which remain do not add up to.</summary>
    public int? UnmatchedLine { get; private set; }

    public Verdict VerdictOf(int line) => verdictOfLine.GetValueOrDefault(line);

    private void Survey(IEnumerable<RecordReader> records, TableLayout layout)
    {
        foreach (RecordReader record in records)
        {
            if (SuspectRow.Of(record, layout) is { } suspect && !IsPlainlyAName(suspect))
            {
                Add(suspect, ColumnSums.Of(record, width));
            }
            else if (!layout.IsHeader(record) && !Notes.IsNoRow(record, layout))
            {
                run.Add(record);
                above.Add(record);
            }
        }

        EndRun();

        // Statistical tables put the grand total first.
        suspects.FirstOrDefault()?.Compare(ordinary);
    }

    // A large file need not keep every order of a customer named Total.
    private bool IsPlainlyAName(SuspectRow suspect) =>
        suspect.Label.Kind == TotalLabelKind.Word
        && missesOfLabel.GetValueOrDefault((suspect.Column, suspect.Text)) > MissesOfAName
        && !suspect.HasOnlyNumbers;

    private void Add(SuspectRow suspect, ColumnSums numbers)
    {
        EndRun();
        var evidence = new Evidence(suspect, numbers)
        {
            NamesGroup = above.AreGroupOf(suspect),
            HasGap = above.ShowGapIn(suspect.Row),
        };
        evidence.Compare(run);
        evidence.Compare(ordinary);
        suspects.Add(evidence);
        run = new ColumnSums(width);
    }

    private void EndRun()
    {
        ordinary.Add(run);
        if (suspects is [.., var previous])
        {
            previous.Compare(run);
            (int, string) label = (previous.Suspect.Column, previous.Suspect.Text);
            missesOfLabel[label] = missesOfLabel.GetValueOrDefault(label) + (previous.PartCount == 0 ? 1 : -1);
        }
    }

    private Verdict Judge(Evidence row, bool addsUp, Evidence? closing)
    {
        bool isAlone = row.Suspect.HasOnlyNumbers;
        bool isLast = row == closing;
        bool isLikeOthers = provenWords.Contains(row.Suspect.Label.Word);
        return row.Suspect.Label.Kind switch
        {
            _ when row.Suspect.HasTotalFormula => Verdict.Total,

            // Grand Total
            TotalLabelKind.Phrase => addsUp || isAlone || row.HasGap ? Verdict.Total : Verdict.Doubtful,

            // Total, which is also an oil company
            TotalLabelKind.Word when addsUp || (isAlone && row.HasGap) => Verdict.Total,
            TotalLabelKind.Word when isAlone && isLast && !ordinary.Exceed(row.Numbers) => Verdict.Total,
            TotalLabelKind.Word when isAlone || (isLast && row.HasGap) => Verdict.Doubtful,

            // East Total or East Average, under the rows of East
            _ when row.NamesGroup && (row.HasGap || IsInOutline(row, closing)) => Verdict.Total,
            TotalLabelKind.Qualified when row.NamesGroup => row.PartCount > 0 ? Verdict.Total : Verdict.Doubtful,

            // Total 2020, or Total Wine
            TotalLabelKind.Qualified when addsUp => Verdict.Total,
            TotalLabelKind.Qualified when row.PartCount == 1 && (row.HasGap || isLikeOthers) => Verdict.Total,
            TotalLabelKind.Qualified when isAlone && row.HasGap => Verdict.Doubtful,
            TotalLabelKind.Qualified when isLast && ordinary.Rows > 1 && ordinary.AddUpRoughlyTo(row.Numbers) =>
                Verdict.Doubtful,

            // Numbers without a label. 1 and 2 make 3 too often by chance.
            TotalLabelKind.None when addsUp && row.HasGap => row.PartCount > 2 ? Verdict.Total : Verdict.Doubtful,
            _ => Verdict.Data,
        };
    }

    // Excel's Subtotal command ends every group with the same word, and the table with a grand total.
    private bool IsInOutline(Evidence row, Evidence? closing) =>
        closing?.Suspect.Label.Kind == TotalLabelKind.Phrase
        && suspects.Exists(other => other.NamesGroup
            && other.Suspect.Label.Word == row.Suspect.Label.Word
            && other.Suspect.Text != row.Suspect.Text);

    // A grand total shows whether the doubtful rows are among its parts, and whether some subtotals went unnoticed.
    private void CheckAgainst(Evidence grandTotal)
    {
        if (SumsUpTo(Verdict.Data).AddUpInAnyColumnTo(grandTotal.Numbers))
        {
            return;
        }

        if (SumsUpTo(Verdict.Doubtful).AddUpInAnyColumnTo(grandTotal.Numbers))
        {
            foreach (Evidence row in suspects.Where(row => VerdictOf(row.Line) == Verdict.Doubtful))
            {
                verdictOfLine[row.Line] = Verdict.Data;
            }
        }
        else if (grandTotal.PartCount == 0 && grandTotal.Suspect.Row.Filled > 1)
        {
            UnmatchedLine = grandTotal.Line;
        }
    }

    private ColumnSums SumsUpTo(Verdict verdict)
    {
        var sums = new ColumnSums(width);
        sums.Add(ordinary);
        foreach (Evidence row in suspects.Where(row => VerdictOf(row.Line) <= verdict))
        {
            sums.Add(row.Numbers);
        }

        return sums;
    }

    private sealed class Evidence(SuspectRow suspect, ColumnSums numbers)
    {
        public SuspectRow Suspect => suspect;

        public ColumnSums Numbers => numbers;

        public int Line => suspect.Row.Line;

        public bool NamesGroup { get; init; }

        public bool HasGap { get; init; }

        /// <summary>How many rows were found to add up to it.</summary>
        public int PartCount { get; private set; }

        public void Compare(ColumnSums parts) =>
            PartCount = Math.Max(PartCount, parts.AddUpTo(numbers) ? parts.Rows : 0);
    }
}
