using System.Threading.Channels;
using Forecast.Adapter;
using Microsoft.Extensions.DependencyInjection;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;

namespace Scheduler.Worker.Demo;

/// <summary>
/// Made-up news on the in-memory bus: a forecast before each period, a rise in freight rates, and a canal that shuts
/// for a while.
/// </summary>
internal sealed class DemoFeed
{
    private const int FreightRisesIn = 3;
    private const double FreightIndex = 1.4;
    private const int CanalShutsIn = 5;
    private const int CanalOpensIn = 9;

    private readonly Channel<int> _coming = Channel.CreateUnbounded<int>();
    private readonly Random _random = new(1);

    public void PeriodPlanned(int period) => _coming.Writer.TryWrite(period + 1);

    public async Task RunAsync(IServiceProvider services, CancellationToken stopping)
    {
        InputBus bus = services.GetRequiredService<InputBus>();
        var network = (TankerScenario)services.GetRequiredService<NetworkCatalog>().All[0].Definition.Scenario;
        PeriodPlanned(0);
        await foreach (int period in _coming.Reader.ReadAllAsync(stopping))
        {
            if (period == FreightRisesIn)
            {
                Console.WriteLine(
                    $"\nNews: freight rates rise by {100 * (FreightIndex - 1):0}% from period {period} on."
                );
                await bus.SendAsync(Exchanges.Prices, FreightRates(network), stopping);
            }

            if (period == CanalShutsIn)
            {
                Console.WriteLine($"\nNews: the canal is shut in periods {CanalShutsIn} to {CanalOpensIn - 1}.");
                foreach (Route route in network.Routes.Where(route => route.Canal))
                {
                    await bus.SendAsync(Exchanges.Disruptions, Closure(network, route), stopping);
                }
            }

            await bus.SendAsync(Exchanges.Forecasts, Forecast(network, period), stopping);
        }
    }

    private static PricesMessage FreightRates(TankerScenario network) =>
        new()
        {
            Id = "freight-rates",
            Network = network.Name,
            IssuedAt = DateTimeOffset.UtcNow,
            Prices =
            [
                .. network.TankerTypes.Select(type => new PriceQuote
                {
                    TankerType = type.Id,
                    Period = FreightRisesIn,
                    Price = FreightIndex,
                }),
            ],
        };

    private static DisruptionMessage Closure(TankerScenario network, Route route) =>
        new()
        {
            Id = $"shut-{route.Id}",
            Network = network.Name,
            Type = DisruptionTypes.RouteClosed,
            Route = route.Id,
            From = CanalShutsIn,
            To = CanalOpensIn - 1,
        };

    // The baseline, with a season of 26 periods and some noise.
    private ForecastMessage Forecast(TankerScenario network, int first) =>
        new()
        {
            Id = $"forecast-{first}",
            Network = network.Name,
            IssuedAt = DateTimeOffset.UtcNow,
            Demand =
            [
                .. network
                    .AllTanks()
                    .Where(tank => tank.Demand is not null)
                    .SelectMany(tank =>
                        Enumerable
                            .Range(first, network.Periods)
                            .Select(period => new DemandFigure
                            {
                                Site = tank.Id,
                                Period = period,
                                Quantity = Math.Round(
                                    tank.Demand![period]
                                        * (
                                            0.95
                                            + (0.2 * Math.Sin(period * Math.Tau / 26))
                                            + (0.1 * _random.NextDouble())
                                        )
                                ),
                            })
                    ),
            ],
        };
}
