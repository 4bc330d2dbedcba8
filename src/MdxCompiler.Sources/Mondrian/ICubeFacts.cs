using MdxCompiler.Building;
using MdxCompiler.Model;
using MdxCompiler.Sources.Databases;
using MdxCompiler.Sources.PushDown;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>Where a measure gets its numbers, and what they stand for.</summary>
internal sealed record MeasureValues(ICuboidSource Source, ExtremeCoding Coding = default);

/// <summary>
/// The facts of one <c>Cube</c>, in memory or in a database. Its links are all made before any measure is.
/// </summary>
internal interface ICubeFacts
{
    /// <summary>Asks for the values of a measure; <paramref name="term"/> is null to count rows.</summary>
    /// <returns>What makes the measure's source, once the relations have been read.</returns>
    Func<MeasureValues> RequestMeasure(StoredMeasure measure, Term? term, SchemaElement element);

    /// <summary>Links a hierarchy that lies on the fact table itself.</summary>
    void Link(HierarchyLoader hierarchy);

    /// <summary>Links a hierarchy by a foreign key, given the member for each of the key's codes.</summary>
    void Link(HierarchyLoader hierarchy, RelationReader rows, CodedColumnBuilder foreignKey, int[] memberOfCode);
}

internal sealed class ImportedCubeFacts(RelationReader facts) : ICubeFacts
{
    private readonly Dictionary<string, FactLink> links = [];

    private FactTable Table => field ??= new FactTable(facts.RowCount, links.ToImmutableDictionary());

    public Func<MeasureValues> RequestMeasure(StoredMeasure measure, Term? term, SchemaElement element)
    {
        Aggregator aggregator = measure.Aggregator;
        if (term is null)
        {
            return () => new MeasureValues(new ScanSource(Table, null, aggregator));
        }

        if (aggregator is Aggregator.Count or Aggregator.DistinctCount)
        {
            ColumnRequest<KeyColumnBuilder> keys = facts.Keys(term, element);
            return () => new MeasureValues(new ScanSource(Table, keys.Column.Build().ToCounted(), aggregator));
        }

        if (aggregator is Aggregator.Min or Aggregator.Max)
        {
            ColumnRequest<ExtremeColumnBuilder> extremes = facts.Extremes(term, element, MeasureLoader.IsText(element));
            return () =>
            {
                (MeasureColumn column, ExtremeCoding coding) = element.Place.Blame(extremes.Column.Build);
                return new MeasureValues(new ScanSource(Table, column, aggregator), coding);
            };
        }

        ColumnRequest<NumberColumnBuilder> numbers = facts.Numbers(term, element);
        return () => new MeasureValues(new ScanSource(Table, numbers.Column.Build(), aggregator));
    }

    public void Link(HierarchyLoader hierarchy) => links[hierarchy.FullName] = hierarchy.Built.LinkOwnRows();

    public void Link(
        HierarchyLoader hierarchy, RelationReader rows, CodedColumnBuilder foreignKey, int[] memberOfCode) =>
        links[hierarchy.FullName] = new FactLink(hierarchy.Built.Members, foreignKey.Build().Codes, memberOfCode);
}

internal sealed class RemoteCubeFacts(RemoteTable table, LoadMonitor monitor) : ICubeFacts
{
    private readonly Dictionary<string, IRemoteLink> links = [];
    private readonly List<SqlColumn?> measured = [];

    private RemoteFacts Facts => field ??= OpenFacts();

    public Func<MeasureValues> RequestMeasure(StoredMeasure measure, Term? term, SchemaElement element)
    {
        SqlColumn? column = term is null ? null : table.Relation.Resolve(term, element.Place, monitor.Cancellation);
        measured.Add(column);
        bool areDates = measure.Aggregator is Aggregator.Min or Aggregator.Max && column?.Type == SqlType.Date;
        return () => new MeasureValues(
            element.Place.Blame(() => new RemoteMeasure(Facts, measure, column, takesDates: areDates)),
            new ExtremeCoding(areDates));
    }

    public void Link(HierarchyLoader hierarchy)
    {
        BuiltHierarchy built = hierarchy.Built;
        SqlKey[] keys = [.. hierarchy.LevelKeys.Select(hierarchy.Rows.Distinct!.KeyOf)];
        links[hierarchy.FullName] = new KeyLink(table, built.Members, keys, built.MemberOfRow);
    }

    public void Link(HierarchyLoader hierarchy, RelationReader rows, CodedColumnBuilder foreignKey, int[] memberOfCode)
    {
        SqlKey key = rows.Distinct!.KeyOf(foreignKey);
        int[] memberOfRow =
            [.. Enumerable.Range(0, key.Loaded.RowCount).Select(row => memberOfCode[key.Loaded.Codes[row]])];
        links[hierarchy.FullName] = new KeyLink(table, hierarchy.Built.Members, [key], memberOfRow);
    }

    private RemoteFacts OpenFacts()
    {
        table.WarnOfNaNs(measured, monitor);
        return new RemoteFacts(table, links);
    }
}
