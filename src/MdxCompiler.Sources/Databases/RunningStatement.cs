using System.Data;
using System.Data.Common;
using MdxCompiler.Diagnostics;

namespace MdxCompiler.Sources.Databases;

/// <summary>
/// One statement on a connection of its own. It runs on another thread, so that its caller can always leave:
/// drivers block in reads that no token ends. Leaving tells the server to stop.
/// </summary>
/// <param name="database">The database.</param>
/// <param name="table">What the statement reads, for messages.</param>
internal sealed class RunningStatement(Database database, string table)
{
    // How long a caller that is leaving waits for the server to stop, and how often it asks: a request may overtake the
    // statement.
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan StopInterval = TimeSpan.FromMilliseconds(100);

    private readonly Guid id = Guid.NewGuid();
    private volatile DbCommand? running;

    /// <summary>Gives what <paramref name="read"/> makes of the whole result, or throws.</summary>
    public T Run<T>(
        string select, Func<DbDataReader, T> read, Action<string>? onStatement, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        string sql = database.Dialect.Finish(select, id);
        onStatement?.Invoke(sql);
        Task<T> work = OnOwnThread(() => Execute(sql, read, cancellation));
        try
        {
            Task.WaitAny([work], cancellation);
        }
        catch (OperationCanceledException)
        {
            Task.WaitAny([OnOwnThread(() => StopUntilEnded(work))], StopPatience);
            throw;
        }

        // A statement that was stopped may look like one that has ended.
        cancellation.ThrowIfCancellationRequested();
        return work.GetAwaiter().GetResult();
    }

    private static Task<T> OnOwnThread<T>(Func<T> work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    // Drivers throw whatever their sockets and parsers do.
    private static bool IsFromDriver(Exception failure) => failure is not (MdxException or OutOfMemoryException);

    private T Execute<T>(string sql, Func<DbDataReader, T> read, CancellationToken cancellation)
    {
        using DbConnection connection = Connect();
        string connectionString = connection.ConnectionString;
        try
        {
            using DbCommand command = connection.CreateCommand();
            command.CommandText = sql;
            command.CommandTimeout = 0;
            running = command;
            cancellation.ThrowIfCancellationRequested();
            using DbDataReader reader = command.ExecuteReader();
            try
            {
                return read(reader);
            }
            catch (Exception failure) when (failure is MdxException or OperationCanceledException)
            {
                // Otherwise closing the reader would wait for all the rest of the rows.
                Stop();
                throw;
            }
        }
        catch (Exception failure) when (IsFromDriver(failure))
        {
            // The driver's exception is not kept as the cause, since logs print causes and it may hold the connection
            // string.
            throw new MdxException(failure switch
            {
                IOException => Problems.AnswerBrokeOff(table),
                HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError } =>
                    Problems.DatabaseUnreachable(DriverMessages.ReasonOf(failure, connectionString)),
                _ => Problems.StatementFailed(table, DriverMessages.ReasonOf(failure, connectionString)),
            });
        }
        finally
        {
            running = null;
        }
    }

    private DbConnection Connect()
    {
        DbConnection? connection = null;
        string? connectionString = null;
        try
        {
            connection = database.CreateConnection();
            connectionString = connection.ConnectionString;
            if (connection.State != ConnectionState.Open)
            {
                connection.Open();
            }

            return connection;
        }
        catch (Exception failure) when (IsFromDriver(failure))
        {
            connection?.Dispose();

            // Without a connection there is no telling which words of the message are secret.
            string reason = connection is null
                ? $"Making a connection failed with {failure.GetType().Name}."
                : DriverMessages.ReasonOf(failure, connectionString);
            throw new MdxException(Problems.DatabaseUnreachable(reason));
        }
    }

    private bool StopUntilEnded(Task work)
    {
        for (TimeSpan waited = TimeSpan.Zero; waited < StopPatience && !work.IsCompleted; waited += StopInterval)
        {
            Stop();
            Task.WaitAny([work], StopInterval);
        }

        Try(() => running?.Cancel());
        return work.IsCompleted;
    }

    private void Stop() => Try(() =>
    {
        if (database.Dialect.StopStatement(id) is not { } stop)
        {
            running?.Cancel();
            return;
        }

        using DbConnection connection = Connect();
        using DbCommand command = connection.CreateCommand();
        command.CommandText = stop;
        command.ExecuteNonQuery();
    });

    private static void Try(Action stop)
    {
        try
        {
            stop();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // The statement has just ended or the server is gone, and the caller has its own reason to report.
        }
    }
}
