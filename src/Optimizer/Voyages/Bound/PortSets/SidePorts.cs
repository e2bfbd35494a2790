using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// The ports of one side, which is the pickups or the deliveries, and the sets that a voyage can visit.
/// </summary>
/// <param name="Ports">Those with a cargo of that side that has a partner.</param>
/// <param name="Windows">By port, what even the easiest call there asks.</param>
/// <param name="Sets">The sets, the smaller first.</param>
internal sealed record SidePorts(int[] Ports, PortWindow[] Windows, PortSet[] Sets)
{
    /// <summary>Null if there are more than <paramref name="maxWalks"/> walks, or time runs out.</summary>
    public static SidePorts? Of(VoyageModel model, bool pickups, int maxWalks, Budget budget)
    {
        ILookup<int, PortWindow> atPort = model
            .Cargoes.Where((cargo, index) => cargo.IsPickup == pickups && model.Partners[index].Length > 0)
            .ToLookup(cargo => cargo.Port, PortWindow.Of);
        int[] ports = [.. atPort.Select(port => port.Key).Order()];
        var windows = new PortWindow[model.PortCount];
        Array.ForEach(ports, port => windows[port] = atPort[port].Aggregate((either, other) => either.Or(other)));
        IEnumerable<PortWalk> Extensions(PortWalk walk) =>
            (walk.Ports.Length < model.Rules.MaxPortsPerSide ? ports : walk.Ports)
                .Where(port => port != walk.LastPort && model.Between(walk.LastPort, port).Exists)
                .Where(port => atPort[port].Count() > 1 || !walk.Ports.Contains(port))
                .Select(port => walk.To(port, model.Between(walk.LastPort, port)))
                .Where(longer => longer.Timed(windows, model.FastestLadenHoursPerMile) is not null);

        if (ListWalks(ports, Extensions, model.Rules.MaxCallsPerSide, maxWalks, budget) is not { } walks)
        {
            return null;
        }

        IEnumerable<PortSet> sets = walks.GroupBy(
            walk => string.Join(' ', walk.Ports.Order()),
            (_, same) => new PortSet(model, [.. same])
        );
        return new SidePorts(ports, windows, [.. sets]);
    }

    /// <summary>Adds one stop in each round, as each takes a call. Only a new or improved walk is extended.</summary>
    private static List<PortWalk>? ListWalks(
        int[] ports,
        Func<PortWalk, IEnumerable<PortWalk>> extensions,
        int maxStops,
        int maxWalks,
        Budget budget
    )
    {
        OrderedDictionary<string, PortWalk> walks = new(
            ports.Select(PortWalk.At).Select(walk => KeyValuePair.Create(walk.Key, walk))
        );
        PortWalk[] changed = [.. walks.Values];
        for (int stops = 1; stops < maxStops && changed.Length > 0; stops++)
        {
            List<string> keys = [];
            foreach (PortWalk longer in changed.SelectMany(extensions))
            {
                string key = longer.Key;
                if ((walks.TryGetValue(key, out PortWalk? known) ? known.ImprovedBy(longer) : longer) is PortWalk best)
                {
                    walks[key] = best;
                    keys.Add(key);
                }

                if (walks.Count > maxWalks || budget.OutOfTime)
                {
                    return null;
                }
            }

            changed = [.. keys.Distinct().Select(key => walks[key])];
        }

        return [.. walks.Values];
    }
}
