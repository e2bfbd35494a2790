using Optimizer;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Sections;

/// <summary>
/// Draws the very shape of a tanker network: how many sources and how scarce, floors or backlog, the tank against the
/// ship, lead times and sizes. A search that is tuned to one family of networks shows it here.
/// </summary>
internal sealed class RandomShape
{
    private readonly Random _random;
    private readonly int _periods;
    private readonly int _longestLead;
    private readonly TankerType[] _types;
    private readonly Dictionary<string, double> _pierage;
    private readonly bool _hardFloors;

    // The smallest ship, and the cost of a period at sea for it. All quantities and money are multiples of these.
    private readonly double _load;
    private readonly double _money;

    // In the smallest loads: a typical customer's demand in a period. In the largest loads: the room in its tank.
    private readonly double _pace;
    private readonly double _room;

    private RandomShape(int seed)
    {
        _random = new Random(seed);
        (_periods, _longestLead) = (Between(12, 26), Between(2, 5));
        (_load, _money) = (10 * Math.Round(Spread(5, 80)), Math.Round(Spread(20, 400)));
        (_pace, _room, _hardFloors) = (Spread(0.3, 4), Spread(1.3, 6), Chance(0.6));
        double step = Chance(0.25) ? 0.1 : _load / 10,
            size = 1;
        _types =
        [
            .. Enumerable
                .Range(1, Between(1, 4))
                .Select(number =>
                    Type(
                        number,
                        Math.Round(step * Math.Round(_load * (size *= number == 1 ? 1 : Spread(1.25, 1.8)) / step), 1)
                    )
                ),
        ];
        double berthing = Spread(0.02, 0.3);
        _pierage = _types.ToDictionary(type => type.Id, type => Math.Round(berthing * type.OperatingCost, 1));
    }

    public static TankerScenario Of(int seed) =>
        new RandomShape(seed).Build(FormattableString.Invariant($"shape-{seed}"));

    private TankerScenario Build(string name)
    {
        string[] sources = [.. Enumerable.Range(1, Between(1, 5)).Select(number => $"source{number}")];
        bool piped = Chance(0.4);
        string[] loadPorts = [.. sources, .. piped ? ["outlet"] : Array.Empty<string>()];
        List<Route> routes = piped ? [.. Connect(sources[0], "inlet", Between(1, _longestLead), _types)] : [];
        List<Harbour> customers = [];
        foreach (int number in Enumerable.Range(1, Between(2, 10)))
        {
            TankerType[] fitting = _types[..(Chance(0.6) ? _types.Length : Between(1, _types.Length))];
            Route[] own =
            [
                .. loadPorts
                    .Where(port => port == sources[0] || Chance(0.8))
                    .SelectMany(port =>
                        Connect(port, $"customer{number}", port == "outlet" ? 1 : Between(1, _longestLead), fitting)
                    ),
            ];
            routes.AddRange(own);
            customers.Add(Customer($"customer{number}", fitting[^1].Capacity, own.Max(route => route.LeadTime)));
        }

        double demand = customers.Sum(customer => customer.Demand!.Values.Average());
        double? scarcity = Chance(0.75) ? Spread(1.1, 2) : null;
        int[] owned = [.. _types.Select(_ => Between(0, 1 + (int)(demand / _load / _types.Length)))];
        return new TankerScenario
        {
            Name = name,
            Periods = _periods,
            Loading = Chance(0.25) ? Loading.Partial : Loading.Full,
            TankerTypes =
            [
                .. _types.Zip(owned, (type, count) =>
                    type with
                    {
                        Owned = count,
                        MaxRented = Chance(0.4)
                            ? (int)Math.Ceiling(Spread(1.5, 3) * _longestLead * demand / type.Capacity)
                            : null,
                    }
                ),
            ],
            Harbours =
            [
                .. sources.Select(id =>
                    Port(id, HarbourRole.Supply) with
                    {
                        // Half a ship more makes up for what whole loads leave behind.
                        Supply = scarcity is double cover
                            ? Series.Constant(
                                Math.Round(
                                    _load
                                        * Math.Max(
                                            1,
                                            0.5 + (cover * Spread(0.8, 1.25) * demand / sources.Length / _load)
                                        )
                                )
                            )
                            : null,
                        Moored = _types
                            .Zip(owned)
                            .Where(each => id == sources[0] && each.Second > 0)
                            .ToDictionary(each => each.First.Id, each => each.Second),
                    }
                ),
                .. piped
                    ?
                    [
                        PipelineEnd("inlet", HarbourRole.Inlet, demand),
                        PipelineEnd("outlet", HarbourRole.Outlet, demand),
                    ]
                    : Array.Empty<Harbour>(),
                .. customers,
            ],
            Routes = routes,
            Pipelines = piped
                ?
                [
                    new Pipeline
                    {
                        Id = "pipe",
                        From = "inlet",
                        To = "outlet",
                        Capacity = Series.Constant(Math.Round(demand * Spread(0.15, 0.7))),
                        LeadTime = Between(0, 1),
                        Toll = Math.Round(Spread(0.05, 1) * _money / _load, 4),
                    },
                ]
                : [],
        };
    }

