using MdxCompiler.Building;
using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.PushDown;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>The facts of one <c>Cube</c>, in memory or in a database. Its links are all made before any measure is.</summary>
internal interface ICubeFacts
{
    /// <summary>Asks for the values of a measure; <paramref name="term"/> is null to count rows.</summary>
    /// <returns>What makes the measure's source, once the relations have been read.</returns>
    Func<ICuboidSource> RequestMeasure(StoredMeasure measure, Term? term, SchemaElement element);

    /// <summary>Links a hierarchy that lies on the fact table itself.</summary>
    void Link(HierarchyLoader hierarchy);

    /// <summary>Links a hierarchy by a foreign key, given the member for each of the key's codes.</summary>
    void Link(HierarchyLoader hierarchy, RelationReader rows, CodedColumnBuilder foreignKey, int[] memberOfCode);
}

internal sealed class ImportedCubeFacts(RelationReader facts) : ICubeFacts
{
    private readonly Dictionary<string, FactLink> links = [];

    private FactTable Table => field ??= new FactTable(facts.RowCount, links.ToImmutableDictionary());

    public Func<ICuboidSource> RequestMeasure(StoredMeasure measure, Term? term, SchemaElement element)
    {
        ColumnBuilder? values = term is null ? null
            : measure.Aggregator is Aggregator.Count or Aggregator.DistinctCount ? facts.Coded(term, element)
            : facts.Numbers(term, element);
        return () =>
        {
            MeasureColumn? column = (values as NumberColumnBuilder)?.Build() ?? (values as CodedColumnBuilder)?.Build().ToCounted();
            CubeLoader.CheckDatatype(element, measure, isWhole: column is null or ExactColumn { Divisor: 1 });
            return new ScanSource(Table, column, measure.Aggregator);
        };
    }

    public void Link(HierarchyLoader hierarchy) => links[hierarchy.FullName] = hierarchy.Built.LinkOwnRows();

    public void Link(HierarchyLoader hierarchy, RelationReader rows, CodedColumnBuilder foreignKey, int[] memberOfCode) =>
        links[hierarchy.FullName] = new FactLink(hierarchy.Built.Members, foreignKey.Build().Codes, memberOfCode);
}

internal sealed class RemoteCubeFacts(RemoteTable table, CancellationToken cancellation) : ICubeFacts
{
    private readonly Dictionary<string, IRemoteLink> links = [];

    private RemoteFacts Facts => field ??= new RemoteFacts(table, links);

    public Func<ICuboidSource> RequestMeasure(StoredMeasure measure, Term? term, SchemaElement element)
    {
        SqlColumn? column = term is null ? null : table.Relation.Resolve(term, element.Place, cancellation);
        bool isCount = measure.Aggregator is Aggregator.Count or Aggregator.DistinctCount;
        CubeLoader.CheckDatatype(element, measure, isWhole: isCount || column?.Type is SqlType.Integer or SqlType.Logical);
        return () => element.Place.Blame(() => new RemoteMeasure(Facts, measure, column));
    }

    public void Link(HierarchyLoader hierarchy) => links[hierarchy.FullName] =
        new KeyLink(table, hierarchy.Built.Members, [.. hierarchy.LevelKeys.Select(hierarchy.Rows.Distinct!.KeyOf)], hierarchy.Built.MemberOfRow);

    public void Link(HierarchyLoader hierarchy, RelationReader rows, CodedColumnBuilder foreignKey, int[] memberOfCode)
    {
        SqlKey key = rows.Distinct!.KeyOf(foreignKey);
        int[] memberOfRow = [.. Enumerable.Range(0, key.Loaded.RowCount).Select(row => memberOfCode[key.Loaded.Codes[row]])];
        links[hierarchy.FullName] = new KeyLink(table, hierarchy.Built.Members, [key], memberOfRow);
    }
}
