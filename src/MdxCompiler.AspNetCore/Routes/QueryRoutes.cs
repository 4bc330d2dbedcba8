using System.Diagnostics;
using System.Text.Json;
using MdxCompiler.AspNetCore.Http;
using MdxCompiler.AspNetCore.Messages;
using MdxCompiler.Rendering;
using MdxCompiler.Reports;
using static System.Net.HttpStatusCode;

namespace MdxCompiler.AspNetCore.Routes;

/// <summary>Runs queries and reports.</summary>
internal sealed class QueryRoutes(MdxServer server)
{
    private const string CsvType = "text/csv";

    public static void Map(RouteGroupBuilder reading, MdxServer server)
    {
        QueryRoutes routes = new(server);
        RouteGroupBuilder group = reading.MapGroup("").WithTags("Queries");
        group.MapPost("query", routes.Query).Produces<QueryAnswer>()
            .Describe(
                "query",
                "Runs a query, and gives every cell as the batch protocol does.",
                TooManyRequests,
                ServiceUnavailable);
        group.MapPost("table", routes.Tabulate)
            .Describe(
                "getTable",
                "Runs a query or a report, and gives a window of rows and columns to show.",
                TooManyRequests,
                ServiceUnavailable);
        group.MapPost("csv", routes.Export).Produces<string>(contentType: CsvType)
            .Describe(
                "getCsv", "Runs a query or a report, and gives all of it as CSV.", TooManyRequests, ServiceUnavailable);
        group.MapPost("explain", routes.Explain)
            .Describe(
                "explain",
                "Gives the IR and the generated C# of a query or a report.",
                TooManyRequests,
                ServiceUnavailable);
    }

    private Task<SpooledReply> Query(Body<QueryRequest> body, HttpContext context)
    {
        JsonElement id = body.Value.CheckedId();
        Refusals.Echo(context, id);
        var request = new ResultRequest(
            body.Value.Mdx ?? throw HttpProblems.Invalid("it must have the query in \"mdx\"."),
            Parameters: body.Value.Parameters);
        return RunAsync(request, context, outcome => SpooledReply.Json(context, json =>
        {
            json.WriteStartObject();
            json.WritePropertyName("id");
            id.WriteTo(json);
            JsonResults.WriteProperties(json, outcome.Cells, body.Value.Formatted ?? true);
            json.WriteNumber("ms", outcome.Elapsed.TotalMilliseconds);
            json.WriteEndObject();
        }));
    }

    private Task<Reply<Table>> Tabulate(Body<TableRequest> body, HttpContext context) =>
        RunAsync(body.Value, context, outcome => ApiJson.Reply(Table.Of(outcome, body.Value, context.RequestAborted)));

    private Task<SpooledReply> Export(Body<ResultRequest> body, HttpContext context) =>
        RunAsync(body.Value, context, outcome =>
            SpooledReply.Text(context, CsvType, bytes => CsvResults.WriteUtf8(bytes, outcome.Cells)));

    // A report's MDX depends on what its filters evaluate to, so a report is run; a query is not.
    private Task<Reply<Explanation>> Explain(Body<ResultRequest> body, HttpContext context)
    {
        return body.Value is { Mdx: { } query, Report: null }
            ? server.Queries.RunAsync(() => Compile(query), context.RequestAborted)
            : RunAsync(body.Value, context, outcome => Compile(outcome.Mdx));

        Reply<Explanation> Compile(string mdx)
        {
            QueryExplanation explanation = server.Engine.Explain(mdx, context.RequestAborted);
            return ApiJson.Reply(new Explanation(mdx, explanation.Ir, explanation.GeneratedCode));
        }
    }

    // Formatting can take longer than evaluation, so it too is done within the query's turn.
    private Task<T> RunAsync<T>(ResultRequest request, HttpContext context, Func<Outcome, T> present)
    {
        if (request.Mdx is null == request.Report is null)
        {
            throw HttpProblems.Invalid("it must have either \"mdx\" or \"report\".");
        }

        QueryOptions options = server.Options.GetQueryOptions(context).With(request.Parameters);
        CancellationToken aborted = context.RequestAborted;
        return server.Queries.RunAsync(() => present(Run(request, options, aborted)), aborted);
    }

    private Outcome Run(ResultRequest request, QueryOptions options, CancellationToken aborted)
    {
        long start = Stopwatch.GetTimestamp();
        if (request.Mdx is { } mdx)
        {
            return new Outcome(
                mdx, server.Engine.Execute(mdx, options, aborted), null, Stopwatch.GetElapsedTime(start));
        }

        ReportResult report = server.Reports.Run(request.Report!, options, aborted);
        return new Outcome(report.Mdx, report.Cells, report, Stopwatch.GetElapsedTime(start));
    }
}
