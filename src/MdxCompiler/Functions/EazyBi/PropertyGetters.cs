using System.Globalization;
using System.Text;
using MdxCompiler.Binding;
using MdxCompiler.Functions.Members;
using MdxCompiler.Ir;
using MdxCompiler.Lowering;
using MdxCompiler.Model;
using MdxCompiler.Runtime;
using MdxCompiler.Syntax;
using static MdxCompiler.Ir.Build;

namespace MdxCompiler.Functions.EazyBi;

/// <summary>
/// Reads member properties without failing: a property that the member lacks is empty. Names match in their own letter
/// case.
/// </summary>
[FunctionFamily("eazyBI properties")]
internal static class PropertyGetters
{
    private const string Untyped = "The value of a property, in its own type.";

    public static IEnumerable<FunctionDefinition> Definitions =>
    [
        .. Getters("Get", TypeKind.Value, null, Untyped, "Children"),
        .. Getters("GetProperty", TypeKind.Value, null, Untyped, "Children"),
        .. Getters(
            "GetString",
            TypeKind.Text,
            AsText,
            "The value of a property as text; a date has no time at midnight.",
            "Birth date"),
        .. Getters(
            "GetNumber",
            TypeKind.Number,
            AsNumber,
            "The value of a property if it is a number, or text that spells one.",
            "Children"),
        .. Getters(
            "GetDate",
            TypeKind.Date,
            AsDate,
            "The value of a property if it is a date. Text is not parsed.",
            "Birth date"),
        .. Getters(
            "GetBoolean",
            TypeKind.Logical,
            AsLogical,
            "Whether a property is true, or a number whose whole part is 1.",
            "Loyalty card"),
    ];

    [Function(
        "Key",
        "The member's key, in its own type.",
        "[Time].[2020].Key",
        Form = CallForm.Property,
        Empty = "Empty for All and the null member.")]
    public static CellValue Key(EvaluationContext context, Member member) =>
        CellValue.OfObject(context.Members.KeyOf(member));

    [Function("GetCaption", "The member's name for display.", "[Time].[2020].GetCaption", Form = CallForm.Property)]
    public static string GetCaption(EvaluationContext context, Member member) => context.Members.CaptionOf(member);

    [Function(
        "AllProperties",
        "The member's key and properties as text, a `name: value` line for each.",
        "[Products].[Food].[Snacks].FirstChild.AllProperties",
        Form = CallForm.Property, Empty = "Empty for All and the null member.")]
    public static string? AllProperties(EvaluationContext context, Member member)
    {
        if (member.IsNull || context.Members.IsAll(member))
        {
            return null;
        }

        const string NextLine = "\n\u00A0\u00A0";
        var text = new StringBuilder("KEY: ").Append(AsText(Key(context, member)));
        foreach (MemberProperty property in context.Members.LevelOf(member).Definition.Properties)
        {
            string value = AsText(property.ValueAt(member.Index)) ?? "";
            text.Append('\n').Append(property.Name).Append(": ");
            text.Append(value.AsSpan().ContainsAny('\n', '\r') ? NextLine + value.ReplaceLineEndings(NextLine) : value);
        }

        context.RequireTextLength(text.Length);
        return text.ToString();
    }

    [NeverFails]
    [ReadsColumn]
    public static CellValue Get(EvaluationContext context, Member member, string? name)
    {
        if (member.IsNull || name is null)
        {
            return default;
        }

        Level level = context.Members.LevelOf(member);
        return ColumnOf(level, name) is { } column ? column.ValueAt(member.Index)
            : member.IsCalculated || (MemberFacts.IsIntrinsic(name) && !name.Any(char.IsLower))
                ? MemberFacts.Find(context.Members, member, name) ?? default
            : Borrow(context, member, level, name);
    }

    [NeverFails]
    public static string? AsText(CellValue value) => value.Text ?? Values.Describe(value);

    [NeverFails]
    public static Number AsNumber(CellValue value) =>
        value.Number
        ?? (double.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
            ? number
            : Number.Empty);

    [NeverFails]
    public static Moment AsDate(CellValue value) => value.Date ?? Moment.Empty;

    [NeverFails]
    public static bool AsLogical(CellValue value) => value.Logical ?? value.Number is >= 1 and < 2;

    /// <summary>
    /// The property as a <see cref="CellValue"/>. Where the column is known this boxes a typed read, which its user
    /// unboxes for free.
    /// </summary>
    public static IrNode LowerGet(Lowerer ir, BoundExpression member, BoundExpression name)
    {
        if (KnownColumn(ir.Schema, member, name) is not { } column)
        {
            return Call(Get, ir.Lower(member), ir.Lower(name));
        }

        IrNode read = PropertyAccess.Read(column, ir.Lower(member));
        return KindOf(ir.Schema, member, column) == TypeKind.Integer
            ? Call(CellValue.OfInteger, read)
            : Coerce(read, typeof(CellValue));
    }

