namespace MdxCompiler.Engine;

/// <summary>
/// Counts interpreted work for each query shape, and compiles the plans of those that have paid for it. It uses one
/// thread at most, and keeps few plans waiting, so a flood of shapes takes neither every core nor unbounded memory.
/// </summary>
internal sealed class BackgroundCompiler
{
    /// <summary>About half of what a compilation takes. Starting early keeps a heavy first run close to a compiled one.</summary>
    public const long StepsWorthCompiling = 1_200_000;

    // A plan that finds no room asks again as its work goes on.
    private const int MaxWaiting = 16;

    // Shapes that share a place take it from each other, which only delays their compilation.
    private const int CountedShapes = 1024;

    private readonly Lock gate = new();
    private readonly (int Shape, long Steps)[] counts = new (int, long)[CountedShapes];

    // With the one being compiled, if there is one.
    private readonly List<QueryCode> waiting = [];

    /// <summary>The plans that are waiting or being compiled.</summary>
    public int Backlog
    {
        get
        {
            lock (gate)
            {
                return waiting.Count;
            }
        }
    }

    public void Count(QueryCode code, int shape, long steps)
    {
        lock (gate)
        {
            ref (int Shape, long Steps) count = ref counts[(uint)shape % CountedShapes];
            count = (shape, steps + (count.Shape == shape ? count.Steps : 0));
            if (Math.Max(count.Steps, code.Steps) < StepsWorthCompiling || waiting.Count == MaxWaiting || waiting.Contains(code))
            {
                return;
            }

            waiting.Add(code);
            if (waiting.Count > 1)
            {
                return;
            }
        }

        DeepStack.NewThread(CompileAll).UnsafeStart();
    }

    private void CompileAll()
    {
        for (QueryCode? code = Next(null); code is not null; code = Next(code))
        {
            code.CompileInBackground();
        }
    }

    // Work goes on being counted while a plan waits, so a heavy query that is running now goes first.
    private QueryCode? Next(QueryCode? finished)
    {
        lock (gate)
        {
            waiting.Remove(finished!);
            return waiting.MaxBy(code => code.Steps);
        }
    }
}
