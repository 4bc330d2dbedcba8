using MdxCompiler.Model;

namespace MdxCompiler.Binding;

internal enum TypeKind
{
    /// <summary>
    /// The type of what has been reported already. It fits anywhere, so one mistake gives one message.
    /// </summary>
    Error,
    Null,
    Number,

    /// <summary>A number that turns into text without <c>.0</c>; otherwise the same as <see cref="Number"/>.</summary>
    Integer,
    Text,
    Logical,
    Date,

    /// <summary>A scalar whose type is known only at run time.</summary>
    Value,
    Member,
    Tuple,
    Set,
    Level,
    Hierarchy,
    Dimension,

    /// <summary>A keyword argument such as <c>DESC</c>.</summary>
    Symbol,
    Omitted,

    /// <summary>For parameters only: takes any argument, unconverted.</summary>
    Any,
}

/// <summary>
/// The type of an expression. For all but scalars, <paramref name="Shape"/> has an entry for each position of a tuple:
/// the hierarchies that it can be of, usually one. The shape of <c>{}</c> has no entries, and fits any other.
/// </summary>
internal readonly record struct MdxType(TypeKind Kind, ImmutableArray<HierarchySet> Shape)
{
    public bool IsScalar => Kind is >= TypeKind.Null and <= TypeKind.Value;

    public bool IsNumeric => Kind is TypeKind.Number or TypeKind.Integer;

    /// <summary>Every hierarchy that can occur at any position.</summary>
    public HierarchySet Hierarchies => HierarchySet.Union(Shape);

    public static implicit operator MdxType(TypeKind kind) => new(kind, []);

    public static MdxType Of(TypeKind kind, HierarchySet hierarchies) => new(kind, [hierarchies]);

    public static MdxType Of(TypeKind kind, Hierarchy hierarchy) => Of(kind, HierarchySet.Of(hierarchy.Ordinal));

    /// <summary>The shape that covers both, or null where no tuple could be of both.</summary>
    public static ImmutableArray<HierarchySet>? Unify(
        ImmutableArray<HierarchySet> left, ImmutableArray<HierarchySet> right)
    {
        if (left.IsEmpty || right.IsEmpty || left.Length != right.Length)
        {
            return left.IsEmpty ? right : right.IsEmpty ? left : null;
        }

        for (int position = 0; position < left.Length; position++)
        {
            if (!left[position].Overlaps(right[position]))
            {
                return null;
            }

            left = left[position] == right[position] ? left : left.SetItem(position, left[position] | right[position]);
        }

        return left;
    }

    /// <summary>The name that Mondrian's messages use.</summary>
    public static string NameOf(TypeKind kind) => kind switch
    {
        TypeKind.Number or TypeKind.Integer => "<Numeric Expression>",
        TypeKind.Text => "<String>",
        TypeKind.Logical => "<Logical Expression>",
        TypeKind.Date => "<DateTime>",
        TypeKind.Omitted => "<Empty>",
        _ => $"<{kind}>",
    };

    public MdxType As(TypeKind kind) => new(kind, kind is >= TypeKind.Member and <= TypeKind.Dimension ? Shape : []);

    public override string ToString() => NameOf(Kind);
}
