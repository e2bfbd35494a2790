using System.Runtime.InteropServices;
using Optimizer.Solvers;
using Optimizer.Voyages.Paper;

namespace Optimizer.Voyages.Bound;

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
internal sealed class CallSetPricer : IRoutePricer
{
    private const int MostSequences = 100_000;

    /// <summary>The most sets of calls, times ships and voyages, that each pricing may have to try.</summary>
    private const long MostTrials = 2_500_000;

    private const int ColumnsPerShip = 10;

    private readonly VoyageModel _model;
    private readonly CargoConstraints _constraints;
    private readonly (RelaxedSide Pickups, CallSet[] Sets)[] _voyages;

    private CallSetPricer(VoyageModel model, CargoConstraints constraints, (RelaxedSide, CallSet[])[] voyages)
    {
        (_model, _constraints, _voyages) = (model, constraints, voyages);
        BlockLimits = [.. model.Ships.Select(_ => 1.0)];
    }

    public IReadOnlyList<double> BlockLimits { get; }

    public int PricedRows => _constraints.Rows;

    /// <summary>Null if there are too many sets of calls, or time runs out.</summary>
    public static CallSetPricer? Of(VoyageModel model, CargoConstraints constraints, Budget budget)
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
        foreach (VoyageSide side in pickupSides)
        {
            var pickups = new RelaxedSide(model, side);
            CallSet[] sets =
            [
                .. matching[side.Grades]
                    .Where(deliveries => CanFollow(model, pickups, deliveries))
                    .Select(deliveries => new CallSet(
                        deliveries,
                        [.. pickups.Calls, .. deliveries.Calls],
                        [.. pickups.MaxTonnes, .. deliveries.MaxTonnes],
                        constraints.CutsOf(deliveries.Calls)
                    )),
            ];
            voyages.AddRange(sets.Length > 0 ? [(pickups, sets)] : []);
            trials += (long)sets.Length * model.Ships.Length * model.Rules.MaxVoyages;
            if (trials > MostTrials || budget.OutOfTime)
            {
                return null;
            }
        }

