using System.Diagnostics;
using System.Globalization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Scheduler.Drills.Harness;

/// <summary>A private RabbitMQ on loopback.</summary>
/// <param name="conda">The conda environment that holds it; null for Debian's.</param>
internal sealed class RabbitServer(string? conda = null) : IAsyncDisposable
{
    public const string Password = "broker-secret-7391";

    private readonly string _folder = Directory.CreateTempSubdirectory("scheduler-rabbit-").FullName;
    private readonly int _distributionPort = Machine.FreePort();
    private readonly int _mapperPort = Machine.FreePort();
    private Process? _mapper;
    private Process? _server;

    /// <summary>Where <c>.ci/run</c> installs RabbitMQ 4, unless the variable names another place.</summary>
    public static string Version4 =>
        Environment.GetEnvironmentVariable("RABBITMQ4_PREFIX")
        ?? Path.Combine(
            Environment.GetEnvironmentVariable("XDG_CACHE_HOME")
                ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".cache"),
            "scheduler-rabbitmq4"
        );

    public bool IsInstalled => File.Exists(Script);

    public int Port { get; } = Machine.FreePort();

    public int SecurePort { get; } = Machine.FreePort();

    /// <summary>The self-signed certificate of <see cref="SecurePort"/>, made out to localhost.</summary>
    public string CertificateFile => InFolder("certificate.pem");

    public string Address => AddressAt(Port);

    private string Script =>
        conda is null
            ? "/usr/lib/rabbitmq/bin/rabbitmq-server"
            : Path.Combine(conda, "lib/rabbitmq/sbin/rabbitmq-server");

    public static string AddressAt(int port) => $"amqp://planner:{Password}@127.0.0.1:{port}/";

    public Task<IConnection> ConnectAsync(ushort consumers = 1) =>
        new ConnectionFactory
        {
            Uri = new Uri(Address),
            AutomaticRecoveryEnabled = false,
            ConsumerDispatchConcurrency = consumers,
            MaxInboundMessageBodySize = 128 << 20,
        }.CreateConnectionAsync();

    /// <summary>Makes another account, and connects as that.</summary>
    public async Task<IConnection> ConnectAsAsync(string user)
    {
        await ControlAsync("add_user", user, Password);
        await ControlAsync("set_permissions", user, ".*", ".*", ".*");
        return await new ConnectionFactory
        {
            Uri = new Uri(Address),
            UserName = user,
            AutomaticRecoveryEnabled = false,
        }.CreateConnectionAsync();
    }

    /// <summary>Starts it unless it is running, with whatever it held when it stopped.</summary>
    public async Task StartAsync()
    {
        if (_server is not null)
        {
            return;
        }

        await WriteCertificateAsync();
        await File.WriteAllTextAsync(
            InFolder("rabbitmq.conf"),
            $"""
            listeners.tcp.1 = 127.0.0.1:{Port}
            listeners.ssl.1 = 127.0.0.1:{SecurePort}
            ssl_options.certfile = {CertificateFile}
            ssl_options.keyfile = {InFolder("key.pem")}
            ssl_options.verify = verify_none
            distribution.listener.interface = 127.0.0.1
            default_user = planner
            default_pass = {Password}

            """
        );
        await File.WriteAllTextAsync(InFolder("plugins"), "[].");
        await File.WriteAllTextAsync(InFolder("env.conf"), "");
        _mapper ??= Process.Start(
            conda is null ? "epmd" : Path.Combine(conda, "bin", "epmd"),
            ["-address", "127.0.0.1", "-port", $"{_mapperPort}"]
        );
        _server = Process.Start(
            WithEnvironment(new("/bin/sh", ["-c", "exec \"$0\" > \"$1\" 2>&1", Script, InFolder("output")]))
        )!;
        await Wait.UntilAsync("RabbitMQ to start", AnswersAsync);
    }

    /// <summary>Raises or lifts the broker's memory alarm, by way of its own control program.</summary>
    public Task SetAlarmAsync(bool raised) => ControlAsync("set_vm_memory_high_watermark", raised ? "0" : "0.4");

    public async Task StopAsync()
    {
        if (_server is not null)
        {
            if (File.Exists(InFolder("pid")) && !_server.HasExited)
            {
                await Machine.SignalAsync(
                    int.Parse(await File.ReadAllTextAsync(InFolder("pid")), CultureInfo.InvariantCulture),
                    "TERM"
                );
            }

            await _server
                .WaitForExitAsync()
                .WaitAsync(TimeSpan.FromSeconds(30))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            _server.Kill(entireProcessTree: true);
            _server.Dispose();
            _server = null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _mapper?.Kill();
        _mapper?.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private async Task ControlAsync(params string[] arguments)
    {
        string program = Path.Combine(Path.GetDirectoryName(Script)!, "rabbitmqctl");
        if (await Machine.RunAsync(WithEnvironment(new(program, arguments))) is { ExitCode: not 0 } failed)
        {
            throw new IOException($"rabbitmqctl failed: {failed.Error}");
        }
    }

    private string InFolder(string name) => Path.Combine(_folder, name);

    private ProcessStartInfo WithEnvironment(ProcessStartInfo start)
    {
        const string OnLoopback = "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}";
        (string Name, string Value)[] variables =
        [
            ("HOME", _folder),
            ("RABBITMQ_NODENAME", $"test{Port}@localhost"),
            ("RABBITMQ_CONFIG_FILE", InFolder("rabbitmq.conf")),
            ("RABBITMQ_CONF_ENV_FILE", InFolder("env.conf")),
            ("RABBITMQ_MNESIA_BASE", InFolder("data")),
            ("RABBITMQ_LOG_BASE", InFolder("log")),
            ("RABBITMQ_ENABLED_PLUGINS_FILE", InFolder("plugins")),
            ("RABBITMQ_PID_FILE", InFolder("pid")),
            ("RABBITMQ_DIST_PORT", $"{_distributionPort}"),
            ("ERL_EPMD_PORT", $"{_mapperPort}"),
            ("ERL_EPMD_ADDRESS", "127.0.0.1"),
            ("RABBITMQ_CTL_ERL_ARGS", OnLoopback),
            // Erlang otherwise spins while idle, which takes the cores from the daemon under test.
            ("RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS", $"{OnLoopback} +sbwt none +sbwtdcpu none +sbwtdio none"),
        ];
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        if (conda is not null)
        {
            start.Environment["PATH"] = $"{Path.Combine(conda, "bin")}:{start.Environment["PATH"]}";
        }

        return start;
    }

    private async Task WriteCertificateAsync()
    {
        using var key = RSA.Create(2048);
        using X509Certificate2 certificate = new CertificateRequest(
            "CN=localhost",
            key,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        ).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await File.WriteAllTextAsync(CertificateFile, certificate.ExportCertificatePem());
        await File.WriteAllTextAsync(InFolder("key.pem"), key.ExportPkcs8PrivateKeyPem());
    }

    private async Task<bool> AnswersAsync()
    {
        try
        {
            await using IConnection connection = await ConnectAsync();
            return true;
        }
        catch (BrokerUnreachableException)
        {
            return _server!.HasExited
                ? throw new IOException($"RabbitMQ did not start: {await File.ReadAllTextAsync(InFolder("output"))}")
                : false;
        }
    }
}
