using System.Diagnostics;

namespace MdxCompiler.Runtime;

/// <summary>
/// Times one thread's pieces of a grid, and sizes the next. Pieces are short, so that a thread can soon get help or
/// stop giving it, but few, since each one repeats what a cell loop works out before its first cell.
/// </summary>
internal sealed class GridPace(int cellCount, int cores)
{
    private const int MaxPiecesPerCore = 64;

    // The first cells say little about the rest, so pieces start with one cell and grow no faster than this.
    private const int MaxGrowth = 8;

    private static readonly TimeSpan PieceTime = TimeSpan.FromMilliseconds(0.4);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly int minLength = Math.Max(1, cellCount / (MaxPiecesPerCore * cores));
    private TimeSpan elapsed;
    private double lastTicksPerCell;
    private double ticksPerCell;

    /// <summary>How many cells the next piece should have.</summary>
    public int NextLength { get; private set; } = 1;

    /// <summary>Notes that a piece has just been evaluated.</summary>
    public void Record(int length)
    {
        TimeSpan now = Stopwatch.GetElapsedTime(started);
        double latest = Math.Max(1.0, (now - elapsed).Ticks) / length;
        elapsed = now;

        // One slow piece may only have waited for a scan or filled a memo, which the rest will not repeat.
        ticksPerCell = Math.Min(latest, lastTicksPerCell);
        lastTicksPerCell = latest;
        double wanted = Math.Max(minLength, PieceTime.Ticks / latest);
        NextLength = (int)Math.Min(wanted, Math.Min((double)NextLength * MaxGrowth, cellCount));
    }

    /// <summary>
    /// Whether the cells so far have taken some time, and those that are left will take as long again.
    /// </summary>
    public bool IsWorthHelp(int cellsLeft, TimeSpan time) => elapsed >= time && cellsLeft * ticksPerCell >= time.Ticks;
}
