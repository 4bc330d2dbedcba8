namespace MdxCompiler.Sources.Inference;

/// <summary>What a column of a bare file is good for.</summary>
internal enum ColumnRole
{
    Label,
    Date,

    /// <summary>Numbers that name things: ids, years, postal codes.</summary>
    Identifier,

    /// <summary>Numbers that add up.</summary>
    Amount,

    /// <summary>Numbers such as prices, ages and flags: a measure, but a poor one to show first.</summary>
    Rate,
}

internal sealed record InferredColumn(string Name, ColumnRole Role)
{
    /// <summary>
    /// Whether a date keeps a dimension of its own name beside [Time]. Release 0.1 gave it one, and saved queries
    /// may name it.
    /// </summary>
    public bool KeepsDimension { get; init; }
}
