using Optimizer;
using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Cycles;

namespace Scheduler.Tests.Worlds;

/// <summary>
/// The graded example with room for backlog, so that no demand is lost, under news that names ships and cargoes.
/// </summary>
internal sealed class RefinerWorld(Random random) : World(random)
{
    public override TankerScenario Network { get; } =
        (Networks.Refiner with { Periods = 8 }).WithTanks(tank =>
            tank.Demand is null
                ? tank
                : tank with
                {
                    MinStock = Series.Constant(-1e4),
                    MaxStock = Series.Constant(0.7 * tank.MaxStock[1]),
                    Stock = tank.Stock / 2,
                    BacklogCost = 60,
                }
        );

    public override (string Exchange, object Fields) News(DateTimeOffset now)
    {
        int period = Calendar.PeriodAt(now);
        ShipLog.Leg[] recent = [.. Log().Legs.TakeLast(5)];
        ShipLog.Leg? leg = recent.Length > 0 ? Any(recent) : null;
        Harbour customer = Any([.. Network.Harbours.Where(harbour => harbour.Role == HarbourRole.Customer)]);
        return Random.Next(leg is null ? 3 : 8) switch
        {
            0 => (
                Exchanges.Prices,
                new
                {
                    prices = new[]
                    {
                        new
                        {
                            contract = Any(Network.Contracts).Id,
                            period,
                            price = Random.Next(40),
                        },
                    },
                }
            ),
            1 => Disruption(
                new
                {
                    type = Random.Next(4) == 0 ? DisruptionTypes.HarbourReopened : DisruptionTypes.HarbourClosed,
                    harbour = Any(Network.Harbours).Id,
                    from = now.AddDays(Random.Next(-8, 8)),
                    to = period + Random.Next(1, 3),
                }
            ),
            2 => Disruption(
                new
                {
                    type = DisruptionTypes.SupplyLimited,
                    source = Any(Network.Contracts).Id,
                    from = now.AddDays(Random.Next(-8, 8)),
                    to = period + 2,
                    capacity = Random.Next(150),
                }
            ),
            3 or 4 => Disruption(
                new
                {
                    type = DisruptionTypes.ShipDiverted,
                    ship = leg!.Ship,
                    harbour = customer.Id,
                    tank = Any(customer.AllTanks()).Id,
                    arrives = period + Random.Next(1, 3),
                }
            ),
            5 => Disruption(
                new
                {
                    type = DisruptionTypes.ArrivalDelayed,
                    ship = leg!.Ship,
                    arrives = period + Random.Next(3),
                }
            ),
            6 => Disruption(
                new
                {
                    type = DisruptionTypes.DecisionCancelled,
                    decision = leg!.Order.Id,
                    ship = leg.Ship,
                }
            ),
            _ => (
                Exchanges.Pins,
                new
                {
                    ship = leg!.Ship,
                    route = Any([.. Network.Routes.Where(route => route.From == leg.To)]).Id,
                    period = Math.Max(period + 1, leg.Arrives),
                }
            ),
        };
    }

    public override void Check(NextHorizon next)
    {
        var horizon = (TankerScenario)ScenarioFile.Parse(ScenarioFile.Write(next.Horizon.Scenario), "horizon").Scenario;
        ShipLog log = Log();
        Assert.Empty(log.Faults());
        Assert.Equal(
            log.Whereabouts.Select(ship => $"{ship.Key} {ship.Value}").Order(),
            horizon
                .Harbours.SelectMany(harbour => harbour.Ships, (harbour, ship) => $"{ship} {harbour.Id}")
                .Concat(
                    horizon
                        .AtSea.Where(leg => !leg.Chartered)
                        .SelectMany(
                            leg => leg.Ships!,
                            (leg, ship) => $"{ship} {Network.Routes.Single(route => route.Id == leg.Route).To}"
                        )
                )
                .Order()
        );

        double Loaded(Func<DispatchEvent, bool> which) =>
            log.Legs.Where(leg => which(leg.Order)).Sum(leg => leg.Order.Quantity / leg.Order.Tankers);
        foreach (
            (Contract contract, LiftingWindow window) in horizon.Contracts.SelectMany(
                contract => contract.Windows,
                (contract, window) => (contract, window)
            )
        )
        {
            LiftingWindow inFile = Network
                .Contracts.Single(each => each.Id == contract.Id)
                .Windows.Single(each => each.To == window.To + next.Period - 1);
            Assert.Equal(
                Loaded(order => order.Source == contract.Id && order.Period >= inFile.From),
                window.Lifted,
                1e-3
            );
        }

        static double OilIn(TankerScenario state) =>
            state.AllTanks().Sum(tank => tank.Stock) + state.AtSea.Sum(leg => leg.Quantity);
        Assert.Equal(
            OilIn(Network)
                + (
                    (next.Period - 1)
                    * Network.AllTanks().Sum(tank => (tank.Production?[1] ?? 0) - (tank.Demand?[1] ?? 0))
                )
                + Loaded(order => Network.Contracts.Any(contract => contract.Id == order.Source))
                + Standing<SpotTradeEvent>()
                    .Sum(trade => trade.Decision.Sale ? -trade.Decision.Quantity : trade.Decision.Quantity),
            OilIn(horizon),
            1e-3
        );
    }

    private static (string, object) Disruption(object fields) => (Exchanges.Disruptions, fields);

    private ShipLog Log() => new(Network, Events.Select(each => each.Event));
}
