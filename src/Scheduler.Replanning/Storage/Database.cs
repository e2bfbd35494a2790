using System.Data.Common;
using Dapper;
using DbUp.Builder;
using DbUp.Engine;
using Optimizer.Files;

namespace Scheduler.Replanning.Storage;

/// <summary>What differs between SQLite and PostgreSQL. The stores' SQL is the same for both.</summary>
internal abstract class Database : IAsyncDisposable
{
    static Database() => DefaultTypeMap.MatchNamesWithUnderscores = true;

    /// <summary>The encoding, if it lacks some characters; otherwise null. It is known after the migration.</summary>
    public string? NarrowEncoding { get; protected set; }

    /// <summary>Brings the schema up to this release's.</summary>
    public abstract Task MigrateAsync(CancellationToken cancellation);

    /// <summary>
    /// A lock that no other replica holds, until it is disposed or its holder dies; null if one does.
    /// </summary>
    public abstract Task<IAsyncDisposable?> TryLockAsync(string name, CancellationToken cancellation);

    public abstract ValueTask DisposeAsync();

    /// <summary>
    /// Text in a form that the database can store. If its encoding is narrow, every character beyond ASCII becomes a \u
    /// escape, which leaves the meaning of JSON unchanged.
    /// </summary>
    public string? Storable(string? text) =>
        text is null || NarrowEncoding is null
            ? text
            : string.Concat(
                text.Select(character => char.IsAscii(character) ? $"{character}" : $"\\u{(int)character:x4}")
            );

    public async Task<List<T>> QueryAsync<T>(string sql, object? values, CancellationToken cancellation)
    {
        await using DbConnection connection = await OpenAsync(cancellation);
        return [.. await connection.QueryAsync<T>(new CommandDefinition(sql, values, cancellationToken: cancellation))];
    }

    /// <summary>Runs a query of one network, in which <c>@ids</c> stands for a list, for each few hundred ids.</summary>
    public async Task<List<T>> QueryByIdsAsync<T>(
        string sql,
        string network,
        IEnumerable<string> ids,
        CancellationToken cancellation
    )
    {
        const int IdsPerQuery = 500;
        List<T> found = [];
        foreach (string[] some in ids.Distinct().Chunk(IdsPerQuery))
        {
            // Dapper would pass a list to PostgreSQL as an array, which needs other SQL than SQLite's.
            Dictionary<string, object> values = some.Index()
                .ToDictionary(id => $"id{id.Index}", object (id) => id.Item);
            string list = string.Join(',', values.Keys.Select(name => $"@{name}"));
            values["network"] = network;
            found.AddRange(
                await QueryAsync<T>(sql.Replace("@ids", list, StringComparison.Ordinal), values, cancellation)
            );
        }

        return found;
    }

    /// <summary>Runs one statement that writes, and returns how many rows it touched.</summary>
    public Task<int> ExecuteAsync(string sql, object? values, CancellationToken cancellation) =>
        WriteAsync(
            connection => connection.ExecuteAsync(new CommandDefinition(sql, values, cancellationToken: cancellation)),
            cancellation
        );

    /// <summary>Runs one statement for each row, in one transaction, and returns how many rows that touched.</summary>
    public async Task<int> ExecuteAllAsync(string sql, IEnumerable<object> rows, CancellationToken cancellation)
    {
        int touched = 0;
        await TransactAsync(
            async transaction =>
            {
                touched = await transaction.ExecuteAsync(sql, rows.ToList());
                return true;
            },
            cancellation
        );
        return touched;
    }

    /// <summary>
    /// Runs statements as one. They are committed if <paramref name="work"/> returns true, and undone if not.
    /// </summary>
    public Task<bool> TransactAsync(Func<Transaction, Task<bool>> work, CancellationToken cancellation) =>
        WriteAsync(
            async connection =>
            {
                await using DbTransaction transaction = await connection.BeginTransactionAsync(cancellation);
                if (!await work(new Transaction(connection, transaction, cancellation)))
                {
                    return false;
                }

                await transaction.CommitAsync(CancellationToken.None);
                return true;
            },
            cancellation
        );

    protected static void Upgrade(UpgradeEngineBuilder builder, string dialect)
    {
        UpgradeEngine engine = builder
            .WithScriptsEmbeddedInAssembly(typeof(Database).Assembly, name =>
                name.Contains($".Migrations.{dialect}.", StringComparison.Ordinal)
            )
            .WithTransactionPerScript()
            .WithVariablesDisabled()
            .LogToNowhere()
            .Build();
        if (engine.GetExecutedButNotDiscoveredScripts() is [string unknown, ..])
        {
            throw new BadInputException(
                $"A newer release has changed this store ({unknown}). Run that release, or restore a backup from before the upgrade."
            );
        }

        if (engine.PerformUpgrade() is { Successful: false } failed)
        {
            throw new IOException($"The store could not be migrated: {failed.Error.Message}", failed.Error);
        }
    }

    protected abstract Task<DbConnection> OpenAsync(CancellationToken cancellation);

    protected virtual async Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> write, CancellationToken cancellation)
    {
        await using DbConnection connection = await OpenAsync(cancellation);
        return await write(connection);
    }
}

/// <summary>An open transaction.</summary>
internal sealed class Transaction(DbConnection connection, DbTransaction transaction, CancellationToken cancellation)
{
    /// <summary>Runs a statement, once for each item where <paramref name="values"/> is a list.</summary>
    public Task<int> ExecuteAsync(string sql, object? values) =>
        connection.ExecuteAsync(new CommandDefinition(sql, values, transaction, cancellationToken: cancellation));
}
