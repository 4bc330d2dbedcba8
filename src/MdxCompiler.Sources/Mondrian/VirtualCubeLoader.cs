using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// Puts a <c>VirtualCube</c> together from loaded cubes. Each measure keeps its own facts, linked to the dimensions
/// that it has.
/// </summary>
internal sealed class VirtualCubeLoader
{
    private readonly SchemaElement cube;
    private readonly SchemaLoader schema;
    private readonly Dictionary<SchemaElement, HierarchyLoader[]> sharedHierarchies;
    private readonly List<(StoredMeasure Measure, ICuboidSource Source)> stored = [];
    private readonly List<MemberDefinition> calculated = [];
    private readonly Omissions omissions = new();

    public VirtualCubeLoader(SchemaElement cube, SchemaLoader schema)
    {
        this.cube = cube;
        this.schema = schema;
        sharedHierarchies = cube.Children("VirtualCubeDimension").Where(reference => reference["cubeName"] is null)
            .ToDictionary(
                reference => reference,
                reference =>
                    schema.HierarchiesOf(schema.SharedDimension(reference.Name, reference), reference, facts: null));
    }

    public SchemaElement Element => cube;

    public Cube Build(LoadedCube[] cubes)
    {
        Import[] imports =
        [
            .. cube.Children("VirtualCubeMeasure")
                .Select(reference => omissions.Try(reference, () => ImportMeasure(reference, Find(cubes, reference))))
                .OfType<Import>(),
        ];
        if (imports.Length == 0)
        {
            omissions.ThrowIfAny();
        }

        var assembler = new CubeAssembler(cube, schema, omissions);
        calculated.AddRange(assembler.OwnMembers);
        foreach (Import import in imports.Where(import => import.Calculated is not null))
        {
            ImportMentioned(import.Calculated!, import.Source);
        }

        if (stored.Count == 0)
        {
            throw cube.Error("<VirtualCube> needs a <VirtualCubeMeasure>.");
        }

        LoadedDimension[] dimensions =
            [.. cube.Children("VirtualCubeDimension").Select(reference => Dimension(cubes, reference))];
        foreach (LoadedCube source in imports.Select(import => import.Source).Distinct())
        {
            WarnOfNamesakes(dimensions, source);
        }

        IgnoreUnrelatedDimensions(cubes);
        return assembler.Assemble(dimensions, stored, calculated);
    }

    private static LoadedCube Find(LoadedCube[] cubes, SchemaElement reference) =>
        Array.Find(cubes, loaded => Is(loaded.Cube.Name, reference.Required("cubeName")))
            ?? throw reference.Error($"There is no cube '{reference["cubeName"]}', or it was left out.");

    private static IEnumerable<MemberDefinition> CalculatedMeasuresOf(LoadedCube source) =>
        source.Cube.MemberDefinitions.Where(member => Is(member.Parent, MemberDefinition.MeasuresParent))
            .Select(member => member with { IsDefault = false });

    private static bool Is(string left, string right) => left.Equals(right, StringComparison.OrdinalIgnoreCase);

    private Import ImportMeasure(SchemaElement reference, LoadedCube source)
    {
        string name = HierarchyLoader.PathOf(reference.Name)[^1];
        bool isVisible = reference.Flag("visible", true);
        KeyValuePair<string, string>[] properties = [.. Formulas.PropertiesOf(reference.Metadata)];
        if (stored.Exists(other => Is(other.Measure.Name, name)) || calculated.Exists(other => Is(other.Name, name)))
        {
            throw reference.Error($"Cube '{cube.Name}' has more than one measure named '{name}'.");
        }

        if (source.Measures.FirstOrDefault(measure => Is(measure.Measure.Name, name)) is ({ } measure, var facts))
        {
            ImmutableDictionary<string, string> merged = measure.Properties.SetItems(properties);
            stored.Add((measure with { IsVisible = isVisible, Ordinal = null, Properties = merged }, facts));
            return new Import(source, Calculated: null);
        }

        MemberDefinition member = CalculatedMeasuresOf(source).FirstOrDefault(member => Is(member.Name, name))
            ?? throw reference.Error($"Cube '{source.Cube.Name}' has no measure {reference.Name}.");
        calculated.Add(member with
        {
            IsVisible = isVisible,
            Properties = member.Properties.AddRange(properties.Select(own => (own.Key, Formulas.Literal(own.Value)))),
        });
        return new Import(source, member);
    }

