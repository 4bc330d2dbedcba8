using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Editing;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Reports;

/// <summary>
/// Checks a report against a cube. Every text is parsed and bound on its own, before any of it goes into a query.
/// </summary>
internal sealed class ReportBinder
{
    private readonly BindingSession session;

    private ReportBinder(BindingSession session) => this.session = session;

    /// <param name="engine">The source of functions and limits.</param>
    /// <param name="members">
    /// The report's own members over its cube. An invalid one matters only if the report uses it.
    /// </param>
    /// <param name="report">The report.</param>
    /// <exception cref="MdxException">The report is invalid.</exception>
    public static BoundReport Bind(MdxEngine engine, MemberLayer members, ReportDefinition report) =>
        DeepStack.Run(() =>
        {
            var binder = new ReportBinder(MemberLayer.NewSession(engine, members.Scope));
            var bound = new BoundReport(
                report, members.Scope, [.. members.Added.Where((_, index) => members.ErrorsOfAdded(index).Count == 0)])
            {
                Columns = binder.BindAll(report.Columns, "columns"),
                Rows = binder.BindAll(report.Rows, "rows"),
                Pages = binder.BindAll(report.Pages, "pages"),
                SeenByFormulas = binder.SeenByFormulas(),
                UsesCalculatedMembers = binder.session.Reached.Any(formula => !formula.Member.IsMeasure),
            };
            CheckLayout(bound);
            return bound;
        });

    private static MdxException Invalid(string reason) => new(Problems.InvalidReport(reason));

    private static void CheckLayout(BoundReport report)
    {
        if (report.Selections.GroupBy(selection => selection.Hierarchy)
            .FirstOrDefault(group => group.Count() > 1 && !IsNarrowed([.. group])) is { } repeated)
        {
            throw Invalid(
                $"Hierarchy '{repeated.Key}' is in the report twice. It can be on one axis and in one page filter, "
                + "unless it is Measures or splits a measure.");
        }

        if (report.Pages.Any(page => page.IsMeasures && page.Named.Length > 1))
        {
            throw Invalid(PageFilters.SeveralMeasures);
        }

        IEnumerable<BoundSelection> besideMeasures =
            new[] { report.Columns, report.Rows }.Where(axis => axis.Any(selection => selection.IsMeasures))
                .SelectMany(axis => axis);
        if (report.Selections.Any(selection =>
            selection.Splits is { } measure
            && (!measure.IsMeasure || selection.IsMeasures || !besideMeasures.Contains(selection))))
        {
            throw Invalid("A selection can split only a measure, and must be on the same axis as the measures.");
        }

        bool IsNarrowed(BoundSelection[] alike) =>
            alike is [{ IsMeasures: false, Splits: null } shown, var page]
            && report.Axes.Contains(shown)
            && report.Pages.Contains(page);
    }

    private static HierarchySet HierarchiesIn(BoundExpression root)
    {
        HierarchySet found = HierarchySet.None;
        for (Stack<BoundExpression> pending = new([root]); pending.TryPop(out BoundExpression? expression);)
        {
            found |= expression.Type.Hierarchies;
            foreach (BoundExpression child in expression.Children)
            {
                pending.Push(child);
            }
        }

        return found;
    }

    private HierarchySet SeenByFormulas()
    {
        foreach (Member member in session.Cube.CalculatedDefaults)
        {
            session.Reach(member);
        }

        return HierarchySet.Union(session.Reached.SelectMany(
            formula => formula.Properties.Values.Append(formula.Body).OfType<BoundExpression>(),
            (formula, part) =>
                session.WholeDimensions(HierarchiesIn(part)) - HierarchySet.Of(formula.Member.Hierarchy)));
    }

    private ImmutableArray<BoundSelection> BindAll(IReadOnlyList<ReportSelection> selections, string place) =>
        [.. selections.Where(selection => selection.Members.Count > 0).Select(selection => Bind(selection, place))];

    private BoundSelection Bind(ReportSelection selection, string place)
    {
        (BoundExpression Bound, string Text)[] items =
            [.. selection.Members.Select(text => BindSet(new SourceText(text, place)))];
        ImmutableArray<HierarchySet>[] shapes =
            [.. items.Select(item => session.Conversions.Convert(item.Bound, TypeKind.Set).Type.Shape)];
        if (shapes.Any(shape => shape.Length != 1)
            || HierarchySet.Union(shapes.Select(shape => shape[0])).Single is not int ordinal)
        {
            throw Invalid(
                $"Each selection on the {place} must hold members of just one hierarchy; "
                + $"the one that starts with {items[0].Text} does not.");
        }

        Hierarchy hierarchy = session.Members.Schema.Hierarchies[ordinal];
        IEnumerable<string> whole = selection.Splits is null ? [] : [$"{hierarchy.UniqueName}.DefaultMember"];
        return new BoundSelection(selection, hierarchy, [.. whole, .. items.Select(item => item.Text)])
        {
            Named = [.. items.Select(item => (item.Bound as BoundConstant)?.Value).OfType<Member>()],
            IsConstant = items.All(item => item.Bound is BoundConstant),
            Expanded = [.. selection.Expanded.SelectMany(entry => Expansion(entry, hierarchy))],
            Splits = selection.Splits is null
                ? null
                : (BindSet(new SourceText(selection.Splits, place)).Bound as BoundConstant)?.Value as Member?
                ?? throw Invalid($"'{selection.Splits}' is not the name of a measure."),
        };
    }

    private (BoundExpression Bound, string Text) BindSet(SourceText source)
    {
        ExpressionSyntax syntax = ExpressionParser.Parse(source, session.Budget.Limits, session.Diagnostics);
        session.Diagnostics.ThrowIfErrors();
        Binder binder = session.SavedBinder(source);
        session.Parameters.Collect(syntax, binder);
        BoundExpression bound = binder.Bind(syntax, prefersSet: true);
        binder.Convert(bound, TypeKind.Set);
        session.Diagnostics.ThrowIfErrors();
        return (
            bound,
            bound is BoundConstant { Value: Level level }
                ? $"{level.UniqueName}.Members"
                : SyntaxPrinter.Print(syntax));
    }

    private IEnumerable<(Member, string, string)> Expansion(string entry, Hierarchy hierarchy)
    {
        var diagnostics = new DiagnosticBag();
        return ExpressionParser.Parse(new SourceText(entry), session.Budget.Limits, diagnostics) is NameSyntax name
            && !diagnostics.HasErrors
            && new NameResolver(session.Cube.Members).Resolve(name.Segments.AsSpan()) is Member member
            && member.Hierarchy == hierarchy.Ordinal
            ? [(member, entry, SyntaxPrinter.Print(name))]
            : [];
    }
}
