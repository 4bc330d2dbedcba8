using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Interpretation;

/// <summary>
/// The first tier: runs a query's IR in one context, at once and without compiling anything. It calls the same runtime
/// and functions as generated code does, and moves over to that code at the next call or turn after it has arrived.
/// </summary>
internal sealed class Interpreter : QueryUnit, IRunState
{
    // Interpreted calls take far more stack than compiled ones. Deep in a recursion, too little may be left for
    // compiled code to go as deep as it could have alone, so the switch waits.
    private const int MaxDepthToSwitch = 32;

    private readonly InterpretedProgram program;
    private readonly ITierSwitch tierSwitch;
    private readonly EvaluationContext context;

    // By method, those that no call is using.
    private readonly Frame?[] spareFrames;
    private QueryUnit? compiled;
    private CellGrid? expectedGrid;
    private long stepsUntilCount;

    public Interpreter(InterpretedProgram program, ITierSwitch tierSwitch, EvaluationContext context)
    {
        this.program = program;
        this.tierSwitch = tierSwitch;
        this.context = context;
        spareFrames = new Frame?[program.MethodCount];
        stepsUntilCount = tierSwitch.StepsBetweenCounts;
        context.Track(this);
    }

    public override TupleSet EvaluateSet(int entry) =>
        ShouldSwitch(program[entry].Size) ? compiled!.EvaluateSet(entry) : Interpret<TupleSet>(entry);

    public override CellWriter EvaluateCells(int entry)
    {
        if (context.Grid is { } grid && grid != expectedGrid)
        {
            expectedGrid = grid;
            Expect(grid.Count, program[entry].Size);
        }

        return ShouldSwitch(program[entry].Size) ? compiled!.EvaluateCells(entry) : Interpret<CellWriter>(entry);
    }

    public override CellValue EvaluateValue(int entry)
    {
        Type type = program[entry].Type;
        return ShouldSwitch(program[entry].Size) ? compiled!.EvaluateValue(entry)
            : type == typeof(Number) ? CellValue.Of(Interpret<Number>(entry))
            : type == typeof(string) ? CellValue.Of(Interpret<string?>(entry))
            : type == typeof(bool) ? CellValue.Of(Interpret<bool>(entry))
            : type == typeof(Moment) ? CellValue.Of(Interpret<Moment>(entry))
            : Interpret<CellValue>(entry);
    }

    /// <summary>Calls one of the query's methods from another.</summary>
    public T Call<T>(int method) =>
        ShouldSwitch(program[method].Size) ? (T)compiled!.Invoke(method)! : Interpret<T>(method);

    /// <summary>Counts the steps that are about to be taken, and says whether compiled code should take them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ShouldSwitch(int steps) => (stepsUntilCount -= steps) < 0 && CountAndSwitch();

    /// <summary>Notes that some steps are about to be repeated that many times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Expect(int times, int steps)
    {
        if ((long)times * steps > stepsUntilCount)
        {
            tierSwitch.Expect((long)times * steps);
        }
    }

    /// <summary>Has compiled code finish a loop, from the variables in some of a frame's slots.</summary>
    public object? Resume(int method, Frame frame, int[] slots)
    {
        context.Handover = Array.ConvertAll(slots, slot => frame.Get<Local>(slot).Boxed);
        return compiled!.Invoke(method);
    }

    /// <summary>Puts the compiled code in the interpreter's place, if there is some.</summary>
    public bool TrySwitch()
    {
        compiled ??= tierSwitch.Compiled?.Invoke(context);
        if (compiled is null || context.Depth > MaxDepthToSwitch)
        {
            return false;
        }

        context.Unit = compiled;
        return true;
    }

    // A frame holds sets and lines of cuboids, which a pooled context must not keep alive.
    public void Reset()
    {
        Array.Clear(spareFrames);
        expectedGrid = null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool CountAndSwitch()
    {
        if (compiled is null)
        {
            tierSwitch.Count(tierSwitch.StepsBetweenCounts - stepsUntilCount);
        }

        bool hasSwitched = TrySwitch();
        stepsUntilCount = compiled is null ? tierSwitch.StepsBetweenCounts : 0;
        return hasSwitched;
    }

    private T Interpret<T>(int number)
    {
        InterpretedMethod method = program[number];
        if (!DeepStack.HasRoom(method.Height))
        {
            return InterpretOnDeepStack<T>(number);
        }

        // A call that fails leaves its frame to the garbage collector.
        Frame frame = spareFrames[number] ?? NewFrame(method.Translation);
        spareFrames[number] = frame.Next;
        T value = Unsafe.As<Step<T>>(method.Translation.Body).Evaluate(frame);
        frame.Next = spareFrames[number];
        spareFrames[number] = frame;
        return value;
    }

    // So that the limit on recursion is the same in both tiers, and not the size of the caller's stack.
    private T InterpretOnDeepStack<T>(int number) => DeepStack.Run(() =>
    {
        DeepStack.RequireRoom(program[number].Height + 1);
        return Interpret<T>(number);
    });

    private Frame NewFrame(TranslatedMethod method)
    {
        object[] locals = new object[method.Locals.Length];
        for (int slot = 0; slot < locals.Length; slot++)
        {
            locals[slot] = method.Locals[slot](context);
        }

        return new Frame(this, context, locals);
    }
}
