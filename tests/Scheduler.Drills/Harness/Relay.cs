using System.Net;
using System.Net.Sockets;

namespace Scheduler.Drills.Harness;

/// <summary>Stands between a daemon and its broker, and can hold back either direction.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private volatile bool _losesRequests;
    private volatile bool _losesAnswers;

    public Relay(int serverPort)
    {
        _listener.Start();
        _ = AcceptAsync(serverPort);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Whether what the daemon sends is thrown away.</summary>
    public bool LosesRequests
    {
        get => _losesRequests;
        set => _losesRequests = value;
    }

    /// <summary>Whether what the broker sends, confirms among it, is thrown away.</summary>
    public bool LosesAnswers
    {
        get => _losesAnswers;
        set => _losesAnswers = value;
    }

    public void Dispose() => _listener.Dispose();

    private static async Task CopyAsync(NetworkStream from, NetworkStream to, Func<bool> lose)
    {
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = await from.ReadAsync(buffer)) > 0; )
        {
            await to.WriteAsync(buffer.AsMemory(0, lose() ? 0 : count));
        }
    }

    private async Task AcceptAsync(int serverPort)
    {
        while (true)
        {
            _ = JoinAsync(await _listener.AcceptTcpClientAsync(), serverPort);
        }
    }

    private async Task JoinAsync(TcpClient accepted, int serverPort)
    {
        using TcpClient client = accepted,
            server = new();
        client.NoDelay = server.NoDelay = true;
        await server.ConnectAsync(IPAddress.Loopback, serverPort);
        await Task.WhenAny(
            CopyAsync(client.GetStream(), server.GetStream(), () => LosesRequests),
            CopyAsync(server.GetStream(), client.GetStream(), () => LosesAnswers)
        );
    }
}
