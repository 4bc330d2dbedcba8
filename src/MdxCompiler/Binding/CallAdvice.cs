using MdxCompiler.Diagnostics;
using MdxCompiler.Syntax;

namespace MdxCompiler.Binding;

/// <summary>
/// Says what to write where a mistake in binding looks like a habit from SQL or a spreadsheet. It only words
/// messages, and so it alone may go by the names of functions.
/// </summary>
internal static class CallAdvice
{
    private const string JoinConditions = "|| joins texts. Join conditions with OR.";

    /// <summary>What to write in the place of another language's function; null if there is no such function.</summary>
    public static string? ForUnknownFunction(string name) => name.ToUpperInvariant() switch
    {
        "IF" => "IIf(condition, a, b)",
        "IFS" or "SWITCH" or "DECODE" or "CHOOSE" => "CASE WHEN condition THEN a WHEN ... ELSE b END",
        "IFERROR" or "IFNA" => "CoalesceEmpty(CatchException(value), fallback)",
        "COALESCE" or "IFNULL" or "NVL" or "NZ" => "CoalesceEmpty(value, fallback)",
        "ISNULL" => "IsEmpty(value) to test, or CoalesceEmpty(value, fallback) for a default",
        "ISBLANK" => "IsEmpty(value)",
        "BLANK" => "NULL",
        "NULLIF" => "IIf(a = b, NULL, a), or NonZero(a)",
        "DIVIDE" => "CASE WHEN b <> 0 THEN a / b END",
        "GREATEST" or "LEAST" => "IIf(a > b, a, b), or Max(set, value) over a set",
        "AVERAGE" or "MEAN" => "Avg(set, value)",
        "SUMIF" or "SUMIFS" or "SUMX" => "Sum(Filter(set, condition), value)",
        "COUNTIF" or "COUNTIFS" or "COUNTA" or "COUNTROWS" => "Count(Filter(set, condition))",
        "AVERAGEIF" or "AVERAGEIFS" => "Avg(Filter(set, condition), value)",
        "CALCULATE" => "a tuple, such as ([Measures].[Sales], [Time].[2020])",
        "CONCAT" or "CONCATENATE" => "a || b",
        "TEXTJOIN" or "STRING_AGG" or "GROUP_CONCAT" => "Generate(set, text, ', ')",
        "SUBSTR" or "SUBSTRING" => "Mid(text, start, length)",
        "LENGTH" => "Len(text)",
        "UPPER" => "UCase(text)",
        "LOWER" => "LCase(text)",
        "FIND" or "SEARCH" or "CHARINDEX" => "InStr(text, part)",
        "SUBSTITUTE" => "Replace(text, find, replacement)",
        "TEXT" or "TO_CHAR" => "Format(value, format)",
        "TO_NUMBER" => "CDbl(text)",
        "TO_DATE" or "DATEVALUE" => "DateParse(text)",
        "TODAY" or "CURDATE" or "CURRENT_DATE" => "Date()",
        "GETDATE" or "SYSDATE" or "CURRENT_TIMESTAMP" => "Now()",
        "DATEDIF" or "DAYS" => "DateDiffDays(from, to)",
        "NETWORKDAYS" => "DateDiffWorkdays(from, to)",
        "WORKDAY" => "DateAddWorkdays(date, days)",
        "FLOOR" or "ROUNDDOWN" => "Int(number)",
        "CEIL" or "CEILING" or "ROUNDUP" => "-Int(-number)",
        "TRUNC" => "Fix(number)",
        "SQRT" => "Sqr(number)",
        "POW" => "Power(number, power)",
        "LN" => "Log(number)",
        _ => null,
    };

    /// <summary>A sentence to append to the message about these arguments, or nothing.</summary>
    public static string ForArguments(
        string name, CallForm form, FunctionDefinition[] overloads, IReadOnlyList<BoundExpression> arguments)
    {
        string? advice = form switch
        {
            CallForm.Postfix when name == "IS NULL" => "IS NULL tests a member. To test a value write IsEmpty(value).",
            CallForm.Infix => ForOperands(name, arguments[0], arguments[1]),
            _ => overloads.Select(overload => ForParameters(overload, arguments)).OfType<string>().FirstOrDefault(),
        };
        return advice is null ? "" : $" {advice}";
    }

