using MdxCompiler.Binding;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Ir;

/// <summary>The methods of one query while it is lowered: its formulas, named sets and entry points, each made when first needed.</summary>
internal sealed class MethodTable
{
    // Formulas up to this many nodes are cheaper to repeat than to call.
    private const int MaxInlinedSize = 80;

    // The JIT stops optimising a method that is too long, and C# allows only so many locals in one.
    private const int MaxMethodSize = 600;

    private readonly BindingSession session;
    private readonly List<IrMethod> used = [];
    private readonly HashSet<IrMethod> isUsed = [];
    private readonly Dictionary<Member, IrMethod> formulas = [];
    private readonly Dictionary<Member, IrMethod> parts = [];
    private readonly List<(SetSymbol Symbol, IrMethod Method)> namedSets = [];
    private readonly List<Member> escaped = [];
    private readonly int highestSolveOrderOutsideMeasures;
    private int methodCount;
    private int entryCount;
    private long totalSize;

    public MethodTable(BindingSession session, HierarchySet compoundSlicer, bool optimizes)
    {
        (this.session, CompoundSlicer) = (session, compoundSlicer);
        Lowerer = new Lowerer(session, this, optimizes);
        highestSolveOrderOutsideMeasures = OutsideMeasures.Select(formula => session.Members[formula.Member].SolveOrder).DefaultIfEmpty(int.MinValue).Max();
    }

    public Lowerer Lowerer { get; }

    /// <summary>The hierarchies that may have several members in the slicer.</summary>
    public HierarchySet CompoundSlicer { get; }

    public IReadOnlyList<IrMethod> Used => used;

    /// <summary>The calculated members that occur as values, and so can become current.</summary>
    public IReadOnlyList<Member> Escaped => escaped;

    public ImmutableArray<int> NamedSetEntries => [.. namedSets.Select(set => set.Method.Entry!.Value)];

    /// <summary>Whether some read takes whatever measure is current, so that calculated measures must be dispatched at run time.</summary>
    public bool ReadsCurrentMeasure { get; set; }

    /// <summary>Whether some function looks at the result's axes.</summary>
    public bool ReadsAxes { get; set; }

    private IEnumerable<FormulaSymbol> OutsideMeasures => session.Reached.Where(formula => !formula.Member.IsMeasure);

    /// <summary>Whether a member of another hierarchy may have to be evaluated before this measure.</summary>
    public bool IsOutranked(Member measure) => session.Members[measure].SolveOrder < highestSolveOrderOutsideMeasures;

    /// <summary>A member as a value.</summary>
    public IrNode Escape(Member member)
    {
        if (member.IsCalculated && !escaped.Contains(member))
        {
            escaped.Add(member);
            Escape(session.Members[member].Parent);
        }

        return Constant(member);
    }

    public void EscapeAllIn(HierarchySet hierarchies)
    {
        foreach (FormulaSymbol formula in session.Reached.Where(formula => hierarchies.Contains(formula.Member.Hierarchy)))
        {
            Escape(formula.Member);
        }
    }

    /// <summary>The value of a calculated member's formula in the current context.</summary>
    public IrNode Invoke(Member member, bool inlinesAnySize)
    {
        IrMethod method = Formula(member);
        method.IsRecursive |= method.Body is null;
        bool inlines = Lowerer.Optimizes && !method.IsRecursive
            && (inlinesAnySize || (method.Body!.Size <= MaxInlinedSize && !method.Body.Effects.HasFlag(Effects.Expensive)));
        return inlines ? method.Body! : new IrInvoke(Use(method));
    }

    public IrMethod Formula(Member member)
    {
        if (!formulas.TryGetValue(member, out IrMethod? method))
        {
            BoundExpression body = session.FormulaOf(member).Body!;
            formulas[member] = method = new IrMethod($"Formula{methodCount++}", TypeOf(body.Kind)) { Formula = member };
            method.Body = InsideFormula(member, Lowerer.Lower(body));
        }

        return method;
    }

    /// <summary>Moves an expression that has grown large into a method of its own. It must have no free variables.</summary>
    public IrNode Outline(IrNode node) =>
        node.Size <= MaxMethodSize ? node : new IrInvoke(Use(new IrMethod($"Part{methodCount++}", node.Type) { Body = node }));

    /// <summary>Lets the runtime call a formula from any cell read.</summary>
    public int Dispatch(Member member) => Expose(Formula(member), isDispatched: true);

