using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using MdxCompiler.Catalog;
using MdxCompiler.Cli.Databases;
using MdxCompiler.Sources;

namespace MdxCompiler.Cli;

/// <summary>The model argument and the options that every command takes, and the loading that they describe.</summary>
internal sealed class ModelOptions
{
    private const string ConnectionVariable = "MDX_CONNECTION";

    private readonly Argument<string> model =
        new("MODEL") { Description = "A YAML model, a Mondrian schema, or a data file.", CustomParser = ParsePath };
    private readonly Option<DateTime?> now = new("--now")
    {
        Description = "The wall-clock time to use, such as 2021-03-17T10:30:00.",
        CustomParser = ParseNow
    };
    private readonly Option<TimeZoneInfo?> timeZone =
        new("--time-zone")
        {
            Description = "The time zone, such as Europe/Riga; this machine's by default.",
            CustomParser = ParseTimeZone
        };
    private readonly Option<TimeSpan?> timeout =
        new("--timeout")
        {
            Description = "The seconds that one query may take; 60 by default.",
            HelpName = "SECONDS",
            CustomParser = ParseTimeout
        };
    private readonly Option<ExecutionTier> tier = new("--tier")
    {
        Description =
            "Whether to interpret queries, compile them, or interpret until compiling pays, which is the default.",
        HelpName = "auto|interpret|compile",
        CustomParser = ParseTier,
    };
    private readonly Option<bool> pushDown =
        new("--push-down")
        {
            Description = "Leave the facts in the database, or in their Parquet files, and load only the members."
        };
    private readonly Option<bool> logSql =
        new("--log-sql") { Description = "Print each statement that is sent to a database, on standard error." };
    private readonly Option<Database?> connection = new("--connection")
    {
        Description =
            "The database that has the model's tables, or env:NAME to take it from the environment; "
            + $"{ConnectionVariable} by default.",
        CustomParser = result => ParseConnection(result.Tokens[0].Value, "--connection", result.AddError),
    };

    private Database? fromEnvironment;

    public ModelOptions(Command command)
    {
        command.Add(model);
        command.Add(now);
        command.Add(timeZone);
        command.Add(timeout);
        command.Add(tier);
        command.Add(connection);
        command.Add(pushDown);
        command.Add(logSql);
        command.Validators.Add(result =>
        {
            if (result.GetResult(connection) is null
                && Environment.GetEnvironmentVariable(ConnectionVariable) is { Length: > 0 } text)
            {
                fromEnvironment = ParseConnection(text, ConnectionVariable, result.AddError);
            }
        });
    }

    public string PathOf(ParseResult parsed) => parsed.GetRequiredValue(model);

    public LoadOptions LoadOptionsOf(ParseResult parsed)
    {
        TimeZoneInfo zone = parsed.GetValue(timeZone) ?? TimeZoneInfo.Local;
        var limits = new MdxLimits();
        return new LoadOptions
        {
            Engine = new MdxEngineOptions
            {
                TimeZone = zone,
                Tier = parsed.GetValue(tier),
                Clock = parsed.GetValue(now) is DateTime time
                    ? new StoppedClock(new DateTimeOffset(time, zone.GetUtcOffset(time)))
                    : TimeProvider.System,
                Limits = limits with { Timeout = parsed.GetValue(timeout) ?? limits.Timeout },
            },
            Database = parsed.GetValue(connection) ?? fromEnvironment,
            PushDown = parsed.GetValue(pushDown),
            OnStatement = parsed.GetValue(logSql) ? Console.Error.WriteLine : null,
            Progress = new LoadProgressReporter(Console.Error),
            OnWarning = warning => Console.Error.WriteLine($"warning {warning}"),
        };
    }

    /// <summary>Loads the model, with the members that are saved beside it.</summary>
    public async Task<MdxEngine> LoadAsync(ParseResult parsed, CancellationToken cancellationToken) =>
        File.Exists(FileCatalogStore.Beside(PathOf(parsed)).Name)
            ? (await OpenCatalogAsync(parsed, cancellationToken)).Engine
            : await ModelFile.LoadAsync(PathOf(parsed), LoadOptionsOf(parsed), cancellationToken);

    /// <summary>Loads the model and opens the catalog beside it, whose file need not exist yet.</summary>
    public async Task<MdxCatalog> OpenCatalogAsync(ParseResult parsed, CancellationToken cancellationToken)
    {
        MdxEngine engine = await ModelFile.LoadAsync(PathOf(parsed), LoadOptionsOf(parsed), cancellationToken);
        return await MdxCatalog.OpenAsync(engine, FileCatalogStore.Beside(PathOf(parsed)), cancellationToken);
    }

    private static string? ParsePath(ArgumentResult result) =>
        result.Tokens is [{ Value: { Length: > 0 } path }] ? path : Refuse<string>(result, "MODEL must name a file.");

    private static DateTime? ParseNow(ArgumentResult result) =>
        DateTime.TryParseExact(
            result.Tokens[0].Value, ["s", "yyyy-MM-ddTHH:mm", "yyyy-MM-dd HH:mm:ss", "yyyy-MM-dd"],
            CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime time)
            ? time
            : Refuse<DateTime?>(result, "--now takes a date and time such as 2021-03-17T10:30:00.");

    private static TimeZoneInfo? ParseTimeZone(ArgumentResult result) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(result.Tokens[0].Value, out TimeZoneInfo? zone)
            ? zone
            : Refuse<TimeZoneInfo>(result, "--time-zone takes a name such as UTC or Europe/Riga.");

    private static TimeSpan? ParseTimeout(ArgumentResult result) =>
        double.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out double seconds)
            && seconds is > 0 and < 1e6
            ? TimeSpan.FromSeconds(seconds)
            : Refuse<TimeSpan?>(result, "--timeout takes a positive number of seconds.");

    private static ExecutionTier ParseTier(ArgumentResult result) => result.Tokens[0].Value switch
    {
        "auto" => ExecutionTier.Auto,
        "interpret" => ExecutionTier.Interpret,
        "compile" => ExecutionTier.Compile,
        _ => Refuse<ExecutionTier>(result, "--tier takes auto, interpret or compile."),
    };

    // No message quotes the text, which may hold a password.
    private static Database? ParseConnection(string given, string origin, Action<string> refuse)
    {
        string? text = given.StartsWith("env:", StringComparison.Ordinal)
            ? Environment.GetEnvironmentVariable(given["env:".Length..])
            : given;
        Database? database = text is null ? null : Connections.Parse(text);
        if (database is null)
        {
            refuse(
                text is null
                    ? $"{origin} names an environment variable that is not set."
                    : $"{origin} takes {Connections.Forms}");
        }

        return database;
    }

    private static T? Refuse<T>(ArgumentResult result, string message)
    {
        result.AddError(message);
        return default;
    }

    private sealed class StoppedClock(DateTimeOffset time) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => time.ToUniversalTime();
    }
}
