using System.Text;
using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;

namespace Scheduler.Drills;

/// <summary>
/// Rolls a graded network on a real broker, through a rise in a price, a closed harbour and a diverted ship. Its events
/// must name every ship and cargo consistently, and pass the checker as one plan.
/// </summary>
internal sealed class RefinerDrill(TankerScenario network, int periods, long workLimit)
{
    private const int PriceRisesIn = 6;
    private const int HarbourClosesIn = 11;
    private const int HarbourOpensIn = 13;
    private const int DivertsFrom = 15;

    private TankerScenario _world = network with { Periods = periods };
    private int _sent;

    public string? Postgres { get; init; }

    /// <summary>Where to write <c>scenario.json</c> and <c>plan.json</c>, for a checker from elsewhere.</summary>
    public string? OutputFolder { get; init; }

    public async Task<DrillReport> RunAsync(RabbitServer rabbit)
    {
        await using BrokerClient client = await BrokerClient.OnCleanBrokerAsync(rabbit);
        await client.ListenAsync();
        using var deployment = new Deployment { Broker = rabbit.Address, Postgres = Postgres };
        deployment.AddPaced(network, periods, ("WorkLimit", workLimit));
        DaemonProcess daemon = await deployment.StartReadyAsync();
        async Task SendAsync(string exchange, InputMessage message)
        {
            await client.SendAsync(exchange, Encoding.UTF8.GetBytes(MessageJson.Write(message)));
            await daemon.WaitForMetricAsync("scheduler_inputs_total", ++_sent);
        }

        EventLog events = client.Events;
        for (int period = 1; period <= periods; period++)
        {
            if (period == PriceRisesIn)
            {
                await SendAsync(Exchanges.Prices, PriceRise(Busiest(events, leg => leg.Source)));
            }
            else if (period == HarbourClosesIn)
            {
                await SendAsync(Exchanges.Disruptions, Closure(Busiest(events, leg => leg.From)));
            }
            else if (
                period >= DivertsFrom
                && !events.All.OfType<DiversionEvent>().Any()
                && Diversion(events, period) is DisruptionMessage diversion
            )
            {
                await SendAsync(Exchanges.Disruptions, diversion);
            }

            await SendAsync(Exchanges.Forecasts, Forecast(period));
            await events.WaitForPlansAsync(period);
        }

        return await ReportAsync(events);
    }

    private string Busiest(EventLog events, Func<DispatchEvent, string?> place) =>
        events
            .All.OfType<DispatchEvent>()
            .Where(leg => network.Contracts.Any(contract => contract.Id == leg.Source))
            .GroupBy(place)
            .MaxBy(legs => legs.Sum(leg => leg.Quantity))!
            .Key!;

    private PricesMessage PriceRise(string id)
    {
        Contract contract = network.Contracts.Single(each => each.Id == id);
        double price = 1.5 * (contract.Price?[PriceRisesIn] ?? 1);
        Contract dearer = contract with
        {
            Price = Series.Of(
                Enumerable
                    .Range(1, PriceRisesIn)
                    .Select(period => period < PriceRisesIn ? contract.Price?[period] ?? 0 : price)
            ),
        };
        _world = _world with { Contracts = [.. _world.Contracts.Select(each => each == contract ? dearer : each)] };
        return new PricesMessage
        {
            Id = "price",
            Network = network.Name,
            IssuedAt = DateTimeOffset.UtcNow,
            Prices =
            [
                new PriceQuote
                {
                    Contract = id,
                    Period = PriceRisesIn,
                    Price = price,
                },
            ],
        };
    }

    private DisruptionMessage Closure(string harbour)
    {
        IEnumerable<int> shut = Enumerable.Range(HarbourClosesIn, HarbourOpensIn - HarbourClosesIn);
        _world = _world with
        {
            Routes =
            [
                .. _world.Routes.Select(route =>
                    route.From == harbour ? route with { Closed = [.. route.Closed.Union(shut)] } : route
                ),
            ],
        };
        return new DisruptionMessage
        {
            Id = "closure",
            Network = network.Name,
            Type = DisruptionTypes.HarbourClosed,
            Harbour = harbour,
            From = HarbourClosesIn,
            To = HarbourOpensIn - 1,
        };
    }

