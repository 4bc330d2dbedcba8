using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Linting;

/// <summary>
/// Finds a property that is used as a type which its column does not have. That is no error, as a guard may keep it
/// from being reached; but every cell that reaches it with a value fails.
/// </summary>
internal static class PropertyTypes
{
    public static Finding? Check(BoundConversion conversion)
    {
        BoundExpression property = conversion.Operand;
        bool fits = conversion.Kind == TypeKind.Value
            || (property.Type.IsNumeric && conversion.Kind is not (TypeKind.Text or TypeKind.Date));
        if (fits || !property.IsNarrowed)
        {
            return null;
        }

        string advice = (property.Kind, conversion.Kind) switch
        {
            (TypeKind.Date, TypeKind.Text) =>
                "Compare it with DateParse(text), or turn it into text with Format(date, format).",
            (TypeKind.Date, _) => "Calculate with dates by DateDiffDays(from, to) and DateAddDays(date, days).",
            (_, TypeKind.Text) => "Test for a missing one with IsEmpty, or read it as text with GetString.",
            _ => "Read a property that holds a date.",
        };
        return new Finding(
            Problems.PropertyOfOtherType(property.Type.ToString(), conversion.Type.ToString(), advice),
            property.Syntax.Span);
    }
}
