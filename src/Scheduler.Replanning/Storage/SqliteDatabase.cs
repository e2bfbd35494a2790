using System.Data.Common;
using Dapper;
using DbUp;
using Microsoft.Data.Sqlite;

namespace Scheduler.Replanning.Storage;

/// <summary>One file, for one daemon and any number of commands beside it.</summary>
internal sealed class SqliteDatabase(string directory) : Database
{
    // What .NET reports for a file that another process has locked: a sharing violation, or the system's EWOULDBLOCK.
    private static readonly int LockIsHeld =
        OperatingSystem.IsWindows() ? unchecked((int)0x80070020)
        : OperatingSystem.IsLinux() ? 11
        : 35;

    private readonly string _connectionString = new SqliteConnectionStringBuilder
    {
        DataSource = PathIn(directory),
    }.ToString();

    // SQLite has one writer, and its driver waits for it by sleeping 150 ms at a time. This process's writers queue
    // here instead.
    private readonly SemaphoreSlim _writer = new(1);

    public static string PathIn(string directory) => Path.GetFullPath(Path.Combine(directory, "scheduler.db"));

    /// <summary>Claims the store for this daemon until the claim is disposed or the process ends.</summary>
    /// <exception cref="IOException">Another daemon has it, or its folder cannot be written.</exception>
    public static IDisposable Claim(string directory)
    {
        try
        {
            Directory.CreateDirectory(directory);
            string path = Path.Combine(directory, "scheduler.lock");
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (error.HResult == LockIsHeld)
        {
            throw new IOException(
                $"Another daemon is using {PathIn(directory)}. Stop it, or set ConnectionStrings:Postgres to run several. ({error.Message})",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"The data directory {Path.GetFullPath(directory)} cannot be written. Make it writable, or set Scheduler:DataDirectory to one that is. ({error.Message})",
                error
            );
        }
    }

    /// <summary>Writes the store as of one moment into a new file, while others go on reading and writing it.</summary>
    /// <remarks>It neither migrates the store nor writes to it.</remarks>
    /// <exception cref="IOException">The store is damaged, or the copy cannot be written.</exception>
    public async Task CopyToAsync(string path, CancellationToken cancellation)
    {
        try
        {
            await QueryAsync<int>("VACUUM INTO @path", new { path }, cancellation);
        }
        catch (SqliteException error)
        {
            throw new IOException($"{PathIn(directory)} could not be copied: {error.Message}", error);
        }
    }

    public override async Task MigrateAsync(CancellationToken cancellation)
    {
        Directory.CreateDirectory(directory);
        try
        {
            await ExecuteAsync("PRAGMA journal_mode = WAL", null, cancellation);
            Upgrade(DeployChanges.To.SqliteDatabase(_connectionString), "Sqlite");
        }
        catch (SqliteException error)
        {
            throw new IOException($"{PathIn(directory)} cannot be used: {error.Message}", error);
        }
    }

    // Only the daemon takes locks, and its claim already shuts out every other.
    public override Task<IAsyncDisposable?> TryLockAsync(string name, CancellationToken cancellation) =>
        Task.FromResult<IAsyncDisposable?>(Stream.Null);

    public override ValueTask DisposeAsync()
    {
        using var connection = new SqliteConnection(_connectionString);
        SqliteConnection.ClearPool(connection);
        _writer.Dispose();
        return ValueTask.CompletedTask;
    }

    protected override async Task<DbConnection> OpenAsync(CancellationToken cancellation)
    {
        var connection = new SqliteConnection(_connectionString);
        await connection.OpenAsync(cancellation);
        return connection;
    }

    protected override async Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> write, CancellationToken cancellation)
    {
        await _writer.WaitAsync(cancellation);
        try
        {
            await using DbConnection connection = await OpenAsync(cancellation);

            // A commit that a power cut could undo would let a period be published twice.
            await connection.ExecuteAsync("PRAGMA synchronous = FULL");
            return await write(connection);
        }
        finally
        {
            _writer.Release();
        }
    }
}
