using MdxCompiler.Binding;
using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>
/// Some calculated members laid over a cube and checked against it: the shared ones over the model, or a report's over
/// the shared. The invalid ones are withheld from <see cref="Scope"/>, each with its reason. Immutable once made.
/// </summary>
internal sealed class MemberLayer
{
    private readonly MdxEngine engine;
    private readonly Cube below;
    private readonly ImmutableArray<MemberDefinition> definitions;
    private readonly int firstChecked;

    // By index into the definitions. A cause is the first error of the member itself, or of the one that it needs.
    private readonly Dictionary<int, (IReadOnlyList<Diagnostic> Errors, string Cause)> faults = [];

    /// <param name="engine">The source of functions and limits.</param>
    /// <param name="below">The cube, with the members that it has already.</param>
    /// <param name="added">The new members.</param>
    /// <param name="checksBelow">Whether the cube's own members need checking too.</param>
    public MemberLayer(MdxEngine engine, CubeScope below, IEnumerable<MemberFormula> added, bool checksBelow)
    {
        this.engine = engine;
        this.below = below.Cube;
        Added = [.. added];
        definitions = [.. below.Cube.MemberDefinitions, .. Added.Select(member => member.ToDefinition())];
        firstChecked = checksBelow ? 0 : FirstAdded;
        Place(below.Members);
        Scope = Whole = Added.IsEmpty ? below : BuildScope();
        while (firstChecked < definitions.Length && DeepStack.Run(MarkFailures))
        {
            Scope = BuildScope();
        }
    }

    public ImmutableArray<MemberFormula> Added { get; }

    /// <summary>What queries see.</summary>
    public CubeScope Scope { get; }

    /// <summary>
    /// With every member that has a place, valid or not, so that names of invalid members can be followed too.
    /// </summary>
    public CubeScope Whole { get; }

    private int FirstAdded => below.MemberDefinitions.Length;

    /// <summary>
    /// A session that only the size of its text limits: a busy machine must not make a member invalid.
    /// </summary>
    public static BindingSession NewSession(MdxEngine engine, CubeScope scope) =>
        new(
            scope,
            engine.Compiler.Functions,
            new QueryBudget(engine.Options.Limits with { Timeout = Timeout.InfiniteTimeSpan }, CancellationToken.None));

    public IReadOnlyList<Diagnostic> ErrorsOfBelow(int index) => faults.GetValueOrDefault(index).Errors ?? [];

    public IReadOnlyList<Diagnostic> ErrorsOfAdded(int index) => ErrorsOfBelow(FirstAdded + index);

    private static string UniqueNameOf(MemberDefinition definition) =>
        $"{definition.Parent}.{MdxName.Quote(definition.Name)}";

    private CubeScope BuildScope()
    {
        IEnumerable<MemberDefinition> marked = definitions.Select((definition, index) =>
            faults.TryGetValue(index, out var fault)
                ? definition with { Fault = Problems.MemberIsInvalid(UniqueNameOf(definition), fault.Cause) }
                : definition);
        return new CubeScope(below.WithDefinitions([.. marked], below.SetDefinitions), engine.Options.Limits);
    }

    private void Place(MemberDirectory outer)
    {
        var placed = new MemberDirectory(outer);
        foreach ((int index, MemberFormula member) in Added.Index())
        {
            Hierarchy? hierarchy = NameRules.FindHierarchy(below.Schema, member.Dimension);
            if ((NameRules.Check("calculated member", member.Name)
                ?? Obstacle(placed, hierarchy, member)) is { } problem)
            {
                faults[FirstAdded + index] = ([new Diagnostic(problem, member.UniqueName)], problem.Message);
            }
            else
            {
                placed.Add(new CalculatedMember(member.Name, hierarchy!.Levels[0], hierarchy.NullMember));
            }
        }
    }

    private Problem? Obstacle(MemberDirectory placed, Hierarchy? hierarchy, MemberFormula member)
    {
        if (hierarchy is null)
        {
            string hint =
                Spelling.Hint(member.Dimension, below.Schema.Hierarchies.Select(known => known.Name), MdxName.Quote);
            return Problems.ObjectNotFound(MdxName.Quote(member.Dimension), below.Name, hint);
        }

        bool isTaken =
            NameRules.IsTaken(placed, hierarchy, member.Name) || placed.FaultOf(member.UniqueName) is not null;
        return isTaken ? Problems.NameTaken(member.Name, hierarchy.Dimension.Name) : null;
    }

    // One session binds each formula once, but keeps only so many errors, and a limit ends it. So this is repeated
    // until it finds nothing.
    private bool MarkFailures()
    {
        BindingSession session = NewSession(engine, Scope);
        Dictionary<MemberDefinition, Member> members = new(ReferenceEqualityComparer.Instance);
        foreach ((Member member, MemberDefinition definition) in Scope.Definitions)
        {
            members[definition] = member;
        }

        Dictionary<string, int> indexes = [];
        int known = faults.Count;
        foreach (int index in Enumerable.Range(firstChecked, definitions.Length - firstChecked)
            .Where(index => !faults.ContainsKey(index)))
        {
            indexes[Scope.Members.UniqueNameOf(members[definitions[index]])] = index;
            Try(
                index,
                () =>
                    ExpressionParser.Parse(
                        new SourceText(definitions[index].Formula), session.Budget.Limits, new DiagnosticBag()));
        }

        foreach (int index in indexes.Values.TakeWhile(_ => faults.Count == known))
        {
            Try(index, () => session.Reach(members[definitions[index]]));
        }

        MarkWithDependents(session, indexes);
        return faults.Count > known;
    }

    private void Try(int index, Action step)
    {
        try
        {
            step();
        }
        catch (Exception failure) when (failure is MdxException or InsufficientExecutionStackException)
        {
            IReadOnlyList<Diagnostic> errors =
                (failure as MdxException)?.Diagnostics ?? [new Diagnostic(Problems.TooComplex())];
            faults[index] = (errors, errors[0].Message);
        }
    }

    // Errors and references both know their text by its origin: the unique name of a member, or the name of a set.
    private void MarkWithDependents(BindingSession session, Dictionary<string, int> indexes)
    {
        ILookup<string, NameReference> uses = session.References.ToLookup(reference => reference.Target switch
        {
            Member { IsCalculated: true } member => session.Members.UniqueNameOf(member),
            SetSymbol set => MdxName.Quote(set.Name),
            _ => "",
        });
        HashSet<string> seen = [];
        Queue<(string Origin, string Cause)> failed = [];
        foreach (IGrouping<string, Diagnostic> errors in session.Diagnostics.Items
            .Where(item => item.Severity == DiagnosticSeverity.Error)
            .GroupBy(item => item.Origin!))
        {
            Mark(errors.Key, [.. errors], errors.First().Message);
        }

        while (failed.TryDequeue(out (string Origin, string Cause) next))
        {
            foreach (NameReference use in uses[next.Origin])
            {
                var error = new Diagnostic(
                    Problems.MemberIsInvalid(next.Origin, next.Cause),
                    use.Source,
                    use.Segments[0].Span.Through(use.Segments[^1].Span));
                Mark(use.Source.Origin!, [error], next.Cause);
            }
        }

        void Mark(string origin, IReadOnlyList<Diagnostic> errors, string cause)
        {
            if (seen.Add(origin))
            {
                failed.Enqueue((origin, cause));
                if (indexes.TryGetValue(origin, out int index))
                {
                    faults.TryAdd(index, (errors, cause));
                }
            }
        }
    }
}
