using System.Data.Common;
using Dapper;
using DbUp;
using Npgsql;

namespace Scheduler.Replanning.Storage;

/// <summary>A database that replicas share.</summary>
internal sealed class PostgresDatabase : Database
{
    private static readonly TimeSpan MigrationPoll = TimeSpan.FromMilliseconds(100);

    private readonly string _connectionString;
    private readonly NpgsqlDataSource _source;

    public PostgresDatabase(string connectionString)
    {
        _connectionString = WithDefaults(connectionString);
        _source = NpgsqlDataSource.Create(_connectionString);
    }

    /// <summary>A connection string with our defaults where it sets none.</summary>
    public static string WithDefaults(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        HashSet<string> given = [.. settings.Keys];
        (string Key, object Value)[] defaults =
        [
            // Each replica has two pools, ours and Quartz's, and a server allows 100 connections unless told otherwise.
            ("Maximum Pool Size", 12),
            // Nothing outlasts a transaction: no prepared statement, setting or lock. So a connection needs no reset,
            // and a pooler may give each transaction another.
            ("No Reset On Close", true),
            ("Application Name", "scheduler"),
            // The driver otherwise looks for Kerberos, and prints an error where that library is absent.
            ("GSS Encryption Mode", "Disable"),
        ];
        foreach ((string key, object value) in defaults.Where(entry => !given.Contains(entry.Key)))
        {
            settings[key] = value;
        }

        return settings.ConnectionString;
    }

    public override async Task MigrateAsync(CancellationToken cancellation)
    {
        string encoding = (await QueryAsync<string>("SHOW server_encoding", null, cancellation)).Single();

        // SQL_ASCII stores any bytes unchecked.
        NarrowEncoding = encoding is "UTF8" or "SQL_ASCII" ? null : encoding;

        // Replicas that start together take turns. One that waits holds no connection, or the waiting ones could use up
        // a pooler's and leave none for the migration.
        IAsyncDisposable? turn;
        while ((turn = await TryLockAsync("scheduler migration", idleTimeout: "0", cancellation)) is null)
        {
            await Task.Delay(MigrationPoll, cancellation);
        }

        await using (turn)
        {
            var unpooled = new NpgsqlConnectionStringBuilder(_connectionString) { Pooling = false };
            Upgrade(DeployChanges.To.PostgresqlDatabase(unpooled.ConnectionString), "Postgres");
        }
    }

    // The timeout frees the lock from a replica that has frozen or lost its network.
    public override Task<IAsyncDisposable?> TryLockAsync(string name, CancellationToken cancellation) =>
        TryLockAsync(name, idleTimeout: "30s", cancellation);

    public override ValueTask DisposeAsync() => _source.DisposeAsync();

    protected override async Task<DbConnection> OpenAsync(CancellationToken cancellation) =>
        await _source.OpenConnectionAsync(cancellation);

    // The lock ends with its transaction.
    private async Task<IAsyncDisposable?> TryLockAsync(string name, string idleTimeout, CancellationToken cancellation)
    {
        NpgsqlConnection connection = await _source.OpenConnectionAsync(cancellation);
        bool locked = false;
        try
        {
            await connection.BeginTransactionAsync(cancellation);
            locked = await connection.ExecuteScalarAsync<bool>(
                new CommandDefinition(
                    "SELECT pg_try_advisory_xact_lock(hashtextextended(@name, 0)), set_config('idle_in_transaction_session_timeout', @idleTimeout, true)",
                    new { name, idleTimeout },
                    cancellationToken: cancellation
                )
            );
            return locked ? connection : null;
        }
        finally
        {
            if (!locked)
            {
                await connection.DisposeAsync();
            }
        }
    }
}