    // A larger ship costs less for each unit.
    private TankerType Type(int number, double capacity)
    {
        double fuel = Math.Round(_money * Math.Pow(capacity / _load, Spread(0.45, 0.85)));
        return new TankerType
        {
            Id = $"type{number}",
            Capacity = capacity,
            OperatingCost = fuel,
            HireCost = Math.Round(fuel * Spread(0.5, 2.5)),
            RentalCost = Math.Round(fuel * Spread(0.3, 4)),
        };
    }

    // It opens with enough for the longest passage to it.
    private Harbour Customer(string id, double largestLoad, int longestLead)
    {
        double rate = _load * _pace * Spread(0.5, 2),
            swing = Spread(0.03, 0.4),
            phase = 2 * Math.PI * _random.NextDouble(),
            holding = Spread(0.02, 0.5) * _money / _load;
        double floor = Math.Round(_hardFloors ? rate * _random.NextDouble() : -3 * rate),
            stock = Math.Round(Math.Max(0, floor) + (rate * (1 + swing) * (longestLead + 1)));
        return Port(id, HarbourRole.Customer) with
        {
            Stock = stock,
            MinStock = floor,
            MaxStock = Math.Max(stock, Math.Round(Math.Max(0, floor) + rate + (_room * largestLoad))),
            HoldingCost = Math.Round(holding, 4),
            BacklogCost = _hardFloors ? 0 : Math.Round(Spread(3, 20) * _money / _load, 4),
            Berths = Chance(0.5) ? (int)Math.Ceiling(Spread(1.5, 3) * rate / _load) : null,
            Demand = Series.Of(
                Enumerable
                    .Range(0, _periods)
                    .Select(period =>
                        Math.Round(rate * Spread(0.9, 1.1) * (1 + (swing * Math.Sin(phase + (period / 3.0)))))
                    )
            ),
        };
    }

    private Harbour PipelineEnd(string id, HarbourRole role, double demand)
    {
        double top = Math.Round(Spread(1.2, 3) * Math.Max(_types[^1].Capacity, demand / 2));
        return Port(id, role) with
        {
            Stock = Math.Round(top / 3),
            MaxStock = top,
            HoldingCost = Math.Round(Spread(0.01, 0.2) * _money / _load, 4),
        };
    }

    private Harbour Port(string id, HarbourRole role) =>
        new()
        {
            Id = id,
            Role = role,
            Pierage = _pierage,
        };

    private Route[] Connect(string from, string to, int leadTime, TankerType[] types)
    {
        Route Passage(string start, string end, double fee) =>
            new()
            {
                Id = $"{start}-{end}",
                From = start,
                To = end,
                LeadTime = leadTime,
                Cost = types.ToDictionary(
                    type => type.Id,
                    type => Math.Round(fee * type.OperatingCost * Spread(0.8, 1.25))
                ),
            };
        return [Passage(from, to, Spread(0.3, 1.5)), Passage(to, from, Spread(0.05, 0.5))];
    }

    /// <summary>Drawn evenly in its logarithm.</summary>
    private double Spread(double least, double most) => least * Math.Pow(most / least, _random.NextDouble());

    private int Between(int least, int most) => _random.Next(least, most + 1);

    private bool Chance(double probability) => _random.NextDouble() < probability;
}
