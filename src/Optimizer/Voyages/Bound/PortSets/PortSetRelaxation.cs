using Optimizer.Solvers;

namespace Optimizer.Voyages.Bound;

/// <summary>The part of the port-set relaxation that no price changes.</summary>
/// <remarks>
/// <para>
/// A voyage is a trade, which is a set of loading ports and a set of discharge ports, with a load. Only the sets of
/// ports are listed, which are few however many cargoes there are. The loads are searched for at each step's prices.
/// </para>
/// <para>
/// Each simplification can only lower a route's net cost: handling takes no time, waiting is free, minimum quantities
/// are dropped, and a ship may call for a cargo on several voyages. Weight and volume are limited on the crossing, as
/// if all cargo were of the densest grade on offer, and at each call. A port may be visited without any call, which
/// covers the calls that are made only to pass through a port or to meet a cut.
/// </para>
/// </remarks>
internal sealed class PortSetRelaxation
{
    /// <summary>By port, the distance from the nearest loading port.</summary>
    private readonly double[] _crossingMiles;

    private PortSetRelaxation(VoyageModel model, SeaDistances distances, SidePorts loading, SidePorts discharging)
    {
        (Model, Distances, Loading, Discharging) = (model, distances, loading, discharging);
        double CrossingMiles(int to) => loading.Ports.Select(from => distances.Miles(from, to)).DefaultIfEmpty(0).Min();
        _crossingMiles = [.. Enumerable.Range(0, model.PortCount).Select(CrossingMiles)];
    }

    public VoyageModel Model { get; }

    public SeaDistances Distances { get; }

    public SidePorts Loading { get; }

    public SidePorts Discharging { get; }

    /// <summary>How often a step may try a trade in one interval: for each trade, ship and voyage.</summary>
    public long TradeTrials =>
        (long)Loading.Sets.Length * Discharging.Sets.Length * Model.Ships.Length * Model.Rules.MaxVoyages;

    /// <summary>Null if the walks, the trades or the lots are too many, or time runs out.</summary>
    public static PortSetRelaxation? Of(VoyageModel model, SeaDistances distances, Budget budget, PortSetTuning tuning)
    {
        long lots = model.Partners.Sum(partners => (long)partners.Length) / 2;
        if (
            lots * model.PortCount > tuning.MaxTableEntries
            || SidePorts.Of(model, pickups: true, tuning.MaxWalks, budget) is not SidePorts loading
            || SidePorts.Of(model, pickups: false, tuning.MaxWalks, budget) is not SidePorts discharging
        )
        {
            return null;
        }

        var relaxation = new PortSetRelaxation(model, distances, loading, discharging);
        long entries = (long)loading.Sets.Length * model.PortCount;
        return relaxation.TradeTrials <= tuning.MaxTradeTrials && entries <= tuning.MaxTableEntries ? relaxation : null;
    }

    /// <summary>The fewest hours in which a ship can sail laden between two ports.</summary>
    public double LadenHours(IndexedShip ship, int from, int to) => Distances.Miles(from, to) * ship.LadenHoursPerMile;

    /// <summary>The same from any loading port.</summary>
    public double LeastCrossingHours(IndexedShip ship, int to) => _crossingMiles[to] * ship.LadenHoursPerMile;
}
