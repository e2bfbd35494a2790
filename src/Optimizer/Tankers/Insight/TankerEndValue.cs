using Optimizer.Insight;

namespace Optimizer.Tankers.Insight;

/// <summary>Values the oil and the tankers that a plan leaves.</summary>
/// <remarks>
/// Oil is valued at the cost of its cheapest round trip, and each tanker is charged for the rest of the round trip that
/// it is on. So a cargo that leaves in the last period by that route is worth about what it has cost, and no policy
/// gains by stopping early or late.
/// </remarks>
internal static class TankerEndValue
{
    public static EndValue Of(TankerScenario scenario, TankerPlan plan)
    {
        var network = new Network(scenario with { Pins = [] }, rolling: true);
        var decisions = Decisions.From(network, plan);
        var pricing = new Pricing(network, decisions);
        var chains = new SupplyChains(network);
        int periods = network.Periods;
        double[] oil =
        [
            .. network.Stores.Select(store => store.HasStock ? pricing.Stock[store.Index][periods - 1] : 0),
        ];
        double ships = 0;
        void AddVoyage(int type, int tankers, int harbour, int periodsLeft) =>
            ships += tankers * network.Terminal.ToFinish(type, harbour, periodsLeft);

        foreach ((int cell, int tankers) in decisions.Tankers.Index().Where(cell => cell.Item > 0))
        {
            Lane lane = network.Lanes[cell / periods];
            if ((cell % periods) + lane.Lead - periods is >= 0 and int left)
            {
                AddVoyage(lane.Type, lane.Chartered ? 0 : tankers, lane.To, left);
                if (lane.Laden)
                {
                    oil[lane.Tank] += decisions.Quantity[cell];
                }
            }
        }

        foreach (AtSea leg in scenario.AtSea)
        {
            int wait = plan.Anchorings.FirstOrDefault(anchoring => anchoring.AtSea == leg.Id)?.Wait ?? 0,
                harbour = network.HarbourIndex[scenario.Routes.First(route => route.Id == leg.Route).To];
            if (leg.Arrives + wait - 1 - periods is >= 0 and int left)
            {
                AddVoyage(network.TypeIndex[leg.TankerType], leg.Chartered ? 0 : leg.Tankers, harbour, left);
                oil[leg.Tank is null ? network.StoresAt[harbour][0] : network.StoreIndex[leg.Tank]] += leg.Quantity;
            }
        }

        foreach ((int index, Pipe pipe) in network.Pipes.Index())
        {
            oil[pipe.To] +=
                Enumerable
                    .Range(0, periods)
                    .Where(period => period + pipe.Lead >= periods)
                    .Sum(period => decisions.Pumped[(index * periods) + period])
                + scenario
                    .InPipeline.Where(batch => (batch.Pipeline, batch.Grade) == (pipe.Pipeline.Id, pipe.Grade))
                    .Sum(batch => batch.Arrives > periods ? batch.Quantity : 0);
        }

        foreach ((int row, int tankers) in pricing.MooredAtEnd.Index())
        {
            AddVoyage(row % network.Types.Length, tankers, row / network.Types.Length, periodsLeft: 0);
        }

        return new EndValue(network.Stores.Sum(store => oil[store.Index] * UnitValue(network, chains, store)), ships);
    }

    // Oil that a tank produces is worth what its grade is bought for. Where no route brings oil, the spot price stands in.
    private static double UnitValue(Network network, SupplyChains chains, OilStore store)
    {
        int last = network.Periods - 1;
        IEnumerable<double> prices =
            store.Role == HarbourRole.Supply
                ? network
                    .Stores.Where(source => source.Contract?.Grade is string grade && grade == store.Grade)
                    .Select(source => source.Price(last))
                : chains
                    .LanesTo[store.Index]
                    .Select(lane => chains.Delivered(lane) - network.OilCost(lane, 0) + network.OilCost(lane, last))
                    .Append(chains.PipedPrice(store.Index));
        return prices.Where(double.IsFinite).DefaultIfEmpty(store.SpotSign > 0 ? store.SpotCost(last) : 0).Min();
    }
}
