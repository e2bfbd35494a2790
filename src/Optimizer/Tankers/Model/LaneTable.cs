using Optimizer.Pins;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers;

/// <summary>Lists the lanes of a network whose types, harbours and stores are known.</summary>
internal sealed class LaneTable(Network network)
{
    private readonly ILookup<string, DispatchPin> _bans = network
        .Scenario.Pins.OfType<DispatchPin>()
        .Where(pin => pin.Tankers == 0)
        .ToLookup(pin => pin.Route);

    /// <summary>Whether a pin on a lane's route counts its tankers.</summary>
    public static bool Counts(Network network, DispatchPin pin, Lane lane) =>
        (pin.TankerType ?? network.Types[lane.Type].Id) == network.Types[lane.Type].Id
        && (pin.Chartered ?? lane.Chartered) == lane.Chartered
        && (pin.Source is null || (lane.Laden && network.Stores[lane.Source].Id == pin.Source))
        && (pin.Tank is null || (lane.Laden && network.Stores[lane.Tank].Id == pin.Tank));

    public Lane[] Build() =>
        [
            .. network
                .Scenario.Routes.OrderBy(route => route.Id, StringComparer.Ordinal)
                .SelectMany(LanesOf)
                .Select((lane, index) => WithBans(lane) with { Index = index }),
        ];

    private IEnumerable<Lane> LanesOf(Route route)
    {
        int from = network.HarbourIndex[route.From],
            to = network.HarbourIndex[route.To];
        bool laden = network.IsLoadPort(from) && !network.IsLoadPort(to);
        bool[] open = [.. Enumerable.Repeat(true, network.Periods)];
        foreach (int period in route.Closed.Where(period => period >= 1 && period <= network.Periods))
        {
            open[period - 1] = false;
        }

        foreach ((int index, TankerType type) in network.Types.Index())
        {
            foreach (bool chartered in laden ? [false, true] : (bool[])[false])
            {
                if ((chartered ? route.Charter : route.Cost).TryGetValue(type.Id, out double fee))
                {
                    var ship = new Lane(
                        route.Id,
                        index,
                        from,
                        to,
                        route.LeadTime,
                        fee,
                        route.Canal ? type.CanalToll : 0,
                        open
                    )
                    {
                        Chartered = chartered,
                    };
                    foreach (Lane lane in laden ? WithCargoes(ship with { Load = route.FullLoad(type) }) : [ship])
                    {
                        yield return lane;
                    }
                }
            }
        }
    }

    private IEnumerable<Lane> WithCargoes(Lane ship) =>
        from source in network.StoresAt[ship.From]
        from tank in network.StoresAt[ship.To]
        let quality = network.Stores[tank].Tank!.CostOf(network.Stores[source].Grade)
        where quality is not null
        from wait in Enumerable.Range(0, network.Harbours[ship.To].MaxWait + 1)
        select ship with
        {
            Source = source,
            Tank = tank,
            QualityCost = quality.Value,
            Wait = wait,
            Lead = ship.Lead + wait,
        };

    private Lane WithBans(Lane lane)
    {
        DispatchPin[] bans = [.. _bans[lane.Route].Where(ban => Counts(network, ban, lane))];
        return bans.Length == 0
            ? lane
            : lane with
            {
                Open =
                [
                    .. lane.Open.Select(
                        (isOpen, period) => isOpen && !bans.Any(ban => ban.Period <= period + 1 && period < ban.Last)
                    ),
                ],
            };
    }
}
