using MdxCompiler.Model;

namespace MdxCompiler.Building;

/// <summary>Gives a member property the narrowest type that its values allow.</summary>
internal static class PropertyBuilder
{
    /// <param name="property">The source column.</param>
    /// <param name="first">The index of the level's first member.</param>
    /// <param name="rows">The source row of each member of the level.</param>
    public static MemberProperty Build(PropertyColumn property, int first, int[] rows)
    {
        CellValue[] distinct = [.. property.Values.Values.Select(CellValue.OfObject)];
        CellValueKind[] kinds = [.. distinct.Where(value => !value.IsEmpty).Select(value => value.Kind).Distinct()];
        CellValueKind kind = kinds is [var only] ? only : CellValueKind.Text;
        return kind switch
        {
            CellValueKind.Number =>
                Typed(
                    value => value.Number ?? Number.Empty,
                    distinct.Skip(1).All(value => value.IsInteger) ? CellValue.OfInteger : CellValue.Of),
            CellValueKind.Date => Typed(value => value.Date ?? Moment.Empty, CellValue.Of),
            CellValueKind.Logical =>
                Typed(value => value.Logical, truth => truth is { } known ? CellValue.Of(known) : default),
            _ => Typed(value => value.IsEmpty ? null : value.ToString(), CellValue.Of),
        };

        MemberProperty<T> Typed<T>(Func<CellValue, T> unbox, Func<T, CellValue> box)
        {
            T[] values = [.. distinct.Select(unbox)];
            T[] byMember = [.. rows.Select(row => values[property.Values.Codes[row]])];
            return new(property.Name, kind, first, byMember, values[0], box) { LinkedLevel = property.LinkedLevel };
        }
    }
}
