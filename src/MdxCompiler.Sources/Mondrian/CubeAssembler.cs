using MdxCompiler.Binding;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// The last step for a cube or a virtual cube: adds its formulas, finds its defaults, and says what is left out.
/// </summary>
/// <param name="cube">The cube.</param>
/// <param name="schema">The schema that it is in.</param>
/// <param name="omissions">Its measures that could not be loaded.</param>
internal sealed class CubeAssembler(SchemaElement cube, SchemaLoader schema, Omissions omissions)
{
    private readonly List<MemberDefinition> members = [];

    /// <summary>The cube's <c>CalculatedMember</c> elements.</summary>
    public IReadOnlyList<MemberDefinition> OwnMembers { get; } =
    [
        .. cube.Children("CalculatedMember")
            .Select(member => omissions.Try(member, () => Formulas.MemberOf(member)))
            .OfType<MemberDefinition>(),
    ];

    /// <param name="dimensions">The dimensions.</param>
    /// <param name="stored">The stored measures.</param>
    /// <param name="calculated">The calculated members.</param>
    /// <param name="firstMeasure">The name of the first measure, if that is a calculated one.</param>
    public Cube Assemble(
        IReadOnlyList<LoadedDimension> dimensions,
        IReadOnlyList<(StoredMeasure Measure, ICuboidSource Source)> stored,
        IEnumerable<MemberDefinition> calculated,
        string? firstMeasure = null)
    {
        members.AddRange(calculated);
        string? defaultMeasure = cube["defaultMeasure"] is { } name ? HierarchyLoader.PathOf(name)[^1] : firstMeasure;
        if (defaultMeasure is not null && !IsStored(defaultMeasure) && !MakeDefault("Measures", defaultMeasure))
        {
            cube.Warn(
                Problems.NotHonoured(
                    $"The defaultMeasure '{defaultMeasure}'",
                    "the cube has no such measure, so its first is the default."));
        }

        foreach (HierarchyLoader hierarchy in dimensions.SelectMany(dimension => dimension.Hierarchies))
        {
            if (hierarchy.CalculatedDefault is { } member && !MakeDefault(hierarchy.FullName, member))
            {
                throw hierarchy.Place.Error($"The default member '{member}' does not exist in cube '{cube.Name}'.");
            }
        }

        IEnumerable<DimensionDefinition> definitions = dimensions.Select(dimension => dimension.Definition);
        var ofMeasures = new MeasuresDefinition(schema.MeasuresCaption, [.. LeftOutMeasures()]);
        Cube data = cube.Place.Blame(() => new Cube(cube.Name, definitions, stored, defaultMeasure, ofMeasures)
        {
            Caption = cube["caption"] ?? cube.Name,
            Metadata = cube.Metadata,
            ParameterDefinitions = schema.Parameters,
        });
        LeaveOutUnplaceable(data);
        omissions.Warn(Describe);
        WarnOfUnknownPropertySources(data);

        ImmutableArray<SetDefinition> own = Formulas.SetsOf(cube);
        return data.WithDefinitions(
            [.. members], [.. schema.SharedSets.Where(shared => !own.Any(set => Is(set.Name, shared.Name))), .. own]);

        bool IsStored(string measure) => stored.Any(other => Is(other.Measure.Name, measure));
    }

    private static bool IsIn(string hierarchy, string[] parent) =>
        Is(parent[0], hierarchy) || (parent.Length > 1 && Is($"{parent[0]}.{parent[1]}", hierarchy));

    private static bool Is(string left, string right) => left.Equals(right, StringComparison.OrdinalIgnoreCase);

    private static string NameOf(SchemaElement measure) => HierarchyLoader.PathOf(measure["name"] ?? "")[^1];

    private string Describe(SchemaElement omitted) => Describe(NameOf(omitted), omitted.Tag == "CalculatedMember");

    private string Describe(string name, bool isCalculated) =>
        $"{(isCalculated ? "Calculated member" : "Measure")} '{name}' of cube '{cube.Name}'";

    private bool MakeDefault(string hierarchy, string member)
    {
        int index = members.FindIndex(other =>
            Is(other.Name, member) && IsIn(hierarchy, HierarchyLoader.PathOf(other.Parent)));
        if (index >= 0)
        {
            members[index] = members[index] with { IsDefault = true };
        }

        return index >= 0;
    }

    // A query that names a measure which was left out is told why.
    private IEnumerable<(string Name, Problem Cause)> LeftOutMeasures() =>
        from omission in omissions.All
        where omission.Element.Tag != "CalculatedMember"
        let warning = Omissions.Explain(Describe(omission.Element), omission.Cause)
        select (NameOf(omission.Element), warning with { Severity = DiagnosticSeverity.Error });

    // An engine refuses a cube with a member whose parent does not exist or whose name is taken.
    private void LeaveOutUnplaceable(Cube data)
    {
        while (members.Count > 0)
        {
            try
            {
                _ = new CubeScope(data.WithDefinitions([.. members], []), new MdxLimits());
                return;
            }
            catch (MdxException failure) when (IndexOfCause(failure) is >= 0 and int index)
            {
                Problem problem = Omissions.Explain(Describe(members[index].Name, isCalculated: true), failure);
                cube.Warn(problem);
                members.RemoveAt(index);
            }
        }

        int IndexOfCause(MdxException failure) => members.FindLastIndex(member =>
            !member.IsDefault && $"{member.Parent}.{MdxName.Quote(member.Name)}" == failure.Diagnostics[0].Origin);
    }

    private void WarnOfUnknownPropertySources(Cube data)
    {
        foreach (Level level in data.Schema.Hierarchies.SelectMany(hierarchy => hierarchy.Levels))
        {
            if (level.PropertySource is null
                && level.Annotations.TryGetValue(PropertySources.Annotation, out string? name))
            {
                cube.Warn(Problems.NotHonoured(
                    $"The annotation {PropertySources.Annotation} of {level.UniqueName}",
                    $"cube '{cube.Name}' has no level or hierarchy '{name}'."));
            }
        }
    }
}
