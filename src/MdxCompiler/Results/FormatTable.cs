using System.Runtime.InteropServices;
using MdxCompiler.Formatting;
using MdxCompiler.Model;

namespace MdxCompiler;

/// <summary>Finds the formats of a result's cells without working out each cell's anew. Not thread-safe.</summary>
/// <remarks>
/// Only measures and calculated members carry format strings. Columns that agree in those are one group, and so are
/// rows, and all the cells where two groups cross have one format. That does not hold where a format string is an
/// expression.
/// </remarks>
internal sealed class FormatTable
{
    private readonly CellSet cells;
    private readonly int width;
    private readonly bool variesByCell;
    private readonly CellSetAxis[] rowAxes;
    private readonly Groups rowGroups = new();
    private readonly int[] groupOfColumn = [0];
    private readonly int columnGroupCount = 1;

    // By the row's group, then the column's.
    private readonly Dictionary<int, CellFormat?[]> formats = [];
    private CellFormat?[] formatsOfRow = [];
    private int groupOfRow = -1;
    private int firstOfRow = -1;

    private string? lastText;
    private CellFormat lastFormat = CellFormatter.Parse(null);

    public FormatTable(CellSet cells, int width)
    {
        this.cells = cells;
        this.width = width;
        variesByCell = cells.Source is not QueryCells { HasComputedFormats: false };
        rowAxes = [.. cells.Axes.Skip(1)];
        if (cells.Axes.Count > 0 && !variesByCell)
        {
            var columnGroups = new Groups();
            groupOfColumn = new int[width];
            for (int column = 0; column < width; column++)
            {
                groupOfColumn[column] = columnGroups.Refine(0, cells.Axes[0].Tuples[column]);
            }

            columnGroupCount = columnGroups.Count;
        }
    }

    public CellFormat Find(int ordinal, int column)
    {
        if (variesByCell)
        {
            return LookUp(ordinal);
        }

        if (ordinal - column != firstOfRow)
        {
            EnterRow(ordinal - column);
        }

        return formatsOfRow[groupOfColumn[column]] ??= LookUp(ordinal);
    }

    private void EnterRow(int first)
    {
        firstOfRow = first;
        int rest = first / width;
        int group = 0;
        foreach (CellSetAxis axis in rowAxes)
        {
            (rest, int position) = Math.DivRem(rest, axis.Count);
            group = rowGroups.Refine(group, axis.Tuples[position]);
        }

        if (group != groupOfRow)
        {
            groupOfRow = group;
            formatsOfRow =
                CollectionsMarshal.GetValueRefOrAddDefault(formats, group, out _) ??= new CellFormat[columnGroupCount];
        }
    }

    private CellFormat LookUp(int ordinal)
    {
        string? text = cells.GetCell(ordinal).FormatString;
        if (text != lastText)
        {
            lastFormat = CellFormatter.Parse(text);
            lastText = text;
        }

        return lastFormat;
    }

    /// <summary>Numbers the sequences of measures and calculated members; 0 is the empty one.</summary>
    private sealed class Groups
    {
        private readonly Dictionary<(int Group, Member Next), int> numbers = [];

        public int Count => numbers.Count + 1;

        public int Refine(int group, ReadOnlySpan<Member> tuple)
        {
            foreach (Member member in tuple)
            {
                if (member.IsMeasure || member.IsCalculated)
                {
                    group = numbers.TryGetValue((group, member), out int known) ? known : Add(group, member);
                }
            }

            return group;
        }

        private int Add(int group, Member next)
        {
            int number = Count;
            numbers.Add((group, next), number);
            return number;
        }
    }
}