    public int AddEntry(string purpose, IrNode body, Variation variation = default) =>
        Expose(new IrMethod($"{purpose}{methodCount++}", body.Type) { Body = body, Variation = variation });

    public IrNode NamedSet(SetSymbol set) => Call(((Delegate)NamedSetCache.Get).Method, [Literal(OrdinalOf(set)), Constant(MdxName.Quote(set.Name))]);

    /// <summary>The index of the tuple that the innermost loop over a named set is at.</summary>
    public IrNode PositionIn(SetSymbol set) => Call(((Delegate)NamedSetCache.Position).Method, [Literal(OrdinalOf(set))], effects: Effects.Volatile);

    public IrNode MoveTo(SetSymbol set, IrNode slice, IrNode index) =>
        Call(((Delegate)NamedSetCache.MoveTo).Method, [Literal(OrdinalOf(set)), slice, index], effects: Effects.Volatile);

    /// <summary>Makes the parts of every member outside Measures available to <see cref="Elements.PartsOf"/>, and says what they read.</summary>
    public HierarchySet ExposeParts()
    {
        HierarchySet reads = HierarchySet.None;
        foreach (FormulaSymbol formula in OutsideMeasures)
        {
            if (!parts.ContainsKey(formula.Member) && PartsOf(formula) is { } set)
            {
                IrMethod method = parts[formula.Member] = new IrMethod($"PartsOf{methodCount++}", typeof(TupleSet));
                method.Body = InsideFormula(formula.Member, Lowerer.Lower(set));
                Expose(method, isDispatched: true);
            }

            reads |= parts.TryGetValue(formula.Member, out IrMethod? known) ? known.Body?.Reads ?? HierarchySet.All : HierarchySet.None;
        }

        return reads;
    }

    public int? PartsEntry(Member member) => parts.GetValueOrDefault(member)?.Entry;

    /// <summary>The set that a member aggregates, where that depends on neither the current members nor the axes.</summary>
    public IrNode? FixedPartsOf(Member member) =>
        Lowerer.Optimizes && session.FormulaOf(member).Body is BoundCall { Function: IAggregateFunction }
        && parts.GetValueOrDefault(member)?.Body is IrScope { Reads.IsEmpty: true, IsReusable: true } scope && (scope.Body is IrConstant || !ReadsAxes)
            ? scope.Body
            : null;

    /// <summary>The set that a member aggregates, where that is a constant set of its own hierarchy.</summary>
    public Selection? SelectionOf(Member member) =>
        FixedPartsOf(member) is IrConstant { Value: TupleSet { Count: > 0, Arity: 1 } set } && set.MemberAt(0).Hierarchy == member.Hierarchy
            ? new Selection(session.Members.Schema, set)
            : null;

    private BoundExpression? PartsOf(FormulaSymbol formula) => formula.Body switch
    {
        BoundCall { Function: IAggregateFunction, Arguments: [var set, BoundOmitted] } => set,
        BoundCell { Coordinates: [{ Kind: TypeKind.Member } member] } => session.Conversions.Convert(member, TypeKind.Set),
        _ => null,
    };

    // Inside a calculated member, its own hierarchy is back at its default member.
    private IrScope InsideFormula(Member member, IrNode body) =>
        new(HierarchySet.Of(member.Hierarchy), Constant(session.Members.Schema.DefaultMembers[member.Hierarchy]), body);

    private int OrdinalOf(SetSymbol set)
    {
        int ordinal = namedSets.FindIndex(known => known.Symbol == set);
        if (ordinal < 0)
        {
            var method = new IrMethod($"NamedSet{methodCount++}", typeof(TupleSet));
            ordinal = namedSets.Count;
            namedSets.Add((set, method));
            method.Body = Lowerer.Lower(set.Body!);
            Expose(method);
        }

        return ordinal;
    }

    private int Expose(IrMethod method, bool isDispatched = false)
    {
        Use(method).IsDispatched |= isDispatched;
        return method.Entry ??= entryCount++;
    }

    private IrMethod Use(IrMethod method)
    {
        if (isUsed.Add(method))
        {
            used.Add(method);
            totalSize += method.Body?.Size ?? 0;
            QueryBudget.Require("the compiled query in steps", totalSize, nameof(MdxLimits.MaxCompiledSteps), session.Budget.Limits.MaxCompiledSteps);
        }

        return method;
    }
}

/// <summary>The <c>Aggregate</c> function, whose arguments are a set and an optional value.</summary>
internal interface IAggregateFunction;
