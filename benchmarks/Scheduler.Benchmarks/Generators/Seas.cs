using Optimizer;
using Optimizer.Tankers;

namespace Scheduler.Benchmarks.Generators;

/// <summary>What the weekly networks share: classes of ship, and ports on a plane. Units are weeks, kt and k$.</summary>
internal sealed class Seas(Recipe draw, double leastSize = 0)
{
    private const double MilesPerWeek = 14 * 24 * 7;
    private const double WeeksInPort = 3.0 / 7;

    private readonly Dictionary<string, (double East, double North)> _places = [];

    /// <summary>Smallest first. Fuel and hire grow more slowly than the load does.</summary>
    public TankerType[] Classes { get; } =
    [
        .. new[]
        {
            (Id: "panamax", Size: 70),
            (Id: "aframax", Size: 105),
            (Id: "suezmax", Size: 150),
            (Id: "vlcc", Size: 280),
        }
            .Where(type => type.Size >= leastSize)
            .Select(type => new TankerType
            {
                Id = type.Id,
                Capacity = type.Size,
                OperatingCost = Math.Round(draw.Uniform(7, 8) * Math.Pow(type.Size, 0.6)),
                HireCost = Math.Round(draw.Uniform(16, 20) * Math.Pow(type.Size, 0.52)),
                RentalCost = Math.Round(draw.Uniform(0.5, 0.9) * type.Size),
            }),
    ];

    /// <summary>The name, the units and the calendar, with no ships or ports yet.</summary>
    public TankerScenario EmptyNetwork(int periods) =>
        new()
        {
            Name = draw.Name,
            Units = new Dictionary<string, string> { ["quantity"] = "kt", ["money"] = "k$" },
            Calendar = new("2026-01-05", "P1W"),
            Periods = periods,
            Loading = draw.ReadLoading(),
            TankerTypes = [],
            Harbours = [],
            Routes = [],
        };

    /// <summary>Load ports lie within 1,500 miles of the middle.</summary>
    public Harbour LoadPort(string id) => Port(id, HarbourRole.Supply, 0, 1_500);

    public Harbour Port(string id, HarbourRole role, double nearest, double furthest)
    {
        (double miles, double bearing) = (draw.Uniform(nearest, furthest), draw.Uniform(0, Math.PI));
        _places[id] = (miles * Math.Cos(bearing), miles * Math.Sin(bearing));
        return new Harbour
        {
            Id = id,
            Role = role,
            Pierage = Classes.ToDictionary(
                type => type.Id,
                type => Math.Round(draw.Uniform(0.1, 0.2) * type.OperatingCost)
            ),
        };
    }

    /// <summary>The laden route, and then the way back. A call costs fees by the ship's size.</summary>
    public Route[] Connect(string source, string sink, IEnumerable<TankerType> fitting)
    {
        double miles = double.Hypot(
            _places[source].East - _places[sink].East,
            _places[source].North - _places[sink].North
        );
        double fee = draw.Uniform(0.4, 0.9);
        Route Way(string from, string to, double share) =>
            new()
            {
                Id = $"{from}-{to}",
                From = from,
                To = to,
                LeadTime = (int)Math.Ceiling((miles / MilesPerWeek) + WeeksInPort),
                Cost = fitting.ToDictionary(type => type.Id, type => Math.Round(share * (30 + (fee * type.Capacity)))),
            };
        return [Way(source, sink, 1), Way(sink, source, 0.2)];
    }

    /// <summary>A level with a yearly swing of a tenth, and as much noise.</summary>
    public Series Demand(double level, int length)
    {
        double phase = draw.Uniform(0, Math.Tau);
        return Series.Of([
            .. Enumerable
                .Range(0, length)
                .Select(week =>
                    Math.Round(level * (draw.Uniform(0.9, 1.1) + (0.1 * Math.Sin(phase + (Math.Tau * week / 52)))))
                ),
        ]);
    }

    /// <summary>The loads under way that keep up with demand until a ship that sails in week 1 arrives.</summary>
    public static IEnumerable<AtSea> UnderWay(Route route, TankerType type, Series demand)
    {
        double owed = 0;
        for (int week = 1; week <= route.LeadTime; week++)
        {
            owed += demand[week];
            int tankers = (int)Math.Round(owed / type.Capacity);
            owed -= tankers * type.Capacity;
            if (tankers > 0)
            {
                yield return new AtSea(route.Id, type.Id, week, tankers, tankers * type.Capacity);
            }
        }
    }
}
