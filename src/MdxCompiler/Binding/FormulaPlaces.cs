using MdxCompiler.Diagnostics;
using MdxCompiler.Model;

namespace MdxCompiler.Binding;

/// <summary>Where each expression of a compilation is written. This is made only once something has failed.</summary>
internal sealed class FormulaPlaces
{
    private readonly Dictionary<BoundExpression, FormulaPlace> expressions = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Member, FormulaPlace> formulas = [];

    public FormulaPlaces(BindingSession session)
    {
        foreach (BoundText text in session.Texts)
        {
            session.Budget.Check();
            string? owner = text switch
            {
                { Formula: { } formula } => session.Members.UniqueNameOf(formula.Member),
                { Set: { } set } => MdxName.Quote(set.Name),
                _ => null,
            };
            foreach (BoundExpression expression in text.Expressions())
            {
                expressions.TryAdd(expression, new FormulaPlace(text.Source, expression.Syntax.Span, owner));
            }

            if (text.Formula is not null)
            {
                formulas.TryAdd(text.Formula.Member, new FormulaPlace(text.Source, text.Span, owner));
            }
        }
    }

    /// <summary>The whole formula of each calculated member.</summary>
    public IReadOnlyDictionary<Member, FormulaPlace> Formulas => formulas;

    public FormulaPlace? Of(BoundExpression expression) => expressions.GetValueOrDefault(expression);
}
