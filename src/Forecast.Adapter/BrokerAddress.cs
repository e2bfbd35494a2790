using RabbitMQ.Client;

namespace Forecast.Adapter;

/// <summary>
/// The parts of an <c>amqp://</c> or <c>amqps://</c> address. Intake and publishing both read it here, so they cannot
/// differ.
/// </summary>
internal sealed class BrokerAddress
{
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(10);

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
        };
        Factory.VirtualHost = Factory.VirtualHost.Length > 0 ? Factory.VirtualHost : ConnectionFactory.DefaultVHost;

        // Given an address, the client would accept a certificate made out to another host.
        Factory.Ssl.ServerName = Factory.HostName;
        Factory.Ssl.AcceptablePolicyErrors = System.Net.Security.SslPolicyErrors.None;
    }

    public ConnectionFactory Factory { get; }

    public string Host => Factory.HostName;

    public int Port => Factory.Endpoint.Port;

    public string VirtualHost => Factory.VirtualHost;

    public string User => Factory.UserName;

    public string Password => Factory.Password;

    public bool Secure => Factory.Ssl.Enabled;
}