    /// <summary>The problem with <c>x IN ('a', 'b')</c>; null for any other call.</summary>
    public static Problem? ForListOfValues(CallSyntax call) =>
        call is { Name: "IN", Arguments: [_, CallSyntax { Form: CallForm.Parentheses or CallForm.Braces } list] }
        && list.Arguments.Any(item => item is LiteralSyntax { Value: not null })
            ? Problems.ListOfValues()
            : null;

    /// <summary>A sentence to append to the message that an expression is of the wrong type, or nothing.</summary>
    public static string ForConversion(BoundExpression operand, TypeKind to) => (operand.Kind, to) switch
    {
        (TypeKind.Logical, TypeKind.Set) =>
            " An axis or WHERE takes members, as in WHERE ([Time].[2020], [Channel].[Store]). "
            + "A condition goes in Filter(set, condition).",
        (TypeKind.Text, TypeKind.Member or TypeKind.Set) => " Names go in square brackets, not in quotes.",
        (_, TypeKind.Logical) when operand.Calls(FunctionTraits.JoinsTexts) => $" {JoinConditions}",
        _ => "",
    };

    /// <summary>A sentence to append to the message that a lone word names nothing, or nothing.</summary>
    public static string ForWord(NameSyntax name, SourceText source, FunctionTable functions) => name.Word switch
    {
        null => "",
        _ when source.Text.AsSpan(0, name.Span.Start).EndsWith('\'') =>
            " Single quotes after AS hold a formula. Put a text in double quotes.",
        var word when functions.Overloads(word, CallForm.Function) is [var function, ..] =>
            $" The function is written {function.Signature}.",
        var word when ForUnknownFunction(word) is "Date()" or "Now()" => $" Write {ForUnknownFunction(word)}.",
        _ => "",
    };

    private static string? ForOperands(string symbol, BoundExpression left, BoundExpression right)
    {
        bool compares = symbol is "=" or "<>" or "<" or "<=" or ">" or ">=";
        return symbol switch
        {
            "-" when left.Kind == TypeKind.Date && right.Kind is TypeKind.Date or TypeKind.Text =>
                "For the days between two dates write DateDiffDays(from, to).",
            "+" or "-" when Either(TypeKind.Date) =>
                "To move a date write DateAddDays(date, days); for the days between two, DateDiffDays(from, to).",
            "+" when Either(TypeKind.Text) => "Join a text and a number with ||.",
            "-" or "*" or "/" when Either(TypeKind.Text) => "Turn a text into a number with CDbl(text).",
            "IS" => "IS compares members. Compare values with =, and test for empty with IsEmpty(value).",
            "IN" when left.Type.IsScalar => Problems.ListOfValues().Message,
            _ when !compares => null,
            _ when Either(TypeKind.Date) =>
                "A date compares only with a date: write DateParse('2021-03-17'), or DateCompare(date, text) > 0.",
            _ when Either(TypeKind.Logical) => "Join conditions with AND or OR, as in 1 < x AND x < 5. || joins texts.",
            _ when Either(TypeKind.Level) =>
                "Name the member, as in [Time].[2020], or test [Time].CurrentMember.Name in a Filter.",
            _ when Either(TypeKind.Text) && (left.Type.IsNumeric || right.Type.IsNumeric) =>
                "Put both sides in quotes or neither, or turn the text into a number with CDbl(text).",
            _ => null,
        };

        bool Either(TypeKind kind) => left.Kind == kind || right.Kind == kind;
    }

    private static string? ForParameters(FunctionDefinition overload, IReadOnlyList<BoundExpression> arguments) =>
        arguments.Select((argument, index) => (overload.ParameterAt(index)?.Kind, argument) switch
        {
            (TypeKind.Set, { Type.IsNumeric: true } or { Kind: TypeKind.Date or TypeKind.Value })
                when index == 0 && overload.Form == CallForm.Function =>
                "It goes over a set of members, not over values. A measure is added up already; "
                + "for the larger of two values write IIf(a > b, a, b).",
            (null, { Kind: TypeKind.Member }) when overload.Parameters is [{ Kind: TypeKind.Set }, ..] =>
                "A list of members is a set, in braces: {a, b, c}.",
            (TypeKind.Date, { Kind: TypeKind.Text }) => "Turn a text into a date with DateParse(text).",
            (TypeKind.Logical, _) when argument.Calls(FunctionTraits.JoinsTexts) => JoinConditions,
            _ => null,
        }).OfType<string>().FirstOrDefault();
}
