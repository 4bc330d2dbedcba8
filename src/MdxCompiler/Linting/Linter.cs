using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Linting;

/// <summary>
/// Finds what is legal in a bound query but seldom what its author meant, in its own text and in the saved members and
/// sets that it can come upon. What concerns the arguments of just one function is found when that is bound.
/// </summary>
internal static class Linter
{
    /// <summary>The warnings of a query without errors, in order of position; first those in its own text.</summary>
    public static Diagnostic[] Check(BoundQuery query)
    {
        BindingSession session = query.Session;
        foreach (BoundText text in session.Texts)
        {
            session.Budget.Check();
            CheckText(session, text);
        }

        EmptyRows.Check(query);
        return session.Diagnostics.Items.Count == 0
            ? []
            : [.. session.Diagnostics.Items.OrderBy(found => found.Origin, StringComparer.Ordinal)
                .ThenBy(found => found.Start)];
    }

    private static void CheckText(BindingSession session, BoundText text)
    {
        List<BoundExpression> expressions = text.Expressions();
        foreach (BoundExpression expression in expressions)
        {
            Report(expression switch
            {
                BoundCall call => Comparisons.Check(call) ?? IgnoredArguments.Check(call),
                BoundConversion conversion => PropertyTypes.Check(conversion),
                _ => null,
            });
        }

        if (text.Formula is not { } formula || !ReferenceEquals(formula.Body, text.Root))
        {
            return;
        }

        if (formula.MayRecurse)
        {
            Report(new SelfReference(session, formula).Check());
        }

        if (!formula.Member.IsMeasure)
        {
            MixedDimensions.Check(formula, expressions).ForEach(finding => Report(finding));
        }

        void Report(Finding? finding)
        {
            if (finding is not null)
            {
                session.Diagnostics.Report(finding.Problem, text.Source, finding.Span);
            }
        }
    }
}

/// <summary>A warning, and the part of a text that it is about.</summary>
internal sealed record Finding(Problem Problem, TextSpan Span);
