using System.Runtime.InteropServices;
using Optimizer.Solvers;
using Optimizer.Voyages.Routes;

namespace Optimizer.Voyages.Prices;

/// <summary>
/// A close relaxation that holds for any route and any quantities, where the sets of calls that make a voyage are few
/// enough to list.
/// </summary>
/// <remarks>
/// Each set gets its best load at the prices and the best of its orders. A ship's voyages are chained by labels, which
/// keep for each port the states that no other is both sooner and cheaper than. What is relaxed only lowers a route's
/// cost:
/// handling takes its least time, limits on legs are dropped, and waiting counts only where no schedule could avoid it.
/// </remarks>
internal sealed class VoyagePricer : IRoutePricer
{
    private const int MostSequences = 100_000;

    /// <summary>The most sets of calls, times ships and voyages, that each pricing may have to try.</summary>
    private const long MostTrials = 2_500_000;

    private const int ColumnsPerShip = 10;

    private readonly VoyageModel _model;
    private readonly Demands _demands;
    private readonly (RelaxedSide Pickups, CallSet[] Sets)[] _voyages;

    private VoyagePricer(VoyageModel model, Demands demands, (RelaxedSide, CallSet[])[] voyages)
    {
        (_model, _demands, _voyages) = (model, demands, voyages);
        BlockLimits = [.. model.Ships.Select(_ => 1.0)];
    }

    public IReadOnlyList<double> BlockLimits { get; }

    public int PricedRows => _demands.Rows;

    /// <summary>Null if there are too many sets of calls, or time runs out.</summary>
    public static VoyagePricer? Of(VoyageModel model, Demands demands, Budget budget)
    {
        var sides = new SideGenerator(
            model,
            grid: null,
            new GeneratorLimits(model.Rules.MaxCallsPerSide, budget) { Sequences = MostSequences }
        );
        if (
            sides.Generate(pickups: true) is not { } pickupSides
            || sides.Generate(pickups: false) is not { } deliverySides
        )
        {
            return null;
        }

        ILookup<string, RelaxedSide> matching = deliverySides.ToLookup(
            side => side.Grades,
            side => new RelaxedSide(model, side)
        );
        List<(RelaxedSide, CallSet[])> voyages = [];
        long trials = 0;
        foreach (Side side in pickupSides)
        {
            var pickups = new RelaxedSide(model, side);
            CallSet[] sets =
            [
                .. matching[side.Grades]
                    .Where(deliveries => CanFollow(model, pickups, deliveries))
                    .Select(deliveries => new CallSet(
                        deliveries,
                        [.. pickups.Stops, .. deliveries.Stops],
                        [.. pickups.Most, .. deliveries.Most],
                        demands.CoversOf(deliveries.Stops)
                    )),
            ];
            voyages.AddRange(sets.Length > 0 ? [(pickups, sets)] : []);
            trials += (long)sets.Length * model.Ships.Length * model.Rules.MaxVoyages;
            if (trials > MostTrials || budget.OutOfTime)
            {
                return null;
            }
        }

        return new VoyagePricer(model, demands, [.. voyages]);
    }

    public double Price(double[] prices, List<PricedRoute> columns, Budget budget)
    {
        double sum = 0;
        foreach (Vessel ship in _model.Ships.TakeWhile(_ => !budget.OutOfTime))
        {
            (Label Label, double Net)[] best =
            [
                .. Ends(ship, prices)
                    .Select(label =>
                        (
                            Label: label,
                            Net: label.State.Cost + _model.ReturnCost(ship, label.State.Port) - _model.IdleCost(ship)
                        )
                    )
                    .Where(route => route.Net < 0)
                    .OrderBy(route => route.Net)
                    .Take(ColumnsPerShip),
            ];
            sum += best.Length > 0 ? best[0].Net : 0;
            columns.AddRange(best.Select(route => Column(ship, route.Label, route.Net, prices)));
        }

        return sum;
    }

    private static bool CanFollow(VoyageModel model, RelaxedSide pickups, RelaxedSide deliveries) =>
        pickups.Opens <= deliveries.Shuts
        && pickups.Ways.Any(loading =>
            deliveries.Ways.Any(landing =>
                loading.EarliestEnd
                    + (model.Between(loading.LastPort, landing.FirstPort).Miles * model.FastestLadenHoursPerMile)
                <= landing.LatestStart + VoyageRules.TimeTolerance
            )
        );

    /// <summary>Enters a label among those of its port, unless one of them is both sooner and cheaper.</summary>
    private static void Keep(List<Label> front, in ShipState state, Label parent, RelaxedSide pickups, CallSet set)
    {
        foreach (Label other in front)
        {
            if (other.State.FreeAt <= state.FreeAt && other.State.Cost <= state.Cost)
            {
                return;
            }
        }

        (double freeAt, double cost) = (state.FreeAt, state.Cost);
        front.RemoveAll(other => freeAt <= other.State.FreeAt && cost <= other.State.Cost);
        front.Add(new Label(state, parent, pickups, set));
    }

