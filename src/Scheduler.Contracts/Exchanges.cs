namespace Scheduler.Contracts;

/// <summary>The names of the RabbitMQ exchanges. All are durable and declared without arguments.</summary>
public static class Exchanges
{
    /// <summary>The fanout exchange for a <see cref="ForecastMessage"/>.</summary>
    public const string Forecasts = "scheduler.forecasts";

    /// <summary>The fanout exchange for a <see cref="StockReadingMessage"/>.</summary>
    public const string StockReadings = "scheduler.stock-readings";

    /// <summary>The fanout exchange for a <see cref="DisruptionMessage"/>.</summary>
    public const string Disruptions = "scheduler.disruptions";

    /// <summary>The fanout exchange for a <see cref="CargoesMessage"/>.</summary>
    public const string Cargoes = "scheduler.cargoes";

    /// <summary>The fanout exchange for an <see cref="OrdersMessage"/>.</summary>
    public const string Orders = "scheduler.orders";

    /// <summary>The fanout exchange for a <see cref="PricesMessage"/>.</summary>
    public const string Prices = "scheduler.prices";

    /// <summary>The fanout exchange for a <see cref="PinMessage"/>.</summary>
    public const string Pins = "scheduler.pins";

    /// <summary>
    /// The topic exchange on which each <see cref="SchedulerEvent"/> leaves, with the key <c>NETWORK.TYPE</c>.
    /// </summary>
    public const string Decisions = "scheduler.decisions";

    /// <summary>
    /// The fanout exchange, and its queue of the same name, where events wait that no other queue takes.
    /// </summary>
    public const string Unrouted = "scheduler.decisions.unrouted";
}
