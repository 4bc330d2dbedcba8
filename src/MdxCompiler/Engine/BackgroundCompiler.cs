namespace MdxCompiler.Engine;

/// <summary>
/// Counts interpreted work for each query shape, and compiles the plans of those that have paid for it. It uses one
/// thread at most and keeps few plans waiting, and each new shape raises the price of the next for a while. So a flood
/// of shapes takes neither a core nor unbounded memory, while a query that is really heavy still gets its turn.
/// </summary>
internal sealed class BackgroundCompiler
{
    /// <summary>
    /// About half of what compiling takes. Starting early keeps a heavy first run near a compiled one.
    /// </summary>
    public const long StepsWorthCompiling = 1_200_000;

    // A plan that finds no room asks again as its work goes on.
    private const int MaxWaiting = 16;

    // Shapes that share a place take it from each other, which only delays their compilation.
    private const int CountedShapes = 1024;
    private const double SurchargeHalfLifeMilliseconds = 1_000;

    private readonly Lock gate = new();
    private readonly ShapeAccount[] accounts = new ShapeAccount[CountedShapes];

    // With the one being compiled, if there is one.
    private readonly List<QueryCode> waiting = [];
    private double surcharge;
    private long surchargeTime;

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
            ref ShapeAccount account = ref accounts[(uint)shape % CountedShapes];
            account = account.Shape == shape ? account with { Steps = account.Steps + steps } : new(shape, steps);
            if (waiting.Count == MaxWaiting || waiting.Contains(code))
            {
                return;
            }

            if (!account.HasPaid && !TryPay(Math.Max(account.Steps, code.Steps)))
            {
                return;
            }

            account = account with { HasPaid = true };
            waiting.Add(code);
            if (waiting.Count > 1)
            {
                return;
            }
        }

        DeepStack.NewThread(CompileAll).UnsafeStart();
    }

    private bool TryPay(long steps)
    {
        long now = Environment.TickCount64;
        surcharge *= Math.Pow(0.5, (now - surchargeTime) / SurchargeHalfLifeMilliseconds);
        surchargeTime = now;
        bool canPay = steps >= StepsWorthCompiling * (1 + surcharge);
        surcharge += canPay ? 1 : 0;
        return canPay;
    }

    private void CompileAll()
    {
        for (QueryCode? code = Next(finished: null); code is not null; code = Next(code))
        {
            code.CompileInBackground();
        }
    }

    // Work goes on being counted while a plan waits, so a heavy query that is running now goes first.
    private QueryCode? Next(QueryCode? finished)
    {
        lock (gate)
        {
            waiting.RemoveAll(code => code == finished);
            return waiting.MaxBy(code => code.Steps);
        }
    }

    /// <summary>Once a shape has paid, its other plans need only their C# emitted, and get that for nothing.</summary>
    private readonly record struct ShapeAccount(int Shape, long Steps, bool HasPaid = false);
}
