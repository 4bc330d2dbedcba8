using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Runtime;

/// <summary>
/// A stretch of a sparse cuboid's row, spread out as if it were dense, so that a loop takes its fast paths through it.
/// A reader has one, which is good until the reader's loop asks for the next.
/// </summary>
internal sealed class LineWindow(EvaluationContext context)
{
    private const int Length = 512;

    // It is worth filling where this many entries lie within that many cells.
    private const int MinEntries = 4;
    private const int MaxSpread = 128;

    private double[]? values;

    // A formula that comes back to the same read does so deeper, and must leave its caller's window alone.
    private int depth;

    // A window pays only if the loop goes on along the row.
    private long lastCell;

    /// <param name="cuboid">A sparse cuboid.</param>
    /// <param name="entry">Its first entry at or after the cell.</param>
    /// <param name="cell">The cell at which the window is to start.</param>
    /// <param name="rest">How many cells the row has from there on.</param>
    /// <param name="member">The cell's member.</param>
    /// <param name="line">The window.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryFill(Cuboid cuboid, int entry, long cell, int rest, Member member, out CellLine line)
    {
        long[] cells = cuboid.Cells!;
        bool isCrowded = entry + MinEntries <= cells.Length && cells[entry + MinEntries - 1] - cell < MaxSpread;
        bool isWalkingOn = (ulong)(cell - lastCell - 1) < Length;
        lastCell = cell;
        if (!isCrowded || !isWalkingOn || rest < MaxSpread || (values is not null && depth != context.Depth))
        {
            line = default;
            return false;
        }

        line = new CellLine(Fill(cuboid, entry, cell), 0, member.Id, Math.Min(rest, Length), 1);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Fill(Cuboid cuboid, int entry, long firstCell)
    {
        double[] window = values ??= new double[Length];
        depth = context.Depth;
        window.AsSpan().Fill(Number.Empty.Value);
        long[] cells = cuboid.Cells!;
        for (; entry < cells.Length && cells[entry] - firstCell < Length; entry++)
        {
            window[cells[entry] - firstCell] = cuboid.Values[entry];
        }

        return window;
    }
}
