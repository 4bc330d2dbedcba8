using System.Runtime.CompilerServices;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Runtime;

/// <summary>
/// The state of one running query, above all the current member of each hierarchy. A context belongs to one program,
/// is pooled with its unit of code, and serves one thread at a time.
/// </summary>
internal sealed class EvaluationContext : ITupleMemory
{
    /// <summary>How many turns of a generated loop pass between calls to <see cref="Spend"/>.</summary>
    public const int LoopStride = 256;

    // Reading the clock costs as much as several cells, so it is read once for this many units of work.
    private const int WorkBetweenChecks = 8 * LoopStride;

    // Looking at the stack costs as much as a small formula, and this many calls take little of it.
    private const int UncheckedDepth = 2;

    private const int MaxShortText = 64;

    // Anything smaller can wait for the next regular check.
    private const int SmallAllocation = 1 << 20;

    private readonly List<IRunState> runState = [];
    private readonly Dictionary<object, IRunState> sites = [];
    private readonly Hierarchy[] hierarchies;
    private readonly FormulaEntry?[] formulas;
    private QuerySettings settings;
    private MemoryWatch memory;
    private DateTime? now;
    private long workAtNextCheck;
    private int workUntilCheck;
    private double shortText;

    public EvaluationContext(QueryProgram program)
    {
        Program = program;
        Schema = program.Members.Schema;
        Members = program.Members;
        hierarchies = [.. Schema.Hierarchies];
        formulas = new FormulaEntry?[Members.CalculatedCount];
        foreach ((Member member, FormulaEntry formula) in program.Layout.Formulas)
        {
            formulas[member.CalculatedOrdinal] = formula;
        }

        Current = [.. Schema.DefaultMembers];
        SlicerContext = [.. Current];
        Locator = Track(new CuboidLocator(this));
        Dispatcher = Track(new CellDispatcher(this));
        NamedSets = Track(new NamedSetCache(this));
        Unit = program.CreateUnit(this);
    }

    public QueryProgram Program { get; }

    public CubeSchema Schema { get; }

    /// <summary>The query's code. The interpreter puts compiled code in its own place once there is some.</summary>
    public QueryUnit Unit { get; set; }

    /// <summary>The variables of a loop that the interpreter is handing over to compiled code.</summary>
    public object?[] Handover { get; set; } = [];

    /// <summary>The current member of each hierarchy, by ordinal.</summary>
    public Member[] Current { get; }

    /// <summary>The current members that the slicer sets, in which axes and named sets are evaluated.</summary>
    public Member[] SlicerContext { get; }

    public MemberDirectory Members { get; private set; }

    public CuboidLocator Locator { get; }

    public CellDispatcher Dispatcher { get; }

    public NamedSetCache NamedSets { get; }

    public FixedAggregates Aggregates => field ??= Track(new FixedAggregates(this));

    public ShortlistState Shortlists => field ??= Track(new ShortlistState(this));

    public CellWriter Cells { get; } = new();

    public FailureLocator Failures => field ??= new FailureLocator(this);

    public RunWarnings Warnings { get; } = new();

    /// <summary>The axes and the place of the cell being evaluated; null while the axes themselves are.</summary>
    public CellGrid? Grid { get; set; }

    /// <summary>How many calculated members are in the middle of evaluation.</summary>
    public int Depth { get; set; }

    /// <summary>All the work that <see cref="Spend"/> has been told of, in this run and in earlier ones.</summary>
    public long Work => workAtNextCheck - workUntilCheck;

    /// <summary>Whether the query has done enough work to repay jitting the fast paths of its loops.</summary>
    public bool IsHot { get; private set; }

    public ref readonly QuerySettings Settings => ref settings;

    public MdxLimits Limits => settings.Engine.Limits;

    public Scratch Scratch => settings.Scratch;

    /// <summary>The wall-clock time of the run; it does not move while the query runs.</summary>
    public DateTime Now
    {
        get => now ??= TimeZoneInfo.ConvertTime(settings.Engine.Clock.GetUtcNow(), settings.Engine.TimeZone).DateTime;
        set => now = value;
    }

    /// <summary>Whether the cells of this context's last run were too little work to share among threads.</summary>
    public bool HadLightGrid { get; set; }

    public void Begin(in QuerySettings run)
    {
        settings = run;
        memory = default;
        shortText = Math.Min(MaxShortText, Limits.MaxStringLength);
        ScheduleCheck();
        Schema.DefaultMembers.CopyTo(Current);
        Schema.DefaultMembers.CopyTo(SlicerContext);
    }

    /// <summary>Lets go of all that the run held, so that a pooled context keeps no cuboid or result alive.</summary>
    public void End()
    {
        ResetRunState();
        Cells.Release();
        Warnings.Clear();
        Handover = [];
        settings = default;
        now = null;
        Grid = null;
        Depth = 0;
        Members = Program.Members;
    }

    /// <summary>
    /// Makes the current members the slicer context. Readers and memos take that for granted, so they start afresh.
    /// </summary>
    public void FixSlicerContext()
    {
        Current.CopyTo(SlicerContext, 0);
        ResetRunState();
    }

    public void ResetRunState()
    {
        foreach (IRunState state in runState)
        {
            state.Reset();
        }
    }

