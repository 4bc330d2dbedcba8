using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

internal sealed record BoundAxis(BoundExpression Set, bool NonEmpty);

/// <summary>A whole query, bound. Its calculated members are in the session.</summary>
internal sealed record BoundQuery(BindingSession Session, ImmutableArray<BoundAxis> Axes, BoundExpression? Slicer)
{
    /// <summary>
    /// For a single formula, which has no axes: the hierarchies of the coordinates that the host passes.
    /// </summary>
    public ImmutableArray<HierarchySet>? HostShape { get; init; }
}

/// <summary>Binds the clauses of a SELECT statement, and checks what spans them.</summary>
internal static class QueryBinder
{
    /// <summary>
    /// A query that starts with this comment navigates from <c>Aggregate</c> members as from their sets.
    /// </summary>
    public const string AggregatesAsSets = "-- aggregates=sets";

    /// <summary>
    /// Binds once on the assumption that a cell has its measure's type, and again if the query turns out to break it.
    /// </summary>
    public static BoundQuery Bind(
        Func<BindingSession, BoundQuery> bind, CubeScope cube, FunctionTable functions, QueryBudget budget)
    {
        BoundQuery query = bind(new BindingSession(cube, functions, budget));
        ImmutableArray<ImmutableArray<HierarchySet>> shapes = [.. query.Axes.Select(axis => axis.Set.Type.Shape)];
        query = query.Session.AxisReaders.Count > 0
            ? bind(new BindingSession(cube, functions, budget) { AxisShapes = shapes })
            : query;
        return query.Session.NeedsDynamicCells
            ? bind(new BindingSession(cube, functions, budget, cellsAreDynamic: true) { AxisShapes = shapes })
            : query;
    }

    public static BoundQuery BindQuery(BindingSession session, QuerySyntax query, SourceText source)
    {
        session.Members.AggregatesAreSets =
            source.Text.AsSpan().TrimStart().StartsWith(AggregatesAsSets, StringComparison.Ordinal);
        Binder binder = BindDefinitions(session, query, source).WithAliases(query.Axes.Select(axis => axis.Set));
        AxisSyntax[] ordered = [.. query.Axes.OrderBy(axis => axis.Ordinal)];
        foreach ((int index, AxisSyntax axis) in ordered.Index()
            .Where(entry => entry.Item.Ordinal != entry.Index)
            .Take(1))
        {
            session.Diagnostics.Report(
                axis.Ordinal < index ? Problems.DuplicateAxis(axis.Ordinal) : Problems.MissingAxis(index),
                source,
                axis.OrdinalSpan);
        }

        ImmutableArray<BoundAxis> axes =
            [.. ordered.Select(axis => new BoundAxis(BindSet(binder, axis.Set), axis.NonEmpty))];
        BoundExpression? slicer = query.Slicer is null ? null : BindSet(binder, query.Slicer);
        HierarchySet used = HierarchySet.None;
        foreach (BoundExpression set in axes.Select(axis => axis.Set).Append(slicer).OfType<BoundExpression>())
        {
            HierarchySet certain = HierarchySet.Union(set.Type.Shape.Where(position => position.Single is not null));
            foreach (int ordinal in (certain & used).Ordinals().Take(1))
            {
                binder.Error(Problems.HierarchyOnTwoAxes(binder.Schema.Hierarchies[ordinal].UniqueName), set.Syntax);
            }

            used |= certain;
        }

        PropertyClauses.Check(query, binder);
        session.ProvisionalAxes = ProvisionalAxes.Of(session, axes, binder);
        session.SlicerHierarchies =
            HierarchySet.Union(slicer?.Type.Shape.Where(position => position.Single is not null) ?? []);
        HierarchySet mentioned =
            HierarchySet.Union(axes.Select(axis => axis.Set.Type.Hierarchies)) | (slicer?.Type.Hierarchies ?? default);
        foreach (Member member in session.Cube.CalculatedDefaults.Where(member =>
            !mentioned.Contains(member.Hierarchy)))
        {
            slicer = WithDefault(binder, slicer, Binder.Constant(new NameSyntax([query.Cube]), member));
        }

        return new BoundQuery(session, axes, slicer);
    }

