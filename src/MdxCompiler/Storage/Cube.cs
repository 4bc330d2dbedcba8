using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler;

/// <summary>One immutable snapshot of a cube: its members, its facts and the calculated members that it carries.</summary>
public sealed class Cube
{
    internal Cube(
        string name,
        IEnumerable<DimensionDefinition> dimensions,
        IReadOnlyList<(StoredMeasure Measure, ICuboidSource Source)> measures,
        string? defaultMeasure = null)
    {
        Schema = new CubeSchema(name, dimensions, [.. measures.Select(pair => pair.Measure)], defaultMeasure);
        Facts = new CubeFacts(Schema, [.. measures.Select(pair => pair.Source)]);
    }

    private Cube(Cube data) => (Schema, Facts, ParameterDefinitions) = (data.Schema, data.Facts, data.ParameterDefinitions);

    /// <summary>The name that queries give after <c>FROM</c>.</summary>
    public string Name => Schema.Name;

    /// <summary>The dimensions, Measures first.</summary>
    public IReadOnlyList<Dimension> Dimensions => Schema.Dimensions;

    internal CubeSchema Schema { get; }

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