        return new CallSetPricer(model, constraints, [.. voyages]);
    }

    public double Price(double[] prices, List<PricedRoute> columns, Budget budget)
    {
        double sum = 0;
        foreach (IndexedShip ship in _model.Ships.TakeWhile(_ => !budget.OutOfTime))
        {
            (Label Label, double NetCost)[] best =
            [
                .. Ends(ship, prices)
                    .Select(label =>
                        (
                            Label: label,
                            NetCost: label.State.Cost
                                + _model.ReturnCost(ship, label.State.Port)
                                - _model.IdleCost(ship)
                        )
                    )
                    .Where(route => route.NetCost < 0)
                    .OrderBy(route => route.NetCost)
                    .Take(ColumnsPerShip),
            ];
            sum += best.Length > 0 ? best[0].NetCost : 0;
            columns.AddRange(best.Select(route => Column(ship, route.Label, route.NetCost, prices)));
        }

        return sum;
    }

    private static bool CanFollow(VoyageModel model, RelaxedSide pickups, RelaxedSide deliveries) =>
        pickups.Opens <= deliveries.Shuts
        && pickups.Paths.Any(loading =>
            deliveries.Paths.Any(landing =>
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
    private List<Label> Ends(IndexedShip ship, double[] prices)
    {
        List<Label> all = [],
            labels = [new Label(ShipState.AtStart(ship), null, null, null)];
        double[] tonnes = new double[_model.Cargoes.Length];
        List<(SidePath Path, Label From, double Cost, double Leaves)> loaded = [];
        for (int voyage = 0; voyage < _model.Rules.MaxVoyages && labels.Count > 0; voyage++)
        {
            List<Label>[] fronts = [.. Enumerable.Range(0, _model.PortCount).Select(_ => new List<Label>())];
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
                        Profit(ship, pickups, set, prices, tonnes) + _constraints.PriceOf(set.Cuts, prices),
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
    /// For each path through some pickups, the least cost and the soonest hour at which the ship can have loaded them.
    /// </summary>
    private void Load(
        IndexedShip ship,
        RelaxedSide pickups,
        List<Label> labels,
        List<(SidePath Path, Label From, double Cost, double Leaves)> loaded
    )
    {
        loaded.Clear();
        foreach (SidePath path in pickups.Paths)
        {
            (Label? from, double cost, double soonest) = (null, double.PositiveInfinity, double.PositiveInfinity);
            foreach (Label label in labels)
            {
                double arrival = label.State.ArrivalAt(_model, ship, path.FirstPort);
                if (arrival <= path.LatestStart + VoyageRules.TimeTolerance)
                {
                    // Only before the first voyage is the hour of arrival known, and not merely its soonest.
                    double entered =
                        label.State.Cost
                        + label.State.CostToEnter(_model, ship, path.FirstPort)
                        + (
                            label.State.HasCalled ? 0 : Math.Max(0, path.FirstOpens - arrival) * ship.WaitingCostPerHour
                        );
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
                        path,
                        from,
                        cost + (path.Miles * ship.LadenCostPerMile) + path.TollsAndFees,
                        Math.Max(path.EarliestEnd, soonest + path.Hours)
                    )
                );
            }
        }
    }

    private void Land(
        IndexedShip ship,
        RelaxedSide pickups,
        CallSet set,
        List<(SidePath Path, Label From, double Cost, double Leaves)> loaded,
        double profit,
        List<Label>[] fronts
    )
    {
        foreach (ref readonly SidePath landing in set.Deliveries.Paths.AsSpan())
        {
            (Label? from, double cost, double soonest) = (null, double.PositiveInfinity, double.PositiveInfinity);
            foreach (
                ref readonly (SidePath Path, Label From, double Cost, double Leaves) entry in CollectionsMarshal.AsSpan(
                    loaded
                )
            )
            {
                ref readonly SeaPassage crossing = ref _model.Between(entry.Path.LastPort, landing.FirstPort);
                double sailing = crossing.Miles * ship.LadenHoursPerMile;
                if (entry.Leaves + sailing <= landing.LatestStart + VoyageRules.TimeTolerance)
                {
                    double entered =
                        entry.Cost
                        + ship.LadenCost(crossing)
                        + crossing.Fee
                        + (Math.Max(0, landing.FirstOpens - entry.Path.LatestEnd - sailing) * ship.WaitingCostPerHour);
                    (from, cost, soonest) = (
                        entered < cost ? entry.From : from,
                        Math.Min(entered, cost),
                        Math.Min(entry.Leaves + sailing, soonest)
                    );
                }
            }

            if (from is not null)
            {
                cost += (landing.Miles * ship.LadenCostPerMile) + landing.TollsAndFees - profit;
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

    private double Profit(IndexedShip ship, RelaxedSide pickups, CallSet set, double[] prices, double[] tonnes) =>
        LoadLimits.BestLoad(
            _model,
            set.Calls,
            pickups.Calls.Length,
            set.MaxTonnes,
            Math.Min(
                Math.Min(ship.MaxWeight, ship.MaxVolume / pickups.LeastVolumePerTonne),
                Math.Min(pickups.Capacity, set.Deliveries.Capacity)
            ),
            prices,
            tonnes.AsSpan(0, set.Calls.Length)
        );

    private PricedRoute Column(IndexedShip ship, Label end, double netCost, double[] prices)
    {
        List<(int Row, double Amount)> entries = [];
        double[] tonnes = new double[_model.Cargoes.Length];
        for (
            Label label = end;
            label is { Parent: Label parent, Pickups: RelaxedSide pickups, Set: CallSet set };
            label = parent
        )
        {
            Profit(ship, pickups, set, prices, tonnes);
            entries.AddRange(set.Calls.Select((call, index) => (call.Cargo, tonnes[index])));
            entries.AddRange(_constraints.RowsOf(set.Cuts).Select(row => (row, 1.0)));
        }

        return new PricedRoute(ship.Index, netCost + entries.Sum(entry => entry.Amount * prices[entry.Row]), entries);
    }

    /// <summary>The calls of one voyage, pickups first, with the most that each can handle.</summary>
    private sealed record CallSet(RelaxedSide Deliveries, CargoCall[] Calls, double[] MaxTonnes, ulong Cuts);

    private sealed record Label(ShipState State, Label? Parent, RelaxedSide? Pickups, CallSet? Set);
}
