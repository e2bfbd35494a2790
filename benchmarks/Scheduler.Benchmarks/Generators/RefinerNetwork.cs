using Optimizer;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Generators;

/// <summary>
/// Refineries with a sweet and a sour tank, supplied from four load ports under quarterly term contracts and spot
/// markets, by owned, hired and chartered ships. Prices are premiums over a marker.
/// </summary>
internal static class RefinerNetwork
{
    private const int Quarter = 13;

    // By load port.
    private static readonly (string Grade, double Price)[] Crudes =
    [
        ("light", 38),
        ("medium", 24),
        ("sour", 10),
        ("medium", 20),
    ];

    public static TankerScenario Of(Recipe draw)
    {
        (int periods, int length) = draw.Horizon(26);
        var seas = new Seas(draw, leastSize: 100);
        TankerType[] classes = seas.Classes;
        Harbour[] ports = [.. Crudes.Select((_, index) => seas.LoadPort($"source{index + 1}"))];
        (List<Harbour> refineries, List<Route> routes, List<AtSea> atSea) = ([], [], []);
        foreach (int number in Enumerable.Range(1, draw.Count("refineries") ?? 4))
        {
            string id = $"refinery{number}";
            Tank Store(string name, string best) => TankOf($"{id}-{name}", best, draw, seas, length);
            Harbour refinery = seas.Port(id, HarbourRole.Customer, 2_000, 8_000) with
            {
                Tanks = [Store("sweet", "light"), Store("sour", "sour")],
                Berths = 2,
                MaxWait = 1,
            };
            double? draught = draw.Chance(0.4) ? 10 * draw.Whole(18, 24) : null;
            TankerType[] fitting = draw.Chance(0.7) ? classes : classes[..2];
            Route[][] own = [.. ports.Select(port => seas.Connect(port.Id, id, fitting))];
            routes.AddRange(
                own.SelectMany(ways => new[] { Chartered(ways[0], fitting, draw) with { MaxLoad = draught }, ways[1] })
            );
            atSea.AddRange(
                refinery.Tanks.SelectMany(tank =>
                    Seas.UnderWay(own[1][0], classes[1], tank.Demand!)
                        .Select(leg => leg with { Grade = "medium", Tank = tank.Id, Chartered = true })
                )
            );
            refineries.Add(refinery);
        }

        double weekly = refineries.SelectMany(refinery => refinery.Tanks).Sum(tank => tank.Demand!.Values.Average());
        Dictionary<string, int> owned = classes.ToDictionary(
            type => type.Id,
            type => (int)(draw.Uniform(0.3, 0.8) * weekly / type.Capacity)
        );
        Series freight = Quoted(1, 0.25, length, draw);
        return seas.EmptyNetwork(periods) with
        {
            Grades = [.. Crudes.Select(crude => new Grade(crude.Grade)).Distinct()],
            TankerTypes =
            [
                .. classes.Select(type =>
                    type with
                    {
                        Owned = owned[type.Id],
                        Demurrage = Math.Round(1.2 * type.HireCost),
                        MinHire = 8,
                        FreightIndex = freight,
                    }
                ),
            ],
            Harbours =
            [
                .. ports.Select((port, index) => index == 1 ? port with { Moored = owned } : port),
                .. refineries,
            ],
            Contracts =
            [
                .. ports.SelectMany((port, index) => ContractsAt(port.Id, Crudes[index], weekly, length, draw)),
            ],
            Routes = routes,
            AtSea = atSea,
        };
    }

    private static Tank TankOf(string id, string best, Recipe draw, Seas seas, int length)
    {
        double level = draw.Whole(50, 130);
        return new Tank
        {
            Id = id,
            Accepts = new Dictionary<string, double>
            {
                [best] = 0,
                ["medium"] = best == "light" ? draw.Whole(12, 22) : 0,
            },
            Stock = Math.Round(draw.Uniform(2, 3) * level),
            MinStock = Series.Constant(-level),
            MaxStock = Series.Constant((3 * level) + 280),
            HoldingCost = draw.Uniform(0.5, 0.9),
            BacklogCost = draw.Uniform(40, 70),
            Demand = seas.Demand(level, length),
        };
    }

    // An owner asks for the round trip's hire and fuel, less what a cargo on the way back may earn.
    private static Route Chartered(Route laden, TankerType[] fitting, Recipe draw) =>
        laden with
        {
            Charter = fitting.ToDictionary(
                type => type.Id,
                type =>
                    Math.Round(
                        laden.Cost[type.Id]
                            + (draw.Uniform(1.7, 2.1) * laden.LeadTime * (type.HireCost + type.OperatingCost))
                    )
            ),
        };

    // The four term contracts together must lift about half of all demand.
    private static Contract[] ContractsAt(
        string port,
        (string Grade, double Price) crude,
        double weekly,
        int length,
        Recipe draw
    )
    {
        double least = Math.Round(draw.Uniform(0.09, 0.15) * weekly * Quarter);
        var spot = new Contract
        {
            Id = $"{port}-spot",
            Harbour = port,
            Grade = crude.Grade,
            Price = Quoted(crude.Price + 4, 0.3, length, draw),
            Limit = Series.Constant(Math.Max(300, Math.Round(0.4 * weekly))),
        };
        return
        [
            spot,
            spot with
            {
                Id = $"{port}-term",
                Price = Quoted(crude.Price, 0.1, length, draw),
                Limit = null,
                ShortfallCost = draw.Whole(8, 15),
                Windows =
                [
                    .. Enumerable
                        .Range(0, (length + Quarter - 1) / Quarter)
                        .Select(quarter => new LiftingWindow((quarter * Quarter) + 1, (quarter + 1) * Quarter)
                        {
                            Min = least,
                            Max = Math.Round(1.5 * least),
                        }),
                ],
            },
        ];
    }

    /// <summary>A figure within a share of its mean, which holds for four weeks at a time.</summary>
    private static Series Quoted(double mean, double share, int length, Recipe draw) =>
        Series.Of([
            .. Enumerable
                .Range(0, (length + 3) / 4)
                .SelectMany(_ => Enumerable.Repeat(draw.Uniform(mean * (1 - share), mean * (1 + share)), 4)),
        ]);
}
