using System.Runtime.CompilerServices;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// What all the binders of one compilation share. Definitions are bound when first used, so their order does not
/// matter.
/// </summary>
internal sealed class BindingSession
{
    private readonly Dictionary<Member, FormulaSymbol> formulas = [];
    private readonly List<FormulaSymbol> reached = [];
    private readonly HashSet<Member> reachedMembers = [];
    private readonly Queue<FormulaSymbol> postponed = [];
    private readonly bool cellsAreDynamic;

    // The sets that are being bound, each with the number of formulas that were being bound when it began.
    private readonly Dictionary<SetSymbol, int> openSets = [];
    private readonly Stack<FormulaSymbol> openFormulas = [];

    /// <param name="cube">The cube.</param>
    /// <param name="functions">The functions.</param>
    /// <param name="budget">The limits and deadline.</param>
    /// <param name="cellsAreDynamic">
    /// Whether a member outside Measures can give a cell another type than its measure has.
    /// </param>
    public BindingSession(CubeScope cube, FunctionTable functions, QueryBudget budget, bool cellsAreDynamic = false)
    {
        Cube = cube;
        Functions = functions;
        Budget = budget;
        this.cellsAreDynamic = cellsAreDynamic;
        Members = new MemberDirectory(cube.Members);
        Conversions = new Conversions(this);
        SavedSets = ImmutableDictionary.Create<string, SetSymbol>(StringComparer.OrdinalIgnoreCase);
        foreach (SetDefinition set in cube.Cube.SetDefinitions)
        {
            SavedSets = SavedSets.Add(set.Name, DeclareSavedSet(set));
        }
    }

    public CubeScope Cube { get; }

    public FunctionTable Functions { get; }

    public QueryBudget Budget { get; }

    public Conversions Conversions { get; }

    public DiagnosticBag Diagnostics { get; } = new();

    /// <summary>Warnings for whoever writes the text, which would only bother those who run it.</summary>
    public DiagnosticBag Remarks => field ??= new();

    public ParameterTable Parameters { get; } = new();

    /// <summary>The cube's calculated members and the query's.</summary>
    public MemberDirectory Members { get; }

    public ImmutableDictionary<string, SetSymbol> SavedSets { get; }

    /// <summary>
    /// The shape of each axis, as an earlier binding of the same query found it; default if there was none.
    /// </summary>
    public ImmutableArray<ImmutableArray<HierarchySet>> AxisShapes { get; init; }

