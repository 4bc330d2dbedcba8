using MdxCompiler.Model;

namespace MdxCompiler.Building;

/// <summary>Which members of a level are mere gaps in a ragged hierarchy.</summary>
internal enum HideMemberIf
{
    Never,
    IfBlankName,
    IfParentsName,
}

/// <summary>The columns that one level is built from, all over the same rows.</summary>
internal sealed record LevelColumns(string Name, CodedColumn Key)
{
    public LevelKind Kind { get; init; }

    public string? Caption { get; init; }

    public Metadata Metadata { get; init; } = Metadata.None;

    public CodedColumn? MemberName { get; init; }

    /// <summary>Another name that each member answers to.</summary>
    public CodedColumn? MemberAlias { get; init; }

    public CodedColumn? MemberCaption { get; init; }

    /// <summary>What members sort by, where that is not the key.</summary>
    public CodedColumn? Order { get; init; }

    /// <summary>
    /// Makes this a parent-child level: the key of each member's parent. A key that no member has marks a root.
    /// </summary>
    public CodedColumn? Parent { get; init; }

    public ImmutableArray<PropertyColumn> Properties { get; init; } = [];

    public HideMemberIf Hide { get; init; }

    /// <summary>The name of the member whose key is missing.</summary>
    public string NullName { get; init; } = MemberTable.NullName;
}

/// <summary>The All member of a hierarchy that is yet to be built.</summary>
internal sealed record AllMember(string Name)
{
    public string LevelName { get; init; } = "(All)";

    public string? Caption { get; init; }

    /// <summary>Another name that it answers to.</summary>
    public string? Alias { get; init; }
}

internal sealed record PropertyColumn(string Name, CodedColumn Values, string? LinkedLevel = null);
