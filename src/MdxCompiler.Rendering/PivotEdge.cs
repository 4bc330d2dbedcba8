namespace MdxCompiler.Rendering;

/// <summary>
/// The columns or the rows of a <see cref="Pivot"/>: positions, each with one member in every band of headings.
/// </summary>
internal sealed class PivotEdge
{
    private readonly Band[] bands;
    private int[]? leastDepths;

    /// <param name="axes">The axes to combine, the fastest first. With none there is one position and no band.</param>
    public PivotEdge(CellSetAxis[] axes)
    {
        List<Band> found = [];
        Count = 1;
        foreach (CellSetAxis axis in axes)
        {
            found.InsertRange(
                0, Enumerable.Range(0, axis.Tuples.Arity).Select(offset => new Band(axis, offset, Count)));
            Count *= axis.Count;
        }

        bands = Count == 0 ? [] : [.. found];
    }

    public int Count { get; }

    public int BandCount => bands.Length;

    public CubeMember this[int position, int band] =>
        bands[band].MemberAt(position / bands[band].Stride % bands[band].Axis.Count);

    public string TitleOf(int band) => this[0, band].Level.Hierarchy.Caption;

    /// <summary>How far a member lies below the highest one in its band.</summary>
    public int IndentOf(int position, int band)
    {
        leastDepths ??= Array.ConvertAll(bands, each => each.LeastDepth());
        return this[position, band].Depth - leastDepths[band];
    }

    /// <summary>Whether the heading before covers this position too. Those of the innermost band never do.</summary>
    public bool Repeats(int position, int band)
    {
        bool repeats = position > 0 && band < bands.Length - 1;
        for (int outer = 0; repeats && outer <= band; outer++)
        {
            repeats = this[position, outer] == this[position - 1, outer];
        }

        return repeats;
    }

    /// <summary>The number of positions that the heading which starts here covers.</summary>
    public int SpanOf(int position, int band)
    {
        int end = position + 1;
        while (end < Count && Repeats(end, band))
        {
            end++;
        }

        return end - position;
    }

    private readonly record struct Band(CellSetAxis Axis, int Offset, int Stride)
    {
        public CubeMember MemberAt(int position) => new(Axis.Members, Axis.Tuples[position][Offset]);

        public int LeastDepth() => Enumerable.Range(0, Axis.Count).Select(MemberAt).Min(member => member.Depth);
    }
}