    /// <summary>The states in which the ship can end a voyage, with cost less pay.</summary>
    private List<Label> Ends(Vessel ship, double[] prices)
    {
        List<Label> all = [],
            labels = [new Label(ShipState.AtStart(ship), null, null, null)];
        double[] tonnes = new double[_model.Cargoes.Length];
        List<(Way Way, Label From, double Cost, double Leaves)> loaded = [];
        for (int voyage = 0; voyage < _model.Rules.MaxVoyages && labels.Count > 0; voyage++)
        {
            List<Label>[] fronts = [.. Enumerable.Range(0, _model.Ports).Select(_ => new List<Label>())];
            foreach ((RelaxedSide pickups, CallSet[] sets) in _voyages)
            {
                Load(ship, pickups, labels, loaded);
                foreach (CallSet set in loaded.Count > 0 ? sets : [])
                {
                    Land(
                        ship,
                        pickups,
                        set,
                        loaded,
                        Gain(ship, pickups, set, prices, tonnes) + _demands.PriceOf(set.Covers, prices),
                        fronts
                    );
                }
            }

            labels = [.. fronts.SelectMany(front => front)];
            all.AddRange(labels);
        }

        return all;
    }

    /// <summary>
    /// For each way through some pickups, the least cost and the soonest hour at which the ship can have loaded them.
    /// </summary>
    private void Load(
        Vessel ship,
        RelaxedSide pickups,
        List<Label> labels,
        List<(Way Way, Label From, double Cost, double Leaves)> loaded
    )
    {
        loaded.Clear();
        foreach (Way way in pickups.Ways)
        {
            (Label? from, double cost, double soonest) = (null, double.PositiveInfinity, double.PositiveInfinity);
            foreach (Label label in labels)
            {
                double arrival = label.State.ArrivalAt(_model, ship, way.FirstPort);
                if (arrival <= way.LatestStart + VoyageRules.TimeTolerance)
                {
                    // Only before the first voyage is the hour of arrival known, and not merely its soonest.
                    double entered =
                        label.State.Cost
                        + label.State.CostToEnter(_model, ship, way.FirstPort)
                        + (label.State.HasCalled ? 0 : Math.Max(0, way.FirstOpens - arrival) * ship.WaitingCostPerHour);
                    (from, cost, soonest) = (
                        entered < cost ? label : from,
                        Math.Min(entered, cost),
                        Math.Min(arrival, soonest)
                    );
                }
            }

            if (from is not null)
            {
                loaded.Add(
                    (
                        way,
                        from,
                        cost + (way.Miles * ship.LadenCostPerMile) + way.Dues,
                        Math.Max(way.EarliestEnd, soonest + way.Hours)
                    )
                );
            }
        }
    }

    private void Land(
        Vessel ship,
        RelaxedSide pickups,
        CallSet set,
        List<(Way Way, Label From, double Cost, double Leaves)> loaded,
        double gain,
        List<Label>[] fronts
    )
    {
        foreach (ref readonly Way landing in set.Deliveries.Ways.AsSpan())
        {
            (Label? from, double cost, double soonest) = (null, double.PositiveInfinity, double.PositiveInfinity);
            foreach (
                ref readonly (Way Way, Label From, double Cost, double Leaves) entry in CollectionsMarshal.AsSpan(
                    loaded
                )
            )
            {
                ref readonly Passage crossing = ref _model.Between(entry.Way.LastPort, landing.FirstPort);
                double sailing = crossing.Miles * ship.LadenHoursPerMile;
                if (entry.Leaves + sailing <= landing.LatestStart + VoyageRules.TimeTolerance)
                {
                    double entered =
                        entry.Cost
                        + ship.LadenCost(crossing)
                        + crossing.Fee
                        + (Math.Max(0, landing.FirstOpens - entry.Way.LatestEnd - sailing) * ship.WaitingCostPerHour);
                    (from, cost, soonest) = (
                        entered < cost ? entry.From : from,
                        Math.Min(entered, cost),
                        Math.Min(entry.Leaves + sailing, soonest)
                    );
                }
            }

            if (from is not null)
            {
                cost += (landing.Miles * ship.LadenCostPerMile) + landing.Dues - gain;
                Keep(
                    fronts[landing.LastPort],
                    new ShipState(
                        landing.LastPort,
                        Math.Max(landing.EarliestEnd, soonest + landing.Hours),
                        cost,
                        HasCalled: true
                    ),
                    from,
                    pickups,
                    set
                );
            }
        }
    }

    private double Gain(Vessel ship, RelaxedSide pickups, CallSet set, double[] prices, double[] tonnes) =>
        Stowage.BestLoad(
            _model,
            set.Stops,
            pickups.Stops.Length,
            set.Most,
            Math.Min(
                Math.Min(ship.MaxWeight, ship.MaxVolume / pickups.LeastVolumePerTonne),
                Math.Min(pickups.Capacity, set.Deliveries.Capacity)
            ),
            prices,
            tonnes.AsSpan(0, set.Stops.Length)
        );

    private PricedRoute Column(Vessel ship, Label end, double net, double[] prices)
    {
        List<(int Row, double Amount)> entries = [];
        double[] tonnes = new double[_model.Cargoes.Length];
        for (
            Label label = end;
            label is { Parent: Label parent, Pickups: RelaxedSide pickups, Set: CallSet set };
            label = parent
        )
        {
            Gain(ship, pickups, set, prices, tonnes);
            entries.AddRange(set.Stops.Select((stop, index) => (stop.Cargo, tonnes[index])));
            entries.AddRange(_demands.RowsOf(set.Covers).Select(row => (row, 1.0)));
        }

        return new PricedRoute(ship.Index, net + entries.Sum(entry => entry.Amount * prices[entry.Row]), entries);
    }

    /// <summary>The calls of one voyage, pickups first, with the most that each can handle.</summary>
    private sealed record CallSet(RelaxedSide Deliveries, Stop[] Stops, double[] Most, ulong Covers);

    private sealed record Label(ShipState State, Label? Parent, RelaxedSide? Pickups, CallSet? Set);
}
