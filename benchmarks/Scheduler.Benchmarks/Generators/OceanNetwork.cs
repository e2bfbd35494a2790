using Optimizer;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Generators;

/// <summary>Customers across an ocean, with draught limits and few berths; three load ports, a pipeline and a fleet that is partly owned.</summary>
internal static class OceanNetwork
{
    public static TankerScenario Of(Recipe draw)
    {
        (int periods, int length) = draw.Horizon(26);
        var seas = new Seas(draw);
        Harbour[] sources = [.. Enumerable.Range(1, 3).Select(number => seas.LoadPort($"source{number}"))];
        Harbour Terminal(string id, HarbourRole role, double miles) =>
            seas.Port(id, role, miles, miles + 500) with
            {
                MaxStock = 900,
                HoldingCost = 0.5,
            };
        Harbour[] terminals =
        [
            Terminal("inlet", HarbourRole.Inlet, 2_000),
            Terminal("outlet", HarbourRole.Outlet, 5_000),
        ];
        List<Route> routes = [.. seas.Connect(sources[0].Id, "inlet", seas.Classes[2..])];
        (List<Harbour> customers, List<AtSea> atSea) = ([], []);
        foreach (int number in Enumerable.Range(1, draw.Count("customers") ?? 12))
        {
            TankerType[] fitting = seas.Classes[..draw.Whole(2, seas.Classes.Length)];
            double level = draw.Whole(60, 260);
            Harbour customer = seas.Port($"c{number}", HarbourRole.Customer, 2_500, 9_000) with
            {
                Stock = Math.Round(draw.Uniform(1, 2) * level),
                MinStock = -2 * level,
                MaxStock = Math.Round((3 * level) + fitting[^1].Capacity),
                HoldingCost = draw.Uniform(0.5, 0.9),
                BacklogCost = draw.Uniform(6, 12),
                Demand = seas.Demand(level, length),
                Berths = draw.Whole(3, 4),
            };
            Route[] own =
            [
                .. sources
                    .Select(source => source.Id)
                    .Append("outlet")
                    .SelectMany(port => seas.Connect(port, customer.Id, fitting)),
            ];
            atSea.AddRange(Seas.UnderWay(own[0], fitting[1], customer.Demand));
            routes.AddRange(own);
            customers.Add(customer);
        }

        // A round trip takes about seven weeks. The owned ships can carry some two fifths of the trade.
        double afloat = 7 * customers.Sum(customer => customer.Demand!.Values.Average());
        Dictionary<string, int> owned = seas.Classes.ToDictionary(
            type => type.Id,
            type => (int)(draw.Uniform(0.05, 0.15) * afloat / type.Capacity)
        );
        return seas.EmptyNetwork(periods) with
        {
            TankerTypes = [.. seas.Classes.Select(type => type with { Owned = owned[type.Id] })],
            Harbours = [sources[0] with { Moored = owned }, .. sources[1..], .. terminals, .. customers],
            Routes = routes,
            Pipelines =
            [
                new Pipeline
                {
                    Id = "pipeline",
                    From = "inlet",
                    To = "outlet",
                    Capacity = Series.Constant(400),
                    LeadTime = 1,
                    Toll = 1.5,
                },
            ],
            AtSea = atSea,
        };
    }
}
