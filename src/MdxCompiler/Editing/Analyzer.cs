using MdxCompiler.Binding;
using MdxCompiler.Catalog;
using MdxCompiler.Diagnostics;
using MdxCompiler.Engine;
using MdxCompiler.Model;
using MdxCompiler.Syntax;

namespace MdxCompiler.Editing;

/// <summary>Parses and binds one text. Unlike the compiler, it goes on to bind a tree that has syntax errors.</summary>
internal sealed class Analyzer(EngineSnapshot snapshot, FunctionTable functions, QueryBudget budget)
{
    private const string Unnamed = "(formula)";

    private static readonly string NotFoundCode = Problems.ObjectNotFound("", "", "").Code;

    private readonly DiagnosticBag parsing = new();
    private bool isCubeGuessed;

    /// <param name="source">The text.</param>
    /// <param name="formula">Where the text belongs; null if it is a query.</param>
    public Analysis Analyze(SourceText source, FormulaContext? formula)
    {
        try
        {
            EditedScope? scope = formula is null ? BindQuery(source) : BindFormula(source, formula);
            IEnumerable<Diagnostic> binding = scope?.Binder.Session.Diagnostics.Items.Where(IsIndependent) ?? [];
            Diagnostic[] errors =
                [.. parsing.Items.Concat(binding).Where(found => found.Severity == DiagnosticSeverity.Error)];
            scope?.Binder.Session.Diagnostics.AddAll(parsing);
            return new Analysis(formula is null, snapshot.Cubes, functions, errors, scope);
        }
        catch (MdxException refusal)
        {
            return new Analysis(formula is null, snapshot.Cubes, functions, refusal.Diagnostics, null);
        }
    }

    private static IEnumerable<AliasSyntax> AliasesIn(IEnumerable<ExpressionSyntax> roots)
    {
        var pending = new Stack<ExpressionSyntax>(roots);
        while (pending.TryPop(out ExpressionSyntax? syntax))
        {
            syntax.Children.ToList().ForEach(pending.Push);
            if (syntax is AliasSyntax alias)
            {
                yield return alias;
            }
        }
    }

    // Holes in a broken tree upset its types, but a name that ends before the first of them is wrong in its own right.
    private bool IsIndependent(Diagnostic binding) => !parsing.HasErrors
        || (!isCubeGuessed
            && binding.Code == NotFoundCode
            && binding.Origin is null
            && parsing.Items.All(found =>
                found.Severity == DiagnosticSeverity.Warning || binding.Start + binding.Length <= found.Start));

    private EditedScope BindFormula(SourceText source, FormulaContext context)
    {
        ExpressionSyntax syntax = ExpressionParser.Parse(source, budget.Limits, parsing);
        var edited = new MemberFormula(string.IsNullOrEmpty(context.Name) ? Unnamed : context.Name, source.Text)
        {
            Dimension = string.IsNullOrEmpty(context.Dimension) ? MemberFormula.Measures : context.Dimension,
        };
        (CubeScope cube, Member member) = DraftCube.With(
            snapshot.GetCube(context.Cube),
            context.OtherMembers,
            edited,
            isVisible: edited.Name != Unnamed,
            budget.Limits);
        BoundQuery query = QueryBinder.Bind(BindIn, cube, functions, budget);
        return new EditedScope(query.Session.SavedBinder(source).WithAliases(AliasesIn([syntax])), query, member);

        BoundQuery BindIn(BindingSession attempt)
        {
            attempt.Declare(new FormulaSymbol(member, syntax, [], attempt.SavedBinder(source)));
            attempt.Reach(member);
            return new BoundQuery(attempt, [], null);
        }
    }

    private EditedScope? BindQuery(SourceText source)
    {
        QuerySyntax syntax = QueryParser.Parse(source, budget.Limits, parsing);
        if (FindCube(syntax, source) is not { } cube)
        {
            return null;
        }

        BoundQuery query =
            QueryBinder.Bind(attempt => QueryBinder.BindQuery(attempt, syntax, source), cube, functions, budget);
        BindingSession session = query.Session;
        Binder? binder = null;
        ImmutableDictionary<string, SetSymbol> sets = session.SavedSets;
        foreach (DefinitionSyntax set in syntax.Definitions.Where(definition => definition.IsSet))
        {
            sets = sets.SetItem(
                set.Name.Segments[^1].Text, new SetSymbol(set.Name.Segments[^1].Text, () => (set.Formula, binder!)));
        }

        IEnumerable<ExpressionSyntax> roots =
            syntax.Definitions.Select(definition => definition.Formula).Concat(syntax.Axes.Select(axis => axis.Set));
        binder = new Binder(session, source, session.Members, sets).WithAliases(AliasesIn(roots));
        return new EditedScope(binder, query);
    }

    // Until FROM is written, the first cube is the best guess for completion.
    private CubeScope? FindCube(QuerySyntax syntax, SourceText source)
    {
        CubeScope? named = snapshot.FindCube(syntax.Cube.Text);
        if (named is null && !parsing.HasErrors)
        {
            parsing.Report(snapshot.CubeNotFound(syntax.Cube.Text), source, syntax.Cube.Span);
        }

        isCubeGuessed = named is null;
        return named
            ?? (syntax.Cube.Text.Length == 0 && snapshot.Cubes is [var first, ..]
                ? snapshot.FindCube(first.Name)
                : null);
    }
}