    private static IEnumerable<FunctionDefinition> Getters(
        string name, TypeKind result, Delegate? convert, string description, string property)
    {
        const string Customer = "[Customers].[Name].[Customer 078]";
        yield return Getter(new("member", TypeKind.Member), description, $"{Customer}.{name}('{property}')");
        yield return Getter(
            new("dimension", TypeKind.Dimension),
            $"`{name}` of the dimension's `CurrentHierarchyMember`.",
            $"Generate({{{Customer}}}, '' || [Customers].{name}('{property}'))");

        SpecialForm Getter(Parameter owner, string meaning, string example) => new(
            name, CallForm.Method, result, [owner, new("name", TypeKind.Text)], meaning, example)
        {
            EmptyBehaviour = $"{(result == TypeKind.Logical ? "False" : "Empty")} if the member has no such property.",
            Binding = Bind,
            Lowering = (call, ir) => LowerGet(ir, call[0], call[1]) is var value
                && (convert is null || Unboxed(value).Type == IrTypes.Of(call.Kind))
                ? Coerce(value, IrTypes.Of(call.Kind))
                : Call(convert, value),
        };
    }

    private static BoundCall Bind(BoundCall call, Binder binder)
    {
        BoundExpression member = call[0].Kind == TypeKind.Dimension
            ? ContextFunctions.BindActiveMember(binder, call[0])
            : call[0];
        PropertyNames.WarnIfUnknown(binder, member, call[1], mindsCase: true);
        bool takesColumnType = call.Kind == TypeKind.Value;
        return call with
        {
            Arguments = [member, call[1]],
            Type = takesColumnType && KnownColumn(binder.Schema, member, call[1]) is { } column
                ? KindOf(binder.Schema, member, column)
                : call.Type,
        };
    }

    // A column without a single value is a text column too, so text stays untyped and a misuse of it fails only its
    // cell.
    private static TypeKind KindOf(CubeSchema schema, BoundExpression member, MemberProperty column) =>
        column.Kind switch
        {
            CellValueKind.Number =>
                Enumerable.Range(0, schema.Hierarchies[member.Type.Hierarchies.Single!.Value].Table.Length)
                    .Select(column.ValueAt).FirstOrDefault(value => !value.IsEmpty).IsInteger
                        ? TypeKind.Integer
                        : TypeKind.Number,
            CellValueKind.Date => TypeKind.Date,
            _ => TypeKind.Value,
        };

    // The one column that the name can mean, for any member of the hierarchy.
    private static MemberProperty? KnownColumn(CubeSchema schema, BoundExpression member, BoundExpression name)
    {
        if (member.Type.Hierarchies.Single is not int ordinal || name is not BoundConstant { Value: string text })
        {
            return null;
        }

        Level[] sources = [.. schema.Hierarchies[ordinal].Levels.Where(level =>
            ColumnOf(level, text) is not null || LenderTo(level, text) is not null)];
        return sources is [var only] ? ColumnOf(only, text) : null;
    }

    private static MemberProperty? ColumnOf(Level level, string name)
    {
        foreach (MemberProperty property in level.Definition.Properties)
        {
            if (property.Name == name)
            {
                return property;
            }
        }

        return null;
    }

    // A level has the properties of the one that the model names, and of its namesakes in the dimension's other
    // hierarchies; their members match by key.
    private static Level? LenderTo(Level level, string name)
    {
        if (level.PropertySource is { } source && ColumnOf(source, name) is not null)
        {
            return source;
        }

        IReadOnlyList<Hierarchy> hierarchies = level.Hierarchy.Dimension.Hierarchies;
        for (int index = 0; index < hierarchies.Count; index++)
        {
            IReadOnlyList<Level> levels = hierarchies[index].Levels;
            for (int depth = 0; depth < levels.Count; depth++)
            {
                if (levels[depth] != level
                    && levels[depth].Name == level.Name
                    && ColumnOf(levels[depth], name) is not null)
                {
                    return levels[depth];
                }
            }
        }

        return null;
    }

    private static CellValue Borrow(EvaluationContext context, Member member, Level level, string name) =>
        LenderTo(level, name) is { } lender
            ? ColumnOf(lender, name)!.ValueAt(KeyLookups.GetMemberByKey(context, lender, Key(context, member)).Index)
            : default;
}
