using System.Diagnostics;
using Npgsql;

namespace Scheduler.Drills.Harness;

/// <summary>
/// A private PostgreSQL on loopback. Only where it is <paramref name="durable"/> does it wait for the disk.
/// </summary>
internal sealed class PostgresServer(bool durable = false) : IAsyncDisposable
{
    public const string Password = "database-secret-4826";

    private const string Versions = "/usr/lib/postgresql";

    private readonly string _folder = Directory.CreateTempSubdirectory("scheduler-postgres-").FullName;
    private readonly int _port = Machine.FreePort();
    private bool _running;
    private int _databases;

    public static bool IsInstalled => Programs is not null;

    private static string? Programs =>
        Directory.Exists(Versions)
            ? Directory
                .GetDirectories(Versions)
                .Select(version => Path.Combine(version, "bin"))
                .Order()
                .LastOrDefault(bin => File.Exists(Path.Combine(bin, "initdb")))
            : null;

    private string Data => Path.Combine(_folder, "data");

    public async Task StartAsync()
    {
        if (!Directory.Exists(Data))
        {
            if (Environment.IsPrivilegedProcess)
            {
                await Machine.RunAsync(new ProcessStartInfo("chown", ["postgres", _folder]));
            }

            await RunAsync(
                "initdb",
                "-D",
                Data,
                "-A",
                "trust",
                "-U",
                "planner",
                "-E",
                "UTF8",
                "--no-locale",
                "--no-sync"
            );
        }

        if (!_running)
        {
            await RunAsync(
                "pg_ctl",
                "-D",
                Data,
                "-l",
                Path.Combine(_folder, "log"),
                "-w",
                "start",
                "-o",
                $"-p {_port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync={(durable ? "on" : "off")}"
            );
            _running = true;
        }
    }

    /// <summary>Stops it as a crash would, with no checkpoint and no goodbye to its clients.</summary>
    public async Task StopAsync()
    {
        if (_running)
        {
            await RunAsync("pg_ctl", "-D", Data, "-m", "immediate", "-w", "stop");
            _running = false;
        }
    }

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabaseAsync(string encoding = "UTF8")
    {
        await StartAsync();
        string name = $"scheduler{Interlocked.Increment(ref _databases)}";
        string server = $"Host=127.0.0.1;Port={_port};Username=planner;Password={Password};GSS Encryption Mode=Disable";
        await using var connection = new NpgsqlConnection($"{server};Database=postgres;Pooling=false");
        await connection.OpenAsync();
        await using var create = new NpgsqlCommand(
            $"CREATE DATABASE {name} ENCODING '{encoding}' TEMPLATE template0",
            connection
        );
        await create.ExecuteNonQueryAsync();
        return $"{server};Database={name}";
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Directory.Delete(_folder, recursive: true);
    }

    // The server refuses to run as root.
    private async Task RunAsync(string program, params string[] arguments)
    {
        string path = Path.Combine(Programs!, program);
        ProcessStartInfo start = Environment.IsPrivilegedProcess
            ? new("/usr/sbin/runuser", ["-u", "postgres", "--", path, .. arguments])
            : new(path, arguments);
        start.WorkingDirectory = _folder;
        if (await Machine.RunAsync(start) is { ExitCode: not 0 } failed)
        {
            throw new IOException($"{program} failed: {failed.Error}");
        }
    }
}