    /// <summary>
    /// The calls that look at the axes. If there are any, binding must be done again once <see cref="AxisShapes"/> are
    /// known.
    /// </summary>
    public HashSet<ExpressionSyntax> AxisReaders { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>What stands for each axis while the axes are being evaluated; known once the query is bound.</summary>
    public ImmutableArray<SetSymbol?> ProvisionalAxes { get; set; } = [];

    /// <summary>The hierarchies in the WHERE clause; known once the query is bound.</summary>
    public HierarchySet SlicerHierarchies { get; set; }

    /// <summary>Every name that has been resolved, in any text.</summary>
    public List<NameReference> References { get; } = [];

    /// <summary>Every formula, property, named set and clause that has been bound.</summary>
    public List<BoundText> Texts { get; } = [];

    /// <summary>Where expressions are written; given only when code that can place a failure is wanted.</summary>
    public FormulaPlaces? Places { get; set; }

    /// <summary>The calculated members that some expression names or can come upon, in the order found.</summary>
    public IReadOnlyList<FormulaSymbol> Reached => reached;

    /// <summary>
    /// Whether the types that were assumed for cells are unsafe, so that binding must be done again with dynamic cells.
    /// </summary>
    public bool NeedsDynamicCells =>
        !cellsAreDynamic && reached.Exists(other => !other.Member.IsMeasure && (!YieldsNumbers(other)
            || reached.Exists(measure =>
                measure.Member.IsMeasure
                && !YieldsNumbers(measure)
                && Members[other.Member].SolveOrder > Members[measure.Member].SolveOrder)));

    /// <summary>
    /// Whether the formula being bound has met a set that is not ready, so that what is bound now will be thrown away.
    /// </summary>
    public bool IsBlocked { get; private set; }

    public FormulaSymbol Declare(FormulaSymbol formula) => formulas[formula.Member] = formula;

    /// <summary>Notes that a member can be evaluated, and binds its formula if it has one.</summary>
    public void Reach(Member member)
    {
        if (member.IsCalculated && reachedMembers.Add(member))
        {
            FormulaSymbol formula = formulas.GetValueOrDefault(member) ?? DeclareSavedMember(member);
            reached.Add(formula);
            Bind(formula);
            Reach(Members[member].Parent);
        }

        if (member.IsCalculated && formulas[member].Body is null && openFormulas.TryPeek(out FormulaSymbol? user))
        {
            formulas[member].MayRecurse = true;
            user.MayRecurse = true;
        }
    }

    public void ReachAllIn(HierarchySet hierarchies)
    {
        foreach (Hierarchy hierarchy in Members.Schema.Hierarchies.Where(hierarchy =>
            hierarchies.Contains(hierarchy.Ordinal)))
        {
            Members.CalculatedIn(hierarchy).ToList().ForEach(Reach);
        }
    }

    public FormulaSymbol FormulaOf(Member reachedMember) => formulas[reachedMember];

    public TypeKind TypeOfMeasure(Member measure) =>
        cellsAreDynamic ? TypeKind.Value
        : measure.IsCalculated
            ? formulas[measure].Body?.Kind is { } kind and not (TypeKind.Null or TypeKind.Error) ? kind : TypeKind.Value
        : Members.Schema.MeasureOf(measure).Aggregator is Aggregator.Count or Aggregator.DistinctCount
            ? TypeKind.Integer
        : TypeKind.Number;

    /// <summary>Those hierarchies and all the others of their dimensions.</summary>
    public HierarchySet WholeDimensions(HierarchySet hierarchies) =>
        HierarchySet.Of(
            Members.Schema.Hierarchies.Where(hierarchy => hierarchies.Contains(hierarchy.Ordinal))
                .SelectMany(hierarchy => hierarchy.Dimension.Hierarchies));

    /// <summary>Binds a formula, or puts that off where it needs a set that is still being bound.</summary>
    public void Bind(FormulaSymbol formula)
    {
        if (formula.IsStarted)
        {
            return;
        }

        RuntimeHelpers.EnsureSufficientExecutionStack();
        bool outerIsBlocked = IsBlocked;
        IsBlocked = false;
        formula.IsStarted = true;
        openFormulas.Push(formula);
        BindBody(formula);
        openFormulas.Pop();
        if (IsBlocked)
        {
            formula.Body = null;
            formula.Properties.Clear();
            Texts.RemoveAll(text => text.Formula == formula);
            postponed.Enqueue(formula);
        }

        IsBlocked = outerIsBlocked;
    }

    /// <summary>The set's expression; null where it is being bound already, and so refers to itself.</summary>
    public BoundExpression? Bind(SetSymbol set)
    {
        if (set.Body is not null
            || (openSets.TryGetValue(set, out int formulasAround) && formulasAround == openFormulas.Count))
        {
            return set.Body;
        }

        // A set may reach a formula that uses the set, as a total of its members does. That formula has to wait.
        (ExpressionSyntax syntax, Binder binder) = set.Definition();
        IsBlocked = IsBlocked || !openSets.TryAdd(set, openFormulas.Count);
        if (IsBlocked)
        {
            return new BoundError(syntax);
        }

        Parameters.Collect(syntax, binder);
        BoundExpression body = binder.Bind(syntax, prefersSet: true);
        body = Conversions.Cost(body, TypeKind.Set) is null
            ? binder.Error(Problems.SetIsNotSet(MdxName.Quote(set.Name)), syntax)
            : Conversions.Convert(body, TypeKind.Set);
        if (!IsBlocked)
        {
            set.Body = body;
            Texts.Add(new BoundText(body, syntax.Span, binder.Source) { Set = set });
        }

        openSets.Remove(set);
        while (openSets.Count == 0 && postponed.TryDequeue(out FormulaSymbol? formula))
        {
            formula.IsStarted = false;
            Bind(formula);
        }

        return body;
    }

    /// <summary>
    /// A binder for text that sees the cube's saved members and sets, but nothing that the query defines.
    /// </summary>
    public Binder SavedBinder(SourceText source) => new(this, source, Cube.Members, SavedSets);

    private static bool YieldsNumbers(FormulaSymbol formula) =>
        formula.Body?.Kind is TypeKind.Number or TypeKind.Integer or TypeKind.Null or TypeKind.Error;

    private void BindBody(FormulaSymbol formula)
    {
        Parameters.Collect(formula.Syntax, formula.Binder);
        BoundExpression body = formula.Binder.Bind(formula.Syntax);
        formula.Body = body.Kind == TypeKind.Set
            ? formula.Binder.Error(Problems.MemberIsSet(Members.UniqueNameOf(formula.Member)), body.Syntax)
            : formula.Binder.Scalar(body);
        Texts.Add(new BoundText(formula.Body, formula.Syntax.Span, formula.Binder.Source) { Formula = formula });
        foreach ((string name, ExpressionSyntax value, SourceText source) in formula.PropertySyntax)
        {
            Binder binder = formula.Binder.For(source);
            BoundExpression property = binder.Scalar(binder.Bind(value));
            formula.Properties.TryAdd(
                name.Equals("FORMAT", StringComparison.OrdinalIgnoreCase) ? Runtime.FormulaEntry.FormatString : name,
                property);
            if (property is not BoundConstant)
            {
                Texts.Add(new BoundText(property, value.Span, source) { Formula = formula });
            }
        }

        if (formula.Body is BoundCall { Arguments: [_, BoundOmitted] } call && call.Calls(FunctionTraits.AggregatesSet))
        {
            Members.MarkAggregate(formula.Member);
        }
    }

    private FormulaSymbol DeclareSavedMember(Member member)
    {
        MemberDefinition definition = Cube.Definitions[member];
        var source = new SourceText(definition.Formula, Members.UniqueNameOf(member));
        ExpressionSyntax syntax = ExpressionParser.Parse(source, Budget.Limits, Diagnostics);
        return Declare(
            new FormulaSymbol(
                member,
                syntax,
                CubeScope.PropertiesOf(definition, source.Origin!, Budget.Limits, Diagnostics),
                SavedBinder(source)));
    }

    private SetSymbol DeclareSavedSet(SetDefinition set)
    {
        var source = new SourceText(set.Formula, MdxName.Quote(set.Name));
        return new SetSymbol(set.Name, () =>
            (ExpressionParser.Parse(source, Budget.Limits, Diagnostics), SavedBinder(source)));
    }
}
