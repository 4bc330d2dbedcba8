using System.Collections;
using System.Globalization;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.Members;

/// <summary>
/// Reads a parameter from <see cref="QueryOptions.Parameters"/>. A wrong value is the caller's
/// mistake, so it fails the query and not just a cell.
/// </summary>
internal sealed record QueryParameter(string Name, HierarchySet Hierarchies, Level? Level)
{
    public static bool IsGiven(EvaluationContext context, QueryParameter parameter) =>
        parameter.TryFind(context, out _);

    public static Member SlicerMember(EvaluationContext context, int hierarchy) => context.SlicerContext[hierarchy];

    public static Number NumberOf(EvaluationContext context, QueryParameter parameter) =>
        CellValue.OfObject(parameter.ValueIn(context)) switch
        {
            { IsEmpty: true } => Number.Empty,
            { Number: double number } => number,
            { Text: { } text }
                when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) =>
                    number,
            var other => throw parameter.Refuse("a number", other),
        };

    public static string? TextOf(EvaluationContext context, QueryParameter parameter) =>
        parameter.ValueIn(context) switch
        {
            null or DBNull or CellValue { IsEmpty: true } => null,
            string text => text,
            CellValue { Text: { } text } => text,
            var other => throw parameter.Refuse("a text", other),
        };

    public static Member MemberOf(EvaluationContext context, QueryParameter parameter) =>
        parameter.ValueIn(context) is { } value
            ? parameter.Read(context, value, isSet: false).MemberAt(0)
            : new Member(parameter.Hierarchies.Ordinals().First(), 0);

    public static TupleSet SetOf(EvaluationContext context, QueryParameter parameter)
    {
        object? value = parameter.ValueIn(context);
        if (value is string or not IEnumerable)
        {
            return value is null ? TupleSet.Empty : parameter.Read(context, value, isSet: true);
        }

        var set = new SetBuilder(context);
        foreach (object? item in (IEnumerable)value)
        {
            set.AddAll(parameter.Read(context, item, isSet: false));
        }

        return set.ToSet();
    }

    private object? ValueIn(EvaluationContext context) => TryFind(context, out object? value) ? value : null;

    private bool TryFind(EvaluationContext context, out object? value)
    {
        IReadOnlyDictionary<string, object?> given = context.Settings.Query.Parameters;
        if (given.TryGetValue(Name, out value) || given.Count == 0)
        {
            return given.Count > 0;
        }

        (string? key, value) = given.FirstOrDefault(pair => pair.Key.Equals(Name, StringComparison.OrdinalIgnoreCase));
        return key is not null;
    }

    // A member from an earlier result goes by its name, since the cube may have been refreshed since.
    private TupleSet Read(EvaluationContext context, object? value, bool isSet)
    {
        string expected =
            $"{(isSet ? "members" : "a member")} of "
            + $"{Level?.UniqueName ?? context.Schema.Hierarchies[Hierarchies.Ordinals().First()].UniqueName}";
        NameText text = NameText.Of(
            context, value is CubeMember given ? given.UniqueName : value as string ?? throw Refuse(expected, value));
        try
        {
            TupleSet members = isSet
                ? text.ReadSet(context, [Hierarchies])
                : new TupleSet([text.ReadMember(Hierarchies)]);
            bool isOnLevel = Level is null
                || Array.TrueForAll(members.Members.ToArray(), member => context.Members.LevelOf(member) == Level);
            return isOnLevel ? members : throw Refuse(expected, value);
        }
        catch (EvaluationException failure)
        {
            throw Refuse(expected, value, $" {failure.Diagnostics[0].Message}");
        }
    }

    private MdxException Refuse(string expected, object? value, string detail = "") =>
        new(
            Problems.WrongParameterValue(
                Name, expected, Convert.ToString(value, CultureInfo.InvariantCulture) ?? "", detail));
}
