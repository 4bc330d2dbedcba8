using System.Globalization;
using MdxCompiler.Diagnostics;
using MdxCompiler.Model;
using MdxCompiler.Sources.Tables;
using MdxCompiler.Storage;

namespace MdxCompiler.Sources.Mondrian;

/// <summary>
/// A stored measure and, where its numbers stand for dates or texts, the calculated one that shows those.
/// </summary>
internal sealed record LoadedMeasure(StoredMeasure Measure, ICuboidSource Source, MemberDefinition? Decoder = null);

/// <summary>
/// Asks a cube's facts for the values of one <c>Measure</c>, and defines it once they have been read.
/// </summary>
internal sealed class MeasureLoader
{
    private static readonly string[] Datatypes =
        ["String", "Numeric", "Integer", "Boolean", "Date", "Time", "Timestamp"];

    private readonly StoredMeasure measure;
    private readonly Func<MeasureValues> values;

    public MeasureLoader(SchemaElement element, RelationReader facts, ICubeFacts source)
    {
        Element = element;
        measure = Define(element);
        Term? term = element["column"] == "*" ? null : facts.TermOf(element, "column", "MeasureExpression");
        values = term is null && measure.Aggregator != Aggregator.Count
            ? throw element.Error("<Measure> needs a column or a <MeasureExpression>.")
            : source.RequestMeasure(measure, term, element);
    }

    public SchemaElement Element { get; }

    public static bool IsText(SchemaElement measure) => measure.OneOf("datatype", Datatypes) == "String";

    public LoadedMeasure Build()
    {
        (ICuboidSource source, ExtremeCoding coding) = values();
        if (coding == default)
        {
            return new LoadedMeasure(measure, source);
        }

        // The texts are properties of the hidden measure, each named by its place.
        var coded =
            new StoredMeasure($"{measure.Name} (coded)", measure.Aggregator) { IsVisible = false, IsListed = false };
        IEnumerable<KeyValuePair<string, string>> texts = (coding.Texts ?? []).Select(
            (text, place) => KeyValuePair.Create(place.ToString(CultureInfo.InvariantCulture), text));
        string code = $"{MemberDefinition.MeasuresParent}.{MdxName.Quote(coded.Name)}";
        string formula = coding.AreDates
            ? $"DateAdd('s', {code}, DateSerial(1970, 1, 1))"
            : $"IIf(IsEmpty({code}), NULL, {code}.Properties(Format({code}, '0')))";
        return new LoadedMeasure(
            coded with { Properties = coded.Properties.AddRange(texts) }, source, Decoder(formula));
    }

    private static StoredMeasure Define(SchemaElement element)
    {
        Aggregator aggregator = AggregatorNames.Parse(element.Required("aggregator"))
            ?? throw element.Error($"'aggregator' must be one of {AggregatorNames.All}.");
        var measure = new StoredMeasure(element.Name, aggregator)
        {
            Format = element["formatString"],
            Caption = element["caption"],
            IsVisible = element.Flag("visible", true),
        };
        ImmutableDictionary<string, string> properties =
            measure.Properties.SetItems(Formulas.PropertiesOf(element.Metadata));
        if (element.OneOf("datatype", Datatypes) is { } datatype)
        {
            properties = properties.SetItem("DATATYPE", datatype);
        }

        return element.Children("CalculatedMemberProperty")
            .Aggregate(measure with { Properties = properties }, WithProperty);
    }

    private static StoredMeasure WithProperty(StoredMeasure measure, SchemaElement property)
    {
        switch (property.Name.ToUpperInvariant(), property["value"])
        {
            case ("MEMBER_ORDINAL", var value) when int.TryParse(value, CultureInfo.InvariantCulture, out int ordinal):
                return measure with { Ordinal = ordinal };
            case ("FORMAT_STRING", { } format):
                return measure with { Format = format };
            case ("CAPTION" or "MEMBER_CAPTION", { } caption):
                return measure with { Caption = caption };
            case (var name, { } value) when !name.StartsWith("CELL_FORMATTER", StringComparison.Ordinal):
                return measure with { Properties = measure.Properties.SetItem(property.Name, value) };
            case (_, null) when property["expression"] is null:
                return measure;
            default:
                property.AcceptAll();
                property.Warn(
                    Problems.NotHonoured(
                        $"The property '{property.Name}' of measure '{measure.Name}'", "it is ignored."));
                return measure;
        }
    }

    // The solve order is below that of other formulas, so that they see dates and never the numbers behind them.
    // A slicer and a report's totals are lower still, and so combine the numbers.
    private MemberDefinition Decoder(string formula) => new(MemberDefinition.MeasuresParent, measure.Name, formula)
    {
        Format = measure.Format,
        Caption = measure.Caption,
        IsVisible = measure.IsVisible,
        Properties =
        [
            .. measure.Properties.Select(property => (property.Key, Formulas.Literal(property.Value))),
            ("SOLVE_ORDER", "-1"),
        ],
    };
}