    // A formula may name measures of its own cube that the virtual cube does not list.
    private void ImportMentioned(MemberDefinition imported, LoadedCube source)
    {
        Queue<string> formulas = new([imported.Formula]);
        while (formulas.TryDequeue(out string? formula))
        {
            foreach ((StoredMeasure measure, ICuboidSource facts) in source.Measures.Where(measure =>
                IsMissing(formula, measure.Measure.Name)))
            {
                stored.Add((measure with { IsListed = false, IsVisible = false, Ordinal = null }, facts));
            }

            foreach (MemberDefinition member in CalculatedMeasuresOf(source).Where(member =>
                IsMissing(formula, member.Name)))
            {
                calculated.Add(member with { IsListed = false, IsVisible = false });
                formulas.Enqueue(member.Formula);
            }
        }

        bool IsMissing(string formula, string name) =>
            formula.Contains(name.Replace("]", "]]", StringComparison.Ordinal), StringComparison.OrdinalIgnoreCase)
                && !stored.Exists(measure => Is(measure.Measure.Name, name))
                && !calculated.Exists(member => Is(member.Name, name));
    }

    private LoadedDimension Dimension(LoadedCube[] cubes, SchemaElement reference)
    {
        reference.Accept("highCardinality", "foreignKey");
        if (sharedHierarchies.TryGetValue(reference, out HierarchyLoader[]? hierarchies))
        {
            return new LoadedDimension(
                schema.Define(schema.SharedDimension(reference.Name, reference), reference, hierarchies),
                [.. hierarchies]);
        }

        LoadedDimension found = Find(cubes, reference).Dimensions.FirstOrDefault(dimension =>
            dimension.Definition.Name == reference.Name)
            ?? throw reference.Error($"Cube '{reference["cubeName"]}' has no dimension '{reference.Name}'.");
        DimensionDefinition definition = found.Definition with
        {
            Caption = reference["caption"] ?? found.Definition.Caption,
            Metadata = reference.Metadata.Over(found.Definition.Metadata),
        };
        return found with { Definition = definition };
    }

    private void IgnoreUnrelatedDimensions(LoadedCube[] cubes)
    {
        foreach (SchemaElement usage in cube.Children("CubeUsages").SelectMany(usages => usages.Children("CubeUsage")))
        {
            string name = usage.Required("cubeName");
            LoadedCube? source = Array.Find(cubes, loaded => Is(loaded.Cube.Name, name));
            if (!usage.Flag("ignoreUnrelatedDimensions", false))
            {
                continue;
            }

            if (source is null)
            {
                usage.Warn(Problems.NotHonoured("<CubeUsage>", $"there is no cube '{name}', or it was left out."));
                continue;
            }

            foreach ((int index, (StoredMeasure measure, ICuboidSource facts)) in stored.Index().ToArray())
            {
                if (source.Measures.Any(own => own.Source == facts))
                {
                    stored[index] = (measure with { IgnoresUnrelated = true }, facts);
                }
            }
        }
    }

    private void WarnOfNamesakes(LoadedDimension[] dimensions, LoadedCube source)
    {
        HierarchyLoader[] own = [.. dimensions.SelectMany(dimension => dimension.Hierarchies)];
        foreach (HierarchyLoader hierarchy in source.Dimensions.SelectMany(dimension => dimension.Hierarchies)
            .Except(own)
            .Where(other => own.Any(one => one.FullName == other.FullName)))
        {
            cube.Warn(Problems.NotHonoured(
                $"The hierarchy '{hierarchy.FullName}' of cube '{source.Cube.Name}'",
                $"it is defined otherwise than its namesake in '{cube.Name}', "
                + "so that cube's measures are not split by it. Make it a shared dimension."));
        }
    }

    private sealed record Import(LoadedCube Source, MemberDefinition? Calculated);
}
