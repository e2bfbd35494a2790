using System.Data.Common;
using Dapper;
using DbUp;
using Npgsql;

namespace Scheduler.Replanning.Storage;

/// <summary>A database that replicas share.</summary>
internal sealed class PostgresDatabase : Database
{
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
            ("Max Auto Prepare", 40),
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
        // Replicas that start together take turns.
        await using NpgsqlConnection connection = await _source.OpenConnectionAsync(cancellation);
        await using NpgsqlTransaction transaction = await connection.BeginTransactionAsync(cancellation);
        await connection.ExecuteAsync(
            new CommandDefinition(
                "SELECT pg_advisory_xact_lock(hashtextextended('scheduler migration', 0))",
                commandTimeout: 0,
                cancellationToken: cancellation
            )
        );
        Upgrade(
            DeployChanges.To.PostgresqlDatabase(
                new NpgsqlConnectionStringBuilder(_connectionString) { Pooling = false }.ConnectionString
            ),
            "Postgres"
        );
    }

    // The lock ends with its transaction. The timeout frees it from a replica that has frozen or lost its network.
    public override async Task<IAsyncDisposable?> TryLockAsync(string name, CancellationToken cancellation)
    {
        NpgsqlConnection connection = await _source.OpenConnectionAsync(cancellation);
        bool locked = false;
        try
        {
            await connection.BeginTransactionAsync(cancellation);
            locked = await connection.ExecuteScalarAsync<bool>(
                new CommandDefinition(
                    "SELECT pg_try_advisory_xact_lock(hashtextextended(@name, 0)), set_config('idle_in_transaction_session_timeout', '30s', true)",
                    new { name },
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

    public override ValueTask DisposeAsync() => _source.DisposeAsync();

    protected override async Task<DbConnection> OpenAsync(CancellationToken cancellation) =>
        await _source.OpenConnectionAsync(cancellation);
}
