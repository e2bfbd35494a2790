using System.Runtime.InteropServices;
using Optimizer.Solvers;
using Optimizer.Voyages.Paper;

namespace Optimizer.Voyages.Bound;

/// <summary>
/// The tight relaxation of a ship's subproblem, for scenarios in which the sets of calls that make a voyage are few
/// enough to list.
/// </summary>
/// <remarks>
/// Each set gets its most profitable load at the prices, and the best of its orders. A labelling algorithm chains a
/// ship's voyages, and keeps for each port the labels that no other beats in both time and net cost.
/// Each simplification can only lower a route's net cost: handling takes its least time, limits on legs and minimum
/// quantities are dropped, a ship may call for a cargo on several voyages, and waiting counts only where no timing
/// could avoid it.
/// </remarks>
internal sealed class CallSetPricer : IRoutePricer
{
    private readonly VoyageModel _model;
    private readonly CargoConstraints _constraints;
    private readonly int _columnsPerShip;

    /// <summary>Each set of pickups, with the voyages that it begins.</summary>
    private readonly (RelaxedSide Pickups, CallSet[] Sets)[] _voyages;

    private CallSetPricer(
        VoyageModel model,
        CargoConstraints constraints,
        (RelaxedSide, CallSet[])[] voyages,
        int columnsPerShip
    )
    {
        (_model, _constraints, _voyages, _columnsPerShip) = (model, constraints, voyages, columnsPerShip);
        BlockLimits = [.. model.Ships.Select(_ => 1.0)];
    }

    public IReadOnlyList<double> BlockLimits { get; }

    public int PricedRows => _constraints.Rows;

    /// <summary>Null if there are too many sets of calls, or time runs out.</summary>
    public static CallSetPricer? Of(
        VoyageModel model,
        CargoConstraints constraints,
        Budget budget,
        VoyageBoundTuning tuning
    )
    {
        var limits = new GeneratorLimits(model.Rules.MaxCallsPerSide, budget) { Sequences = tuning.MaxSequences };
        if (new SideGenerator(model, grid: null, limits).Generate() is not var (pickupSides, deliverySides))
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
            if (sets.Length > 0)
            {
                voyages.Add((pickups, sets));
            }

            trials += (long)sets.Length * model.Ships.Length * model.Rules.MaxVoyages;
            if (trials > tuning.MaxTrials || budget.OutOfTime)
            {
                return null;
            }
        }

