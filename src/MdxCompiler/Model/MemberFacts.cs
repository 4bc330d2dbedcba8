using System.Collections.Frozen;

namespace MdxCompiler.Model;

/// <summary>
/// A member's properties by name: its level's own, those of its definition, and the intrinsic ones that every member
/// has.
/// </summary>
internal static class MemberFacts
{
    private static readonly FrozenDictionary<string, Reader> Intrinsic = new Dictionary<string, Reader>
    {
        ["CATALOG_NAME"] = Nothing,
        ["SCHEMA_NAME"] = (members, member) =>
            CellValue.Of(members.HierarchyOf(member).Dimension.SchemaName ?? members.Schema.Dimensions[^1].SchemaName),
        ["CUBE_NAME"] = Nothing,
        ["DIMENSION_UNIQUE_NAME"] = (members, member) => CellValue.Of(members.HierarchyOf(member).Dimension.UniqueName),
        ["HIERARCHY_UNIQUE_NAME"] = (members, member) => CellValue.Of(members.HierarchyOf(member).UniqueName),
        ["LEVEL_UNIQUE_NAME"] = (members, member) => CellValue.Of(members.LevelOf(member).UniqueName),
        ["LEVEL_NUMBER"] = (members, member) => CellValue.OfInteger(members.LevelOf(member).Depth),
        ["MEMBER_ORDINAL"] = (members, member) =>
            CellValue.OfInteger(
                members.OrdinalOf(member) is var ordinal and < int.MaxValue && !member.IsNull ? ordinal : -1),
        ["MEMBER_NAME"] = Name,
        ["NAME"] = Name,
        ["MEMBER_UNIQUE_NAME"] = (members, member) => CellValue.Of(members.UniqueNameOf(member)),
        ["MEMBER_TYPE"] = (members, member) => CellValue.OfInteger((int)TypeOf(members, member)),
        ["MEMBER_GUID"] = Nothing,
        ["MEMBER_CAPTION"] = Caption,
        ["CAPTION"] = Caption,
        ["$CAPTION"] = Caption,
        ["MEMBER_KEY"] = Key,
        ["KEY"] = Key,
        ["CHILDREN_CARDINALITY"] = (members, member) =>
            CellValue.OfInteger(member.IsCalculated ? 0 : members.HierarchyOf(member).Tree.Children(member).Count),
        ["PARENT_LEVEL"] = (members, member) => CellValue.OfInteger(members.LevelOf(members.Above(member)).Depth),
        ["PARENT_UNIQUE_NAME"] = (members, member) =>
            members.Above(member) is { IsNull: false } parent ? CellValue.Of(members.UniqueNameOf(parent)) : default,
        ["PARENT_COUNT"] = (members, member) => CellValue.OfInteger(members.Above(member).IsNull ? 0 : 1),
        ["DEPTH"] = (members, member) => CellValue.OfInteger(members.DepthOf(member)),
        ["DESCRIPTION"] = Nothing,
        ["VALUE"] = Nothing,
        ["$VISIBLE"] = (members, member) => CellValue.Of(IsVisible(members, member)),
    }.ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    private delegate CellValue Reader(MemberDirectory members, Member member);

    // The numbers are those of OLE DB for OLAP.
    private enum MemberType
    {
        Regular = 1,
        All = 2,
        Measure = 3,
        Formula = 4,
        Null = 5,
    }

    public static IEnumerable<string> IntrinsicNames => Intrinsic.Keys;

    public static bool IsIntrinsic(string name) => Intrinsic.ContainsKey(name);

    /// <summary>
    /// The value, or null where the member has no such property. One of a higher level is valid, and empty.
    /// </summary>
    public static CellValue? Find(MemberDirectory members, Member member, string name)
    {
        if (member.IsCalculated && members[member].Properties.TryGetValue(name, out string? defined))
        {
            return CellValue.Of(defined);
        }

        if (member is { IsMeasure: true, IsCalculated: false, IsNull: false }
            && members.Schema.MeasureOf(member).Properties.TryGetValue(name, out defined))
        {
            return CellValue.Of(defined);
        }

        Level level = members.LevelOf(member);
        for (int depth = level.Depth; depth >= 0 && !member.IsNull; depth--)
        {
            if (level.Hierarchy.Levels[depth].FindProperty(name) is { } column)
            {
                return column.ValueAt(members.IdentityOf(member).Index);
            }
        }

        return Intrinsic.TryGetValue(name, out Reader? read) ? read(members, member)
            : member is { IsMeasure: true, IsCalculated: false, IsNull: false }
                ? OfMeasure(members.Schema.MeasureOf(member), name)
            : null;
    }

    private static CellValue? OfMeasure(StoredMeasure measure, string name) =>
        name.Equals("FORMAT_STRING", StringComparison.OrdinalIgnoreCase) ? CellValue.Of(measure.Format ?? "")
        : name.Equals("DATATYPE", StringComparison.OrdinalIgnoreCase)
            ? CellValue.Of(measure.Aggregator is Aggregator.Count or Aggregator.DistinctCount ? "Integer" : "Numeric")
        : null;

    private static CellValue Nothing(MemberDirectory members, Member member) => default;

    private static CellValue Name(MemberDirectory members, Member member) => CellValue.Of(members.NameOf(member));

    private static CellValue Caption(MemberDirectory members, Member member) => CellValue.Of(members.CaptionOf(member));

    private static CellValue Key(MemberDirectory members, Member member) =>
        members.IsAll(member)
            ? CellValue.OfInteger(0)
            : CellValue.OfObject(members.KeyOf(member) ?? MemberTable.NullName);

    private static bool IsVisible(MemberDirectory members, Member member) =>
        member.IsCalculated
            ? members[member].IsVisible
            : !member.IsMeasure || member.IsNull || members.Schema.MeasureOf(member).IsVisible;

    private static MemberType TypeOf(MemberDirectory members, Member member) =>
        member.IsNull ? MemberType.Null
        : member.IsCalculated ? MemberType.Formula
        : member.IsMeasure ? MemberType.Measure
        : members.IsAll(member) ? MemberType.All
        : MemberType.Regular;
}
