using MdxCompiler.Binding;
using MdxCompiler.Ir;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Lowering;

/// <summary>The methods of one query while it is lowered. Each is made when first needed.</summary>
internal sealed class MethodTable
{
    private readonly BindingSession session;
    private readonly List<IrMethod> finished = [];
    private readonly HashSet<MethodSymbol> unfinished = [];
    private readonly Dictionary<Member, MethodSymbol> formulas = [];
    private readonly Dictionary<Member, MethodSymbol> parts = [];
    private readonly OrderedDictionary<SetSymbol, MethodSymbol> namedSets = [];
    private readonly List<Member> escaped = [];
    private readonly int highestSolveOrderOutsideMeasures = int.MinValue;
    private long totalSize;

    public MethodTable(BindingSession session, HierarchySet compoundSlicer)
    {
        this.session = session;
        CompoundSlicer = compoundSlicer;
        Lowerer = new Lowerer(session, this);
        foreach (FormulaSymbol formula in OutsideMeasures)
        {
            highestSolveOrderOutsideMeasures =
                Math.Max(highestSolveOrderOutsideMeasures, session.Members[formula.Member].SolveOrder);
        }
    }

    public Lowerer Lowerer { get; }

    /// <summary>The hierarchies that may have several members in the slicer.</summary>
    public HierarchySet CompoundSlicer { get; }

    /// <summary>The methods, each after those that it calls, recursion aside.</summary>
    public IReadOnlyList<IrMethod> Finished => finished;

    public int Count { get; private set; }

    /// <summary>The calculated members that occur as values, and so can become current.</summary>
    public IReadOnlyList<Member> Escaped => escaped;

    public ImmutableArray<int> NamedSetEntries => [.. namedSets.Values.Select(method => method.Number)];

    /// <summary>
    /// Whether some read takes whatever measure is current, so that the runtime must be able to call any.
    /// </summary>
    public bool ReadsCurrentMeasure { get; set; }

    /// <summary>Whether some function looks at the result's axes.</summary>
    public bool ReadsAxes { get; set; }

    /// <inheritdoc cref="IrProgram.NonEmptyHierarchies"/>
    public HierarchySet NonEmptyHierarchies { get; set; }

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
        foreach (FormulaSymbol formula in session.Reached)
        {
            if (hierarchies.Contains(formula.Member.Hierarchy))
            {
                Escape(formula.Member);
            }
        }
    }

    /// <summary>A calculated member's formula, for a call from the one being lowered.</summary>
    public MethodSymbol Called(Member member)
    {
        MethodSymbol method = Formula(member);
        method.IsRecursive |= unfinished.Contains(method);
        return method;
    }

    public MethodSymbol Formula(Member member)
    {
        if (!formulas.TryGetValue(member, out MethodSymbol? method))
        {
            BoundExpression body = session.FormulaOf(member).Body!;
            method = new MethodSymbol(Count++, MethodKind.Formula, IrTypes.Of(body.Kind)) { Member = member };
            formulas[member] = method;
            unfinished.Add(method);
            Finish(method, InsideFormula(member, Lowerer.Lower(body)));
        }

        return method;
    }

    /// <summary>Lets the runtime call a formula from any cell read.</summary>
    public int Dispatch(Member member)
    {
        MethodSymbol method = Formula(member);
        method.IsEntry = method.IsDispatched = true;
        return method.Number;
    }

    /// <summary>Adds a method that only other methods call.</summary>
    public MethodSymbol Add(MethodKind kind, IrNode body) => Finish(new MethodSymbol(Count++, kind, body.Type), body);

    /// <summary>Adds a method for the runtime to call, and gives its number.</summary>
    public int AddEntry(MethodKind kind, IrNode body, Variation variation = default) =>
        Finish(new MethodSymbol(Count++, kind, body.Type) { IsEntry = true }, body, variation).Number;

    public IrNode NamedSet(SetSymbol set) =>
        Call(NamedSetCache.Get, Literal(OrdinalOf(set)), Constant(MdxName.Quote(set.Name)));

    /// <summary>The index of the tuple that the innermost loop over a named set is at.</summary>
    public IrNode PositionIn(SetSymbol set) =>
        Call(NamedSetCache.Position, [Literal(OrdinalOf(set))], set.Body!.Type.Hierarchies, Effects.Volatile);

    public IrNode MoveTo(SetSymbol set, IrNode slice, IrNode index) =>
        Call(NamedSetCache.MoveTo, [Literal(OrdinalOf(set)), slice, index], effects: Effects.Volatile);

    /// <summary>Lets <see cref="Elements.PartsOf"/> find the parts of every member, and says what they read.</summary>
    public HierarchySet ExposeParts()
    {
        HierarchySet reads = HierarchySet.None;
        foreach (FormulaSymbol formula in OutsideMeasures)
        {
            if (!parts.ContainsKey(formula.Member) && PartsOf(formula) is { } set)
            {
                parts[formula.Member] = new MethodSymbol(Count++, MethodKind.PartsOf, typeof(TupleSet))
                {
                    Member = formula.Member,
                    IsAggregated = formula.Body!.Calls(FunctionTraits.AggregatesSet),
                    IsEntry = true,
                    IsDispatched = true,
                };
                Finish(parts[formula.Member], InsideFormula(formula.Member, Lowerer.Lower(set)));
            }

            reads |= parts.GetValueOrDefault(formula.Member)?.Reads ?? HierarchySet.None;
        }

        return reads;
    }

    public int? PartsEntry(Member member) => parts.GetValueOrDefault(member)?.Number;

    private BoundExpression? PartsOf(FormulaSymbol formula) => formula.Body switch
    {
        BoundCall { Arguments: [var set, BoundOmitted] } call when call.Calls(FunctionTraits.AggregatesSet) => set,
        BoundCell { Coordinates: [{ Kind: TypeKind.Member } member] } =>
            session.Conversions.Convert(member, TypeKind.Set),
        _ => null,
    };

    // Inside a calculated member, its own hierarchy is back at its default member.
    private IrScope InsideFormula(Member member, IrNode body) =>
        new(HierarchySet.Of(member.Hierarchy), Constant(session.Members.Schema.DefaultMembers[member.Hierarchy]), body);

    private int OrdinalOf(SetSymbol set)
    {
        if (!namedSets.ContainsKey(set))
        {
            namedSets[set] = new MethodSymbol(Count++, MethodKind.NamedSet, typeof(TupleSet)) { IsEntry = true };
            Finish(namedSets[set], Lowerer.Lower(set.Body!));
        }

        return namedSets.IndexOf(set);
    }

    private MethodSymbol Finish(MethodSymbol method, IrNode body, Variation variation = default)
    {
        totalSize += body.Size;
        IrProgram.RequireSize(totalSize, session.Budget.Limits);
        unfinished.Remove(method);
        finished.Add(method.Define(body, variation));
        return method;
    }
}
