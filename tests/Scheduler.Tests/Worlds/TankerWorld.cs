using Optimizer;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Cycles;

namespace Scheduler.Tests.Worlds;

/// <summary>The coastal example with level demand, in which two of the customers allow no backlog.</summary>
internal sealed class TankerWorld(Random random, bool readsMidPeriod) : TankWorld(random, readsMidPeriod)
{
    public override TankerScenario Network { get; } =
        Networks.Coastal with
        {
            Periods = 8,
            Harbours =
            [
                .. Networks.Coastal.Harbours.Select(harbour =>
                    harbour.Role == HarbourRole.Supply
                        ? harbour
                        : harbour with
                        {
                            Demand = Series.Constant(harbour.Demand?[1] ?? 0),
                            MinStock = harbour.Id == "westhaven" ? -500 : 0,
                        }
                ),
            ],
        };

    protected override IReadOnlyList<Tank> Customers =>
        [.. TanksOf(harbour => harbour.Role == HarbourRole.Customer).OrderBy(tank => tank.AllowsBacklog)];

    public override (string Exchange, object Fields) News(DateTimeOffset now) =>
        Random.Next(6) switch
        {
            0 => (
                Exchanges.Disruptions,
                new
                {
                    type = Random.Next(4) == 0 ? DisruptionTypes.RouteReopened : DisruptionTypes.RouteClosed,
                    route = Any(Network.Routes).Id,
                    from = now.AddDays(Random.Next(-8, 8)),
                    to = Calendar.PeriodAt(now) + 2,
                }
            ),
            1 => (
                Exchanges.Disruptions,
                new
                {
                    type = DisruptionTypes.PipelineLimited,
                    pipeline = Network.Pipelines[0].Id,
                    from = now.AddDays(Random.Next(-8, 1)),
                    to = Calendar.PeriodAt(now),
                    capacity = Random.Next(80),
                }
            ),
            _ => base.News(now),
        };

    public override void Check(NextHorizon next)
    {
        var horizon = (TankerScenario)next.Horizon.Scenario;
        Move[] moves = [.. Moves()];
        foreach (
            IGrouping<(string Harbour, string Type), Move> berth in moves
                .Where(move => move.Tankers != 0)
                .GroupBy(move => (move.Harbour, move.Type))
        )
        {
            int Moored(int period) => berth.Where(move => move.Period <= period).Sum(move => move.Tankers);
            Assert.All(berth, move =>
                Assert.True(
                    Moored(move.Period) >= 0,
                    $"A {move.Type} leaves {move.Harbour} in period {move.Period} and is not there."
                )
            );
            Assert.Equal(
                Moored(next.Period - 1),
                horizon
                    .Harbours.Single(harbour => harbour.Id == berth.Key.Harbour)
                    .Moored.GetValueOrDefault(berth.Key.Type)
            );
        }

        Assert.Equal(
            moves.Where(move => move.Period >= next.Period).Sum(move => move.Tankers),
            horizon.AtSea.Sum(leg => leg.Tankers)
        );
        double BalanceOf(string site) =>
            horizon
                .Harbours.Where(harbour => harbour.Id == site)
                .Sum(harbour => harbour.Stock - (harbour.Demand?[1] ?? 0))
            + horizon.AtSea.Where(leg => leg.Arrives == 1 && RouteOf(leg.Route).To == site).Sum(leg => leg.Quantity)
            + horizon
                .InPipeline.Where(batch => batch.Arrives == 1 && Network.Pipelines[0].To == site)
                .Sum(batch => batch.Quantity);
        CheckOil(
            TanksOf(harbour => harbour.Role != HarbourRole.Supply),
            [.. moves.Select(move => new Delivery(move.Harbour, move.Period, move.Oil, move.OrderedAt))],
            next.Period,
            BalanceOf
        );
    }

    private IEnumerable<Tank> TanksOf(Func<Harbour, bool> which) =>
        Network
            .Harbours.Where(which)
            .Select(harbour => new Tank(
                harbour.Id,
                harbour.Stock,
                harbour.MaxStock,
                harbour.Demand![1],
                harbour.MinStock < 0
            ));

    private Route RouteOf(string id) => Network.Routes.Single(route => route.Id == id);

    private List<Move> Moves()
    {
        Pipeline pipe = Network.Pipelines[0];
        List<Move> moves =
        [
            .. Network.Harbours.SelectMany(
                harbour => harbour.Moored,
                (harbour, moored) => new Move(harbour.Id, 0, moored.Key, moored.Value, 0)
            ),
            .. Network.AtSea.Select(leg => new Move(
                RouteOf(leg.Route).To,
                leg.Arrives,
                leg.TankerType,
                leg.Tankers,
                leg.Quantity
            )),
            .. Network.InPipeline.Select(batch => new Move(pipe.To, batch.Arrives, "", 0, batch.Quantity)),
        ];
        foreach ((DispatchEvent leg, DateTimeOffset at) in Standing<DispatchEvent>())
        {
            int tankers = leg.Tankers - NoticesOf(leg).Sum(notice => notice.Tankers!.Value);
            double oil = leg.Quantity - NoticesOf(leg).Sum(notice => notice.Quantity!.Value);
            moves.Add(new Move(leg.From, leg.Period, leg.TankerType, -tankers, -oil, at));
            moves.Add(new Move(leg.To, (int?)DelayOf(leg) ?? leg.Arrives, leg.TankerType, tankers, oil, at));
        }

        foreach ((PipelineFlowEvent flow, DateTimeOffset at) in Standing<PipelineFlowEvent>())
        {
            double oil = flow.Quantity - NoticesOf(flow).Sum(notice => notice.Quantity!.Value);
            moves.Add(new Move(pipe.From, flow.Period, "", 0, -oil, at));
            moves.Add(new Move(pipe.To, (int?)DelayOf(flow) ?? flow.Arrives, "", 0, oil, at));
        }

        foreach ((RentalEvent hire, _) in Standing<RentalEvent>())
        {
            int net = hire.Rented - hire.Returned;
            moves.Add(
                new Move(
                    hire.Harbour,
                    hire.Period,
                    hire.TankerType,
                    net - (Math.Sign(net) * NoticesOf(hire).Sum(notice => notice.Tankers!.Value)),
                    0
                )
            );
        }

        return moves;
    }

    /// <summary>Tankers and oil that come to a harbour, or with negative amounts leave it.</summary>
    private sealed record Move(
        string Harbour,
        int Period,
        string Type,
        int Tankers,
        double Oil,
        DateTimeOffset OrderedAt = default
    );
}
