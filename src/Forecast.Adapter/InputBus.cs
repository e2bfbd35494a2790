using System.Diagnostics;
using MassTransit;
using MassTransit.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;

namespace Forecast.Adapter;

/// <summary>The bus on which inputs come. No other code knows of MassTransit.</summary>
internal sealed class InputBus(IBusControl bus, Intake intake)
{
    private const int ForecastsAtOnce = 32;
    private const uint LargestAtTheBroker = 512 << 20;

    private static readonly TimeSpan QuietTime = TimeSpan.FromMilliseconds(400);
    private static readonly string[] InputExchanges =
    [
        Exchanges.Forecasts,
        Exchanges.StockReadings,
        Exchanges.Disruptions,
        Exchanges.Cargoes,
        Exchanges.Pins,
    ];

    /// <summary>Whether every queue is being consumed.</summary>
    public bool IsConnected => bus.CheckHealth().Status == BusHealthStatus.Healthy;

    /// <summary>Consumes the input exchanges of a broker, or of an in-memory bus where there is none.</summary>
    public static void AddTo(IServiceCollection services, BrokerAddress? broker)
    {
        // MassTransit reports usage to its vendor unless told not to, and this variable overrides its own setting.
        Environment.SetEnvironmentVariable("MASSTRANSIT_USAGE_TELEMETRY", "false");
        services.AddSingleton<Intake>().AddSingleton<InputBus>();
        services.Configure<MassTransitHostOptions>(options =>
        {
            // A message that waits for the store is left to the broker, which delivers it again.
            options.ConsumerStopTimeout = TimeSpan.FromSeconds(1);
            options.StopTimeout = TimeSpan.FromSeconds(5);
        });
        services.AddMassTransit(transit =>
        {
            transit.DisableUsageTelemetry();
            if (broker is null)
            {
                transit.UsingInMemory(
                    (context, memory) =>
                        Array.ForEach(InputExchanges, exchange =>
                            memory.ReceiveEndpoint(exchange, endpoint => Consume(endpoint, exchange, context))
                        )
                );
            }
            else
            {
                transit.UsingRabbitMq((context, rabbit) => UseBroker(rabbit, broker, context));
            }
        });
    }

    /// <summary>
    /// Waits until intake is connected and has gone quiet, which means that the queues are empty; or gives up.
    /// </summary>
    public async Task CatchUpAsync(TimeSpan patience, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        for (
            int? quietAt = null;
            Stopwatch.GetElapsedTime(started) < patience;
            await Task.Delay(QuietTime, cancellation)
        )
        {
            (int begun, int finished) = intake.Progress;
            if (begun == quietAt)
            {
                return;
            }

            quietAt = IsConnected && begun == finished ? begun : null;
        }
    }

    /// <summary>Sends an input as plain JSON, as any producer would.</summary>
    public async Task SendAsync(string exchange, InputMessage message, CancellationToken cancellation)
    {
        ISendEndpoint endpoint = await bus.GetSendEndpoint(new Uri($"exchange:{exchange}"));
        var body = new CopyBodySerializer(
            SystemTextJsonRawMessageSerializer.JsonContentType,
            new StringMessageBody(MessageJson.Write(message))
        );
        await endpoint.Send(new Delivery(), context => context.Serializer = body, cancellation);
    }

    private static void UseBroker(
        IRabbitMqBusFactoryConfigurator rabbit,
        BrokerAddress address,
        IServiceProvider services
    )
    {
        rabbit.Host(address.Host, (ushort)address.Port, address.VirtualHost, "scheduler intake", host =>
        {
            host.Username(address.User);
            host.Password(address.Password);
            host.Heartbeat(BrokerAddress.Heartbeat);

            // The client drops its connection at a message above its own limit, and would get the same one again for
            // ever.
            host.MaxMessageSize(LargestAtTheBroker);
            if (address.Secure)
            {
                host.UseSsl(ssl =>
                {
                    ssl.ServerName = address.Host;
                    ssl.Protocol = System.Security.Authentication.SslProtocols.None;

                    // MassTransit accepts an untrusted certificate chain by default.
                    ssl.EnforcePolicyErrors(System.Net.Security.SslPolicyErrors.RemoteCertificateChainErrors);
                });
            }
        });

        // A daemon of shadows takes copies through queues of its own, or it would take messages from the live one.
        bool copies = services.GetRequiredService<NetworkCatalog>().OnlyShadows;
        foreach (string exchange in InputExchanges)
        {
            rabbit.ReceiveEndpoint(copies ? $"{exchange}.shadow" : exchange, endpoint =>
            {
                if (copies)
                {
                    endpoint.Bind(exchange);
                }

                Consume(endpoint, exchange, services);
            });
        }
    }

    private static void Consume(IReceiveEndpointConfigurator endpoint, string exchange, IServiceProvider services)
    {
        Intake intake = services.GetRequiredService<Intake>();
        endpoint.ConfigureConsumeTopology = false;
        endpoint.PublishFaults = false;

        // Forecasts say when they were issued. For the others the order of receipt may decide, so they come one at a
        // time.
        endpoint.PrefetchCount = exchange == Exchanges.Forecasts ? ForecastsAtOnce : 1;
        endpoint.ConcurrentMessageLimit = endpoint.PrefetchCount;
        endpoint.ClearSerialization();
        endpoint.AddSerializer(new AnyBodyDeserializer());
        endpoint.AddDeserializer(new AnyBodyDeserializer(), isDefault: true);
        endpoint.Handler<Delivery>(context =>
            intake.TakeAsync(
                exchange,
                context.ReceiveContext.Body.GetBytes(),
                context.ReceiveContext.TransportHeaders.Get<string>("traceparent")
                    ?? context.ReceiveContext.TransportHeaders.Get<string>("MT-Activity-Id"),
                context.CancellationToken
            )
        );
    }
}
