namespace MdxCompiler.Sources.Databases;

/// <summary>
/// As much of a column's type as the SQL for it depends on. Whatever is none of the others is read as text.
/// </summary>
internal enum SqlType
{
    Text,
    Integer,
    Decimal,
    Float,
    Logical,
    Date,
}

/// <summary>
/// An expression of the model, written so that its values are the same wherever a statement reads, groups or compares
/// them.
/// </summary>
internal sealed record SqlColumn(string Sql, SqlType Type)
{
    /// <summary>The expression before any conversion.</summary>
    public string Stored { get; init; } = Sql;

    /// <summary>For a date: the same without its time of day.</summary>
    public string Day { get; init; } = Sql;

    /// <summary>What the driver said of <see cref="Stored"/>; null for what a statement works out itself.</summary>
    public SqlField? Field { get; init; }

    /// <summary>
    /// Whether it is a number that is fetched as its digits, since a driver's types cannot hold all its values.
    /// </summary>
    public bool TravelsAsText { get; init; }

    /// <summary>Whether <see cref="Stored"/> may be a decimal NaN, which <see cref="Sql"/> turns into NULL.</summary>
    public bool HidesNaN { get; init; }

    /// <summary>The same with an empty text as NULL, since both are no value.</summary>
    public SqlColumn WithoutEmptyText() => Type == SqlType.Text ? this with { Sql = $"nullIf({Sql}, '')" } : this;
}
