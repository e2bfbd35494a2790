using RabbitMQ.Client;

namespace Forecast.Adapter;

/// <summary>
/// The parts of an <c>amqp://</c> or <c>amqps://</c> address. Intake and publishing both read it here, so they cannot
/// differ.
/// </summary>
internal sealed class BrokerAddress
{
    // The client drops its connection at a message above its own limit, and would get the same one again for ever.
    private const uint LargestAtTheBroker = 512 << 20;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(10);

    /// <exception cref="ArgumentException">
    /// The address is malformed. The message may quote it, password and all.
    /// </exception>
    public BrokerAddress(Uri address)
    {
        Factory = new ConnectionFactory
        {
            Uri = address,
            RequestedHeartbeat = Heartbeat,
            AutomaticRecoveryEnabled = false,
            MaxInboundMessageBodySize = LargestAtTheBroker,
        };
        Factory.VirtualHost = Factory.VirtualHost.Length > 0 ? Factory.VirtualHost : ConnectionFactory.DefaultVHost;

        // Given an address, the client would accept a certificate made out to another host.
        Factory.Ssl.ServerName = Factory.HostName;
        Factory.Ssl.AcceptablePolicyErrors = System.Net.Security.SslPolicyErrors.None;
    }

    public static IReadOnlyList<string> QueueTypes { get; } = ["classic", "quorum"];

    public ConnectionFactory Factory { get; }

    /// <summary>
    /// One of <see cref="QueueTypes"/>, for each queue that does not exist yet; null for the default.
    /// </summary>
    public string? QueueType { get; init; }

    public string Host => Factory.HostName;

    public int Port => Factory.Endpoint.Port;
}