    // A ship that left in the last period, to a harbour that it could have been sent to from the start.
    private DisruptionMessage? Diversion(EventLog events, int period) =>
        (
            from order in events.All.OfType<DispatchEvent>()
            where order.Period == period - 1 && order.Quantity > 0
            from route in network
                .Routes.Where(route =>
                    route.From == order.From && route.To != order.To && route.TankerTypes().Contains(order.TankerType)
                )
                .OrderBy(route => route.LeadTime)
                .DistinctBy(route => route.To)
            where
                (order.Chartered ? route.Charter : route.Cost).ContainsKey(order.TankerType)
                && route.FullLoad(network.TankerTypes.Single(type => type.Id == order.TankerType)) * order.Tankers
                    == order.Quantity
            from tank in network.Harbours.Single(harbour => harbour.Id == route.To).AllTanks()
            where tank.CostOf(order.Grade) is not null
            select new DisruptionMessage
            {
                Id = "diversion",
                Network = network.Name,
                Type = DisruptionTypes.ShipDiverted,
                Decision = order.Id,
                Ship = order.Ships![0],
                Harbour = route.To,
                Tank = tank.Id,
            }
        ).FirstOrDefault();

    private ForecastMessage Forecast(int first) =>
        new()
        {
            Id = $"forecast-{first}",
            Network = network.Name,
            IssuedAt = DateTimeOffset.UtcNow,
            Demand =
            [
                .. from tank in network.AllTanks()
                where tank.Demand is not null
                from period in Enumerable.Range(first, network.Periods)
                select new DemandFigure
                {
                    Site = tank.Id,
                    Period = period,
                    Quantity = tank.Demand![period],
                },
            ],
        };

    private async Task<DrillReport> ReportAsync(EventLog events)
    {
        var ships = new ShipLog(network, events.All);
        TankerPlan plan = ships.AsPlan(events.All);
        CheckReport report = TankerChecker.Check(_world, plan);
        if (OutputFolder is not null)
        {
            Directory.CreateDirectory(OutputFolder);
            await File.WriteAllTextAsync(Path.Combine(OutputFolder, "scenario.json"), ScenarioFile.Write(_world));
            await File.WriteAllTextAsync(
                Path.Combine(OutputFolder, "plan.json"),
                PlanFile.Write(plan with { Cost = report.Cost })
            );
        }

        DiversionEvent[] diversions = [.. events.All.OfType<DiversionEvent>()];
        string[] faults =
        [
            .. events.Faults(),
            .. ships.Faults(),
            .. report.Broken.Select(broken => broken.ToString()),
            .. ((string[])["price", "closure", "diversion"])
                .Except(events.Plans.SelectMany(each => each.InputIds))
                .Select(id => $"No plan used the {id}."),
            .. events
                .Plans.Where(each => each.Degraded || each.WarmStarted != each.Period > 1)
                .Select(each => $"Period {each.Period} is degraded, or has the wrong start."),
            // The diverted ship's route was priced as it was ordered.
            .. events
                .Plans.Where(each =>
                    each.Period < DivertsFrom - 1
                    && Math.Abs(each.PeriodCost - report.PeriodCosts[each.Period - 1]) > 0.01
                )
                .Select(each =>
                    $"Period {each.Period} reports {each.PeriodCost}, and cost {report.PeriodCosts[each.Period - 1]}."
                ),
        ];
        return new DrillReport(
            FormattableString.Invariant(
                $"{periods} periods of {network.Name}: {events.All.Count} events, {ships.Legs.DistinctBy(leg => leg.Ship).Count()} ships, {ships.Legs.Count(leg => leg.Cargo is not null)} cargoes, {diversions.Length} diversion, cost {report.Cost:N0}."
            ),
            faults
        );
    }
}