        return new CallSetPricer(model, constraints, [.. voyages], tuning.ColumnsPerShip);
    }

    public double Price(double[] prices, List<PricedRoute> columns, Budget budget)
    {
        double sum = 0;
        foreach (IndexedShip ship in _model.Ships.TakeWhile(_ => !budget.OutOfTime))
        {
            (Label Label, double NetCost)[] best =
            [
                .. LabelRoutes(ship, prices)
                    .Select(label => (Label: label, NetCost: NetCostHome(ship, label)))
                    .Where(route => route.NetCost < 0)
                    .OrderBy(route => route.NetCost)
                    .Take(_columnsPerShip),
            ];
            sum += best.Length > 0 ? best[0].NetCost : 0;
            columns.AddRange(best.Select(route => Column(ship, route.Label, route.NetCost, prices)));
        }

        return sum;
    }

    private static bool CanFollow(VoyageModel model, RelaxedSide pickups, RelaxedSide deliveries) =>
        pickups.Opens <= deliveries.Shuts
        && pickups.Paths.Any(loading =>
            deliveries.Paths.Any(discharge =>
                loading.EarliestEnd
                    + (model.Between(loading.LastPort, discharge.FirstPort).Miles * model.FastestLadenHoursPerMile)
                <= discharge.LatestStart + VoyageRules.TimeTolerance
            )
        );

    /// <summary>Adds a label to its port's Pareto front in time and net cost, unless one there dominates it.</summary>
    private static void AddIfUndominated(
        List<Label> front,
        in ShipState state,
        Label parent,
        RelaxedSide pickups,
        CallSet set
    )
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

    /// <summary>The net cost of the route that ends at a label and then sails home.</summary>
    private double NetCostHome(IndexedShip ship, Label label) =>
        label.State.Cost + _model.ReturnCost(ship, label.State.Port) - _model.IdleCost(ship);

    /// <summary>The undominated labels after one voyage, after two, and so on up to the ship's most.</summary>
    private List<Label> LabelRoutes(IndexedShip ship, double[] prices)
    {
        List<Label> all = [],
            labels = [new Label(ShipState.AtStart(ship), null, null, null)];
        double[] tonnes = new double[_model.Cargoes.Length];
        List<LoadedLabel> loaded = [];
        for (int voyage = 0; voyage < _model.Rules.MaxVoyages && labels.Count > 0; voyage++)
        {
            List<Label>[] fronts = [.. Enumerable.Range(0, _model.PortCount).Select(_ => new List<Label>())];
            foreach ((RelaxedSide pickups, CallSet[] sets) in _voyages)
            {
                ExtendOverPickups(ship, pickups, labels, loaded);
                foreach (CallSet set in loaded.Count > 0 ? sets : [])
                {
                    double profit = Profit(ship, pickups, set, prices, tonnes) + _constraints.PriceOf(set.Cuts, prices);
                    ExtendOverDeliveries(ship, pickups, set, loaded, profit, fronts);
                }
            }

            labels = [.. fronts.SelectMany(front => front)];
            all.AddRange(labels);
        }

        return all;
    }

    /// <summary>
    /// Fills <c>loaded</c> with a label for each path through some pickups that the ship can reach in time.
    /// </summary>
    /// <remarks>
    /// It takes the least cost and the soonest hour separately, perhaps from different labels, which is a relaxation.
    /// </remarks>
    private void ExtendOverPickups(IndexedShip ship, RelaxedSide pickups, List<Label> labels, List<LoadedLabel> loaded)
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
                    from = entered < cost ? label : from;
                    cost = Math.Min(entered, cost);
                    soonest = Math.Min(arrival, soonest);
                }
            }

            if (from is not null)
            {
                double loadedCost = cost + (path.Miles * ship.LadenCostPerMile) + path.TollsAndFees;
                loaded.Add(new LoadedLabel(path, from, loadedCost, Math.Max(path.EarliestEnd, soonest + path.Hours)));
            }
        }
    }

    /// <summary>Extends the loaded labels over each path through a set's deliveries, into the fronts by port.</summary>
    private void ExtendOverDeliveries(
        IndexedShip ship,
        RelaxedSide pickups,
        CallSet set,
        List<LoadedLabel> loaded,
        double profit,
        List<Label>[] fronts
    )
    {
        foreach (ref readonly SidePath discharge in set.Deliveries.Paths.AsSpan())
        {
            (Label? from, double cost, double soonest) = (null, double.PositiveInfinity, double.PositiveInfinity);
            foreach (ref readonly LoadedLabel entry in CollectionsMarshal.AsSpan(loaded))
            {
                ref readonly SeaPassage crossing = ref _model.Between(entry.Path.LastPort, discharge.FirstPort);
                double sailing = crossing.Miles * ship.LadenHoursPerMile;
                if (entry.Leaves + sailing <= discharge.LatestStart + VoyageRules.TimeTolerance)
                {
                    double entered =
                        entry.Cost
                        + ship.LadenCost(crossing)
                        + crossing.Fee
                        + (
                            Math.Max(0, discharge.FirstOpens - entry.Path.LatestEnd - sailing) * ship.WaitingCostPerHour
                        );
                    from = entered < cost ? entry.From : from;
                    cost = Math.Min(entered, cost);
                    soonest = Math.Min(entry.Leaves + sailing, soonest);
                }
            }

            if (from is not null)
            {
                cost += (discharge.Miles * ship.LadenCostPerMile) + discharge.TollsAndFees - profit;
                double freeAt = Math.Max(discharge.EarliestEnd, soonest + discharge.Hours);
                var state = new ShipState(discharge.LastPort, freeAt, cost, HasCalled: true);
                AddIfUndominated(fronts[discharge.LastPort], state, from, pickups, set);
            }
        }
    }

    /// <summary>The cargo revenue less handling of a set's best load, whose tonnes by call it writes.</summary>
    private double Profit(IndexedShip ship, RelaxedSide pickups, CallSet set, double[] prices, double[] tonnes)
    {
        double shipCapacity = Math.Min(ship.MaxWeight, ship.MaxVolume / pickups.LeastVolumePerTonne);
        double capacity = Math.Min(shipCapacity, Math.Min(pickups.Capacity, set.Deliveries.Capacity));
        Span<double> byCall = tonnes.AsSpan(0, set.Calls.Length);
        return LoadLimits.BestLoad(_model, set.Calls, pickups.Calls.Length, set.MaxTonnes, capacity, prices, byCall);
    }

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

    /// <summary>
    /// The end of a voyage, with the net cost so far as its state's cost. Only the start has no parent.
    /// </summary>
    private sealed record Label(ShipState State, Label? Parent, RelaxedSide? Pickups, CallSet? Set);

    /// <summary>
    /// A label extended over a path of pickups, with its net cost and the hour at which the ship leaves.
    /// </summary>
    private readonly record struct LoadedLabel(SidePath Path, Label From, double Cost, double Leaves);
}
