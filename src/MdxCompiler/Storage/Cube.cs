using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler;

/// <summary>
/// One immutable snapshot of a cube: its members, its facts and the calculated members that it carries.
/// </summary>
public sealed class Cube
{
    internal Cube(
        string name,
        IEnumerable<DimensionDefinition> dimensions,
        IReadOnlyList<(StoredMeasure Measure, ICuboidSource Source)> measures,
        string? defaultMeasure = null,
        MeasuresDefinition? ofMeasures = null)
    {
        Schema =
            new CubeSchema(name, dimensions, [.. measures.Select(pair => pair.Measure)], defaultMeasure, ofMeasures);
        Facts = new CubeFacts(Schema, [.. measures.Select(pair => pair.Source)]);
    }

    private Cube(Cube data)
    {
        Schema = data.Schema;
        Facts = data.Facts;
        ParameterDefinitions = data.ParameterDefinitions;
        Caption = data.Caption;
        Metadata = data.Metadata;
    }

    /// <summary>The name that queries give after <c>FROM</c>.</summary>
    public string Name => Schema.Name;

    /// <summary>The name to show to people.</summary>
    public string Caption { get => field ?? Name; internal init; }

    /// <summary>What the model says of it, if anything.</summary>
    public string? Description => Metadata.Description;

    /// <summary>The model's annotations on it, by name.</summary>
    public IReadOnlyDictionary<string, string> Annotations => Metadata.Annotations;

    /// <summary>The dimensions, Measures first.</summary>
    public IReadOnlyList<Dimension> Dimensions => Schema.Dimensions;

    internal CubeSchema Schema { get; }

    internal Metadata Metadata { get; init; } = Metadata.None;

    internal CubeFacts Facts { get; }

    internal ImmutableArray<MemberDefinition> MemberDefinitions { get; private init; } = [];

    internal ImmutableArray<SetDefinition> SetDefinitions { get; private init; } = [];

    internal ImmutableArray<ParameterDefinition> ParameterDefinitions { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The same data with other calculated members and named sets.</summary>
    internal Cube WithDefinitions(ImmutableArray<MemberDefinition> members, ImmutableArray<SetDefinition> sets) =>
        new(this) { MemberDefinitions = members, SetDefinitions = sets };
}
