using System.Runtime.CompilerServices;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>A calculated measure without a format takes that of the first formatted measure that it mentions.</summary>
internal sealed class FormatInheritance(BindingSession session)
{
    private const string WholeNumber = "#,##0";

    // By member or by named set.
    private readonly Dictionary<object, BoundExpression?> formats = [];

    public BoundExpression? FormatOf(FormulaSymbol formula) =>
        Once(formula.Member, () => formula.Properties.GetValueOrDefault(FormulaEntry.FormatString) ?? Implied(formula));

    private static bool IsDeclaredInteger(BoundExpression expression) => expression switch
    {
        BoundConversion conversion => IsDeclaredInteger(conversion.Operand),
        BoundCall { Function.Form: CallForm.Cast } cast => cast.Kind == TypeKind.Integer,
        BoundCall { Function.Form: CallForm.SearchedCase } choice => IsDeclaredInteger(choice[1]),
        BoundCall { Function.Form: CallForm.SimpleCase } choice => IsDeclaredInteger(choice[2]),
        _ => expression.Calls(FunctionTraits.DeclaredInteger),
    };

    // The entry stays null while the search is under way, which ends a cycle.
    private BoundExpression? Once(object owner, Func<BoundExpression?> find) =>
        formats.TryAdd(owner, null) ? formats[owner] = find() : formats[owner];

    // A date would print as a serial number in a measure's format.
    private BoundExpression? Implied(FormulaSymbol formula) =>
        IsDeclaredInteger(formula.Body!) ? Binder.Constant(formula.Syntax, WholeNumber)
        : formula.Member.IsMeasure && formula.Body!.Kind != TypeKind.Date ? FirstMentioned(formula.Body)
        : null;

    private BoundExpression? FirstMentioned(BoundExpression expression)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return expression switch
        {
            BoundConstant { Syntax: not NameSyntax } => null,
            BoundConstant { Value: Member { IsCalculated: true } member } => FormatOf(session.FormulaOf(member)),
            BoundConstant { Value: Member { IsMeasure: true } measure } =>
                Binder.Constant(expression.Syntax, session.Members.Schema.MeasureOf(measure).Format ?? ""),
            BoundNamedSet set => Once(set.Symbol, () => FirstMentioned(set.Symbol.Body!)),
            _ when expression.Calls(FunctionTraits.HidesFormats) => null,
            _ => expression.Children.Select(FirstMentioned).FirstOrDefault(found => found is not null),
        };
    }
}