    /// <summary>Binds a formula as a calculated measure, to be evaluated at members of the given hierarchies.</summary>
    public static BoundQuery BindFormula(
        BindingSession session, ExpressionSyntax formula, SourceText source, IReadOnlyList<Hierarchy> hierarchies)
    {
        Hierarchy measures = session.Members.Schema.Measures;
        Member member = session.Members.Add(new CalculatedMember("(formula)", measures.Levels[0], measures.NullMember));
        Binder binder = session.SavedBinder(source);
        session.Declare(new FormulaSymbol(member, formula, [], binder));
        session.Reach(member);
        session.ReachAllIn(HierarchySet.Of(hierarchies));
        return new BoundQuery(session, [], binder.Convert(Binder.Constant(formula, member), TypeKind.Set))
        {
            HostShape = [.. hierarchies.Select(hierarchy => HierarchySet.Of(hierarchy.Ordinal))],
        };
    }

    // The runtime's default members are stored ones, so a calculated default becomes part of the slicer.
    private static BoundExpression WithDefault(Binder binder, BoundExpression? slicer, BoundConstant member)
    {
        binder.Session.Reach((Member)member.Value!);
        BoundExpression? others = slicer is BoundConversion { Operand.Kind: TypeKind.Tuple } single
            ? single.Operand
            : slicer;
        return binder.Convert(
            others is null ? member : binder.Call(member.Syntax, "()", CallForm.Parentheses, others, member),
            TypeKind.Set);
    }

    private static BoundExpression BindSet(Binder binder, ExpressionSyntax syntax)
    {
        BoundExpression set = binder.Convert(binder.Bind(syntax, prefersSet: true), TypeKind.Set);
        binder.Session.Texts.Add(new BoundText(set, syntax.Span, binder.Source));
        return set;
    }

    private static Binder BindDefinitions(BindingSession session, QuerySyntax query, SourceText source)
    {
        ImmutableArray<DefinitionSyntax> definitions = query.Definitions;
        Binder? binder = null;
        Dictionary<string, SetSymbol> sets = new(StringComparer.OrdinalIgnoreCase);
        foreach (DefinitionSyntax definition in definitions.Where(definition => definition.IsSet))
        {
            string name = definition.Name.Segments[^1].Text;
            if (!sets.TryAdd(name, new SetSymbol(name, () => (definition.Formula, binder!))))
            {
                session.Diagnostics.Report(
                    Problems.DefinitionIgnored(MdxName.Quote(name)), source, definition.Name.Span);
            }
        }

        binder = new Binder(session, source, session.Members, session.SavedSets.SetItems(sets));
        List<FormulaSymbol> formulas = [];
        foreach (DefinitionSyntax definition in definitions.Where(definition => !definition.IsSet))
        {
            ImmutableArray<(string, ExpressionSyntax, SourceText)> properties =
                [.. definition.Properties.Select(property => (property.Name.Text, property.Value, source))];
            CalculatedMember? member = MemberDeclaration.Place(
                session.Members, definition.Name, source, properties, session.Diagnostics, allowsDuplicate: true);
            if (member is not null && session.Members.Defines(member))
            {
                session.Diagnostics.Report(
                    Problems.DefinitionIgnored(definition.Name.ToString()), source, definition.Name.Span);
            }
            else if (member is not null)
            {
                formulas.Add(
                    session.Declare(
                        new FormulaSymbol(session.Members.Add(member), definition.Formula, properties, binder)));
            }
        }

        foreach (ExpressionSyntax expression in query.Expressions)
        {
            session.Parameters.Collect(expression, binder);
        }

        sets.Values.ToList().ForEach(set => session.Bind(set));
        formulas.ForEach(session.Bind);
        return binder;
    }
}
