using Optimizer;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Generators;

/// <summary>A few refineries with hard floors and small tanks, whose sources give about a quarter more than they use.</summary>
internal static class ScarceNetwork
{
    private const double SupplyOverUse = 1.25;

    public static TankerScenario Of(Recipe draw)
    {
        (int periods, int length) = draw.Horizon(16);
        var seas = new Seas(draw, leastSize: 100);
        TankerType[] classes = seas.Classes;
        double[] levels =
        [
            .. Enumerable.Range(0, draw.Count("refineries") ?? 3).Select(_ => (double)draw.Whole(110, 190)),
        ];

        // Each source gives about one shipload a week.
        List<Harbour> sources = [];
        for (double left = SupplyOverUse * levels.Sum(); left > 0; left -= sources[^1].Supply![1])
        {
            double weekly = draw.Any([classes[0].Capacity, classes[1].Capacity, classes[2].Capacity]);
            sources.Add(
                seas.LoadPort($"source{sources.Count + 1}") with
                {
                    Supply = Series.Constant(Math.Min(weekly, Math.Max(classes[0].Capacity, Math.Ceiling(left)))),
                }
            );
        }

        (List<Harbour> refineries, List<Route> routes, List<AtSea> atSea) = ([], [], []);
        foreach (double level in levels)
        {
            double top = 10 * draw.Whole(48, 60);
            Harbour refinery = seas.Port($"refinery{refineries.Count + 1}", HarbourRole.Customer, 1_500, 6_000) with
            {
                Stock = Math.Round(0.55 * top),
                MinStock = Math.Round(0.15 * top),
                MaxStock = top,
                HoldingCost = draw.Uniform(0.5, 0.9),
                Demand = seas.Demand(level, length),
                Berths = 2,
            };
            Route[] own = [.. sources.SelectMany(source => seas.Connect(source.Id, refinery.Id, classes))];
            atSea.AddRange(
                Seas.UnderWay(
                    own.Where(route => route.To == refinery.Id).MaxBy(route => route.LeadTime)!,
                    classes[1],
                    refinery.Demand
                )
            );
            routes.AddRange(own);
            refineries.Add(refinery);
        }

        return seas.EmptyNetwork(periods) with
        {
            TankerTypes =
            [
                .. classes.Select(type => type with { Owned = atSea.Any(leg => leg.TankerType == type.Id) ? 1 : 0 }),
            ],
            Harbours = [.. sources, .. refineries],
            Routes = routes,
            AtSea = atSea,
        };
    }
}
