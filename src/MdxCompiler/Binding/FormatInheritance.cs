using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>A calculated measure without a format takes that of the first formatted measure that it mentions.</summary>
internal sealed class FormatInheritance(BindingSession session)
{
    private readonly Dictionary<Member, BoundExpression?> formats = [];

    public BoundExpression? FormatOf(FormulaSymbol formula)
    {
        // The entry stays null while the search is under way, which ends a cycle.
        if (formats.TryAdd(formula.Member, null))
        {
            formats[formula.Member] = formula.Properties.GetValueOrDefault(FormulaEntry.FormatString) ?? Implied(formula);
        }

        return formats[formula.Member];
    }

    // A date would print as a serial number in a measure's format.
    private BoundExpression? Implied(FormulaSymbol formula) => formula.Body switch
    {
        BoundCall { Kind: TypeKind.Integer, Function.Form: CallForm.Cast } whole => Binder.Constant(whole.Syntax, "#,##0"),
        { Kind: not TypeKind.Date } body when formula.Member.IsMeasure => FirstMentioned(body),
        _ => null,
    };

    private BoundExpression? FirstMentioned(BoundExpression expression) => expression switch
    {
        BoundConstant { Syntax: not NameSyntax } => null,
        BoundConstant { Value: Member { IsCalculated: true } member } => FormatOf(session.FormulaOf(member)),
        BoundConstant { Value: Member { IsMeasure: true } measure } => Binder.Constant(expression.Syntax, session.Members.Schema.MeasureOf(measure).Format ?? ""),
        _ => expression.Children.Select(FirstMentioned).FirstOrDefault(found => found is not null),
    };
}
