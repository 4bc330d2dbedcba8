using System.Collections.Frozen;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>A calculated measure without a format takes that of the first formatted measure that it mentions.</summary>
internal sealed class FormatInheritance(BindingSession session)
{
    private const string WholeNumber = "#,##0";

    // Mondrian declares only these as integers; Count, Len and others give whole numbers too, but inherit.
    private static readonly FrozenSet<string> IntegerFunctions = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "Int", "Fix", "Sgn", "CInt", "CByte", "Asc", "AscB", "AscW", "InStr", "InStrRev", "StrComp",
        "Year", "Month", "Day", "Hour", "Minute", "Second", "Weekday", "DatePart", "Rank", "CurrentOrdinal");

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
        BoundCall { Function.Name: "Cache" } cached => IsDeclaredInteger(cached[0]),
        _ => expression is BoundCall call && IntegerFunctions.Contains(call.Function.Name),
    };

    // The entry stays null while the search is under way, which ends a cycle.
    private BoundExpression? Once(object owner, Func<BoundExpression?> find) => formats.TryAdd(owner, null) ? formats[owner] = find() : formats[owner];

    // A date would print as a serial number in a measure's format.
    private BoundExpression? Implied(FormulaSymbol formula) =>
        IsDeclaredInteger(formula.Body!) ? Binder.Constant(formula.Syntax, WholeNumber)
        : formula.Member.IsMeasure && formula.Body!.Kind != TypeKind.Date ? FirstMentioned(formula.Body)
        : null;

    private BoundExpression? FirstMentioned(BoundExpression expression) => expression switch
    {
        BoundConstant { Syntax: not NameSyntax } or BoundCall { Function.Name: "Parameter" } => null,
        BoundConstant { Value: Member { IsCalculated: true } member } => FormatOf(session.FormulaOf(member)),
        BoundConstant { Value: Member { IsMeasure: true } measure } =>
            Binder.Constant(expression.Syntax, session.Members.Schema.MeasureOf(measure).Format ?? ""),
        BoundNamedSet set => Once(set.Symbol, () => FirstMentioned(set.Symbol.Body!)),
        _ => expression.Children.Select(FirstMentioned).FirstOrDefault(found => found is not null),
    };
}