    public CellReader ReaderOf(ReadSite site) =>
        (CellReader)(sites.GetValueOrDefault(site) ?? Track(site, new CellReader(this, site)));

    public Memo<T> MemoOf<T>(MemoSite site) =>
        (Memo<T>)(sites.GetValueOrDefault(site) ?? Track(site, new Memo<T>(this, [.. site.Key.Ordinals()])));

    /// <summary>Has some state reset along with the readers and memos.</summary>
    public T Track<T>(T state)
        where T : IRunState
    {
        runState.Add(state);
        return state;
    }

    public Hierarchy HierarchyOf(Member member) => hierarchies[member.Hierarchy];

    public MemberTree TreeOf(Member member) => hierarchies[member.Hierarchy].Tree;

    public FormulaEntry? FormulaOf(Member member) =>
        (uint)member.CalculatedOrdinal < (uint)formulas.Length ? formulas[member.CalculatedOrdinal] : null;

    /// <summary>The set that a calculated member stands for in every context, if that is known.</summary>
    public Selection? SelectionOf(Member member) =>
        Members[member].Rollup ?? FormulaOf(member)?.Selection ?? Aggregates.Known(member);

    /// <summary>Adds a member that lasts for this run and its result, such as a visual total.</summary>
    public Member AddMember(CalculatedMember definition)
    {
        Members = Members == Program.Members ? new MemberDirectory(Members) : Members;
        return Members.Add(definition);
    }

    public void SetCurrent(ReadOnlySpan<Member> tuple)
    {
        foreach (Member member in tuple)
        {
            Current[member.Hierarchy] = member;
        }
    }

    /// <summary>
    /// Accounts for work, in units of about one cell read, and checks the deadline and cancellation when enough is
    /// done.
    /// </summary>
    public void Spend(int work)
    {
        if ((workUntilCheck -= work) < 0)
        {
            CheckBudget();
        }
    }

    /// <summary>Accounts for the turns of a loop, a stride at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SpendOnTurn(int index, int count)
    {
        if ((index & (LoopStride - 1)) == 0)
        {
            Spend(Math.Min(count - index, LoopStride - 1) + 1);
        }
    }

    /// <summary>The last turn of a loop before the next stride, which starts with a check of the budget.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int EndOfStride(int index, int count) => Math.Min(count - 1, index | (LoopStride - 1));

    /// <summary>Refuses to allocate that many bytes, if the query would then hold more than it may.</summary>
    public void RequireMemory(double bytes)
    {
        if (bytes > SmallAllocation)
        {
            memory.Check(Limits.MaxQueryBytes, settings.Cuboids.Weight, bytes);
        }
    }

    /// <summary>
    /// Refuses a text of that length before it is made, if it is over the limit, and accounts for the work of making
    /// it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RequireTextLength(double length)
    {
        // The loop that makes a short text has accounted for it.
        if (!(length <= shortText))
        {
            RequireLongText(length);
        }
    }

    /// <summary>Guards the start of a formula; the formula's end calls <see cref="Leave"/>.</summary>
    public void Enter(Member formula)
    {
        if (++Depth > Limits.MaxRecursionDepth
            || (Depth > UncheckedDepth && !RuntimeHelpers.TryEnsureSufficientExecutionStack()))
        {
            throw new EvaluationException(
                Problems.InfiniteLoop(Members.UniqueNameOf(formula), Limits.MaxRecursionDepth))
            { IsLimit = true };
        }

        Spend(16);
    }

    public void Leave() => Depth--;

    /// <summary>Records what an <see cref="EvaluationException"/> would leave half changed.</summary>
    public Checkpoint Save()
    {
        ArraySegment<Member> copy = Scratch.Members(Current.Length);
        Current.CopyTo(copy.AsSpan());
        return new Checkpoint(copy, Depth);
    }

    public void Restore(Checkpoint checkpoint)
    {
        checkpoint.Members.CopyTo(Current);
        Depth = checkpoint.Depth;
    }

    /// <summary>Goes back to a checkpoint after a failure. Throwing is slow, so this also looks at the clock.</summary>
    public void Recover(Checkpoint checkpoint)
    {
        Restore(checkpoint);
        CheckBudget();
    }

    ArraySegment<Member> ITupleMemory.Take(long count)
    {
        RequireMemory((double)count * sizeof(int));
        return Scratch.Members((int)count);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CheckBudget()
    {
        ScheduleCheck();
        settings.Budget.Check();
        memory.Check(Limits.MaxQueryBytes, settings.Cuboids.Weight);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RequireLongText(double length)
    {
        QueryBudget.Require("a text", length, nameof(MdxLimits.MaxStringLength), Limits.MaxStringLength);
        RequireMemory(length * sizeof(char));
        Spend((int)(length / 16));
    }

    private void ScheduleCheck()
    {
        IsHot = Work >= settings.Engine.WorkUntilHot;
        workAtNextCheck = Work + WorkBetweenChecks;
        workUntilCheck = WorkBetweenChecks;
    }

    private IRunState Track(object site, IRunState state) => sites[site] = Track(state);
}

internal readonly record struct Checkpoint(ArraySegment<Member> Members, int Depth);
