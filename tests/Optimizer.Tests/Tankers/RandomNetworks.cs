using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

/// <summary>
/// Seeded networks that between them use every field, and are small enough for <c>mip</c> to prove at once.
/// </summary>
internal sealed class RandomNetworks
{
    private readonly Random _random;
    private readonly int _periods;
    private readonly Loading _loading;
    private readonly bool _fractional;
    private readonly List<TankerType> _types;

    private RandomNetworks(int seed)
    {
        _random = new Random(seed);
        _periods = Between(3, 5);
        _loading = Chance(0.5) ? Loading.Partial : Loading.Full;
        _fractional = Chance(0.3);
        _types = [.. Enumerable.Range(1, Between(1, 2)).Select(Type)];
    }

    /// <summary>A valid scenario. Most have a plan that keeps every rule, and some have none.</summary>
    public static TankerScenario Small(int seed) => new RandomNetworks(seed).Build($"random-{seed}");

    private TankerScenario Build(string name)
    {
        bool piped = Chance(0.5);
        List<Harbour> harbours =
        [
            .. Enumerable.Range(1, Chance(0.3) ? 2 : 1).Select(Supply),
            .. piped
                ? [PipelineEnd("inlet", HarbourRole.Inlet), PipelineEnd("outlet", HarbourRole.Outlet)]
                : Array.Empty<Harbour>(),
            .. Enumerable.Range(1, Between(1, piped ? 2 : 3)).Select(Customer),
        ];
        List<Route> routes =
        [
            .. harbours.SelectMany(from => harbours.Where(to => to != from).SelectMany(to => Routes(from, to))),
        ];
        List<AtSea> atSea =
        [
            .. Enumerable
                .Range(1, Between(0, 3))
                .Select(number => UnderWay(number, routes[_random.Next(routes.Count)], harbours)),
        ];
        return new TankerScenario
        {
            Name = name,
            Periods = _periods,
            Loading = _loading,
            TankerTypes = [.. _types.Select(type => WithFleet(type, harbours, atSea))],
            Harbours = harbours,
            Routes = routes,
            Pipelines = piped
                ?
                [
                    new Pipeline
                    {
                        Id = "pipe",
                        From = "inlet",
                        To = "outlet",
                        Capacity = Varying(3, 12),
                        LeadTime = Between(0, 2),
                        Toll = Money(0, 1),
                    },
                ]
                : [],
            AtSea = atSea,
            InPipeline = piped && Chance(0.5) ? [new InPipeline("pipe", Between(1, _periods + 1), Amount(1, 5))] : [],
        };
    }

    private static bool IsSource(Harbour harbour) => harbour.Role is HarbourRole.Supply or HarbourRole.Outlet;

    private TankerType Type(int number) =>
        new()
        {
            Id = $"type{number}",
            Capacity = Amount(1 + (3 * number), 3 + (4 * number)),
            OperatingCost = Money(1, 6),
            RentalCost = Money(0, 15),
            CanalToll = Money(0, 4),
            HireCost = Chance(0.6) ? Money(0, 5) : 0,
        };

    private TankerType WithFleet(TankerType type, List<Harbour> harbours, List<AtSea> atSea)
    {
        int fleet =
            harbours.Sum(harbour => harbour.Moored.GetValueOrDefault(type.Id))
            + atSea.Where(leg => leg.TankerType == type.Id).Sum(leg => leg.Tankers);
        int owned = Between(0, fleet);
        return type with
        {
            Owned = owned,
            MaxRented = Chance(0.4) ? Math.Max(0, fleet - owned + (Chance(0.08) ? -1 : Between(0, 4))) : null,
        };
    }

    private Harbour Port(string id, HarbourRole role, double chanceOfMoored) =>
        new()
        {
            Id = id,
            Role = role,
            Pierage = _types.Where(_ => Chance(0.8)).ToDictionary(type => type.Id, _ => Money(0, 6)),
            Moored = _types.Where(_ => Chance(chanceOfMoored)).ToDictionary(type => type.Id, _ => Between(1, 2)),
        };

    private Harbour Supply(int number) =>
        Port($"supply{number}", HarbourRole.Supply, 0.6) with
        {
            Supply = Chance(0.3) ? Varying(8, 30) : null,
        };

    private Harbour PipelineEnd(string id, HarbourRole role) =>
        Port(id, role, 0.3) with
        {
            Stock = Amount(0, 10),
            MaxStock = Amount(15, 28),
            HoldingCost = Money(0, 1),
            Berths = role == HarbourRole.Inlet && Chance(0.3) ? Between(1, 2) : null,
            Demand = Chance(0.1) ? Series.Constant(Amount(0, 1)) : null,
        };

    private Harbour Customer(int number) =>
        Port($"customer{number}", HarbourRole.Customer, 0.35) with
        {
            Stock = Chance(0.04) ? Amount(-8, 45) : Amount(7, 15),
            MinStock =
                Chance(0.6) ? -Amount(3, 12)
                : Chance(0.25) ? Amount(1, 2)
                : 0,
            MaxStock = Amount(18, 32),
            HoldingCost = Money(0, 2),
            BacklogCost = Money(2, 12),
            Demand = Varying(2, 7),
            Berths = Chance(0.4) ? Between(1, 2) : null,
            EndingStock = Chance(_loading == Loading.Partial ? 0.25 : 0.03) ? Amount(2, 8) : null,
        };

    private IEnumerable<Route> Routes(Harbour from, Harbour to)
    {
        double chance = (IsSource(from), IsSource(to)) switch
        {
            (true, false) => from.Id == "supply1" ? 1 : 0.7,
            (false, true) => 0.7,
            _ => 0.4,
        };
        int count =
            !Chance(chance) ? 0
            : Chance(0.15) ? 2
            : 1;
        return Enumerable
            .Range(1, count)
            .Select(number => new Route
            {
                Id = $"{from.Id}-{to.Id}-{number}",
                From = from.Id,
                To = to.Id,
                LeadTime =
                    Chance(0.7) ? 1
                    : Chance(0.85) ? 2
                    : 3,
                Cost = _types
                    .Where((_, index) => index == 0 || Chance(0.75))
                    .ToDictionary(type => type.Id, _ => Money(0, 10)),
                Canal = Chance(0.25),
                Closed = Chance(0.15) ? [Between(1, _periods)] : [],
            });
    }

    private AtSea UnderWay(int number, Route route, List<Harbour> harbours)
    {
        TankerType type = _types[_random.Next(_types.Count)];
        int tankers = Chance(0.25) ? 2 : 1;
        bool laden =
            IsSource(harbours.Single(harbour => harbour.Id == route.From))
            && !IsSource(harbours.Single(harbour => harbour.Id == route.To));
        double load =
            !laden ? 0
            : _loading == Loading.Partial && Chance(0.5) ? Amount(0, 4)
            : type.Capacity;
        return new AtSea(
            route.Id,
            type.Id,
            Between(1, _periods + 1),
            tankers,
            tankers * load,
            Chance(0.5) ? $"voyage{number}" : null
        );
    }

    private Series Varying(int least, int most) =>
        Chance(0.3)
            ? Series.Constant(Amount(least, most))
            : Series.Of(Enumerable.Range(0, _periods + Between(-1, 1)).Select(_ => Amount(least, most)));

    private double Amount(int least, int most) =>
        _fractional ? Between(10 * least, 10 * most) / 10.0 : Between(least, most);

    private double Money(int least, int most) => Between(4 * least, 4 * most) / 4.0;

    private int Between(int least, int most) => _random.Next(least, most + 1);

    private bool Chance(double probability) => _random.NextDouble() < probability;
}
