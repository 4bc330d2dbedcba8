using System.Buffers;
using System.Text;
using System.Text.Json;
using MdxCompiler.Model;
using MdxCompiler.Runtime;

namespace MdxCompiler.Functions.EazyBi;

[FunctionFamily("eazyBI rows and columns")]
internal static class SparklineFunction
{
    [Function(
        "SparklineData",
        "JSON text for the sparkline formats: the captions of the set's tuples as `labels`, "
        + "and the value at each as `values`.",
        "SparklineData([Time].[Year].Members, [Measures].[Unit Sales])",
        Empty = "An empty or infinite value is `null`; with no other, the result is empty.")]
    public static string? SparklineData(EvaluationContext context, TupleSet set, PerTuple<Number> value)
    {
        var text = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(text);
        json.WriteStartObject();
        json.WriteStartArray("labels");
        for (int index = 0; index < set.Count; index++)
        {
            json.WriteStringValue(string.Join(", ", set[index].ToArray().Select(context.Members.CaptionOf)));
            QueryBudget.Require(
                "a text",
                json.BytesCommitted + json.BytesPending,
                nameof(MdxLimits.MaxStringLength),
                context.Limits.MaxStringLength);
            context.Spend(16);
        }

        json.WriteEndArray();
        json.WriteStartArray("values");
        bool hasValue = false;
        foreach (Number number in value.Values)
        {
            if (double.IsFinite(number.Value))
            {
                json.WriteNumberValue(number.Value);
                hasValue = true;
            }
            else
            {
                json.WriteNullValue();
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        context.RequireTextLength(text.WrittenCount);
        return hasValue ? Encoding.UTF8.GetString(text.WrittenSpan) : null;
    }
}
