using System.Diagnostics;
using Npgsql;

namespace Scheduler.Drills.Harness;

/// <summary>A private PgBouncer on loopback, in transaction mode, in front of one database.</summary>
internal sealed class PgBouncer : IDisposable
{
    private const string Program = "/usr/sbin/pgbouncer";

    private readonly string _folder = Directory.CreateTempSubdirectory("scheduler-pgbouncer-").FullName;
    private Process? _process;

    public static bool IsInstalled => File.Exists(Program);

    /// <summary>Starts it, and returns the connection string that leads through it.</summary>
    /// <param name="postgres">The database's own connection string.</param>
    /// <param name="poolSize">The connections that all its clients share.</param>
    public async Task<string> StartAsync(string postgres, int poolSize)
    {
        var server = new NpgsqlConnectionStringBuilder(postgres);
        var pooled = new NpgsqlConnectionStringBuilder(postgres) { Port = Machine.FreePort() };
        string settings = Path.Combine(_folder, "pgbouncer.ini");

        // Round robin gives each transaction another connection, so that any reliance on a session fails at once.
        await File.WriteAllTextAsync(
            settings,
            $"""
            [databases]
            {server.Database} = host={server.Host} port={server.Port} user={server.Username}
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = {pooled.Port}
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = {poolSize}
            server_round_robin = 1

            """
        );

        // It refuses to run as root.
        string[] user = Environment.IsPrivilegedProcess ? ["-u", "postgres"] : [];
        if (Environment.IsPrivilegedProcess)
        {
            await Machine.RunAsync(new ProcessStartInfo("chown", ["-R", "postgres", _folder]));
        }

        _process = Process.Start(Program, ["-q", .. user, settings]);
        await Wait.UntilAsync("PgBouncer to start", () => AnswersAsync($"{pooled};Pooling=false"));
        return pooled.ConnectionString;
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private async Task<bool> AnswersAsync(string connectionString)
    {
        try
        {
            await using var connection = new NpgsqlConnection(connectionString);
            await connection.OpenAsync();
            return true;
        }
        catch (NpgsqlException) when (!_process!.HasExited)
        {
            return false;
        }
    }
}
