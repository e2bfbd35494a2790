using Optimizer.Solvers;

namespace Optimizer.Voyages.Paper;

/// <summary>
/// One ship's part of the continuous model: its quantity at each call, its load of each grade on each arc, and its
/// times.
/// </summary>
/// <remarks>
/// An arc joins two consecutive calls. A ship calls for a cargo at most once, so the cargo names the call.
/// </remarks>
internal sealed class ShipFlowRows(VoyageModel model, IndexedShip ship, LinearModel programme, double unit)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>Stands for the cargo at the tail of an arc that leaves the ship's start.</summary>
    private const int Origin = -1;

    private readonly OrderedDictionary<int, CallColumns> _calls = [];
    private readonly OrderedDictionary<(int From, int To), ArcColumns> _arcs = [];
    private readonly Dictionary<(int Cargo, int Product), int> _balances = [];
    private readonly Dictionary<CandidateVoyage, int> _voyageRows = new(ReferenceEqualityComparer.Instance);

    /// <summary>Σ tonnes picked up ≤ Σ over voyages of capacity · sailed.</summary>
    private readonly int _loadRow = programme.AddRow(-Infinity, 0);

    /// <summary>
    /// Adds the rows and columns for the ship's routes, and returns the column of each cargo's quantity.
    /// </summary>
    public IEnumerable<(int Cargo, int Column)> Add(
        IReadOnlyList<(CandidateRoute Route, int Column)> routes,
        bool exactWaiting
    )
    {
        foreach ((CandidateRoute route, int column) in routes)
        {
            int before = Origin;
            foreach (CandidateVoyage voyage in route.Voyages)
            {
                programme.Set(RowOf(voyage), column, 1);
                programme.Set(ArcOf(before, voyage.Voyage.Calls[0].Cargo).Row, column, 1);
                before = voyage.Voyage.Calls[^1].Cargo;
            }
        }

        foreach (((int from, int to), ArcColumns arc) in _arcs)
        {
            AddTimes(from, to, arc);
            AddLoads(from, to, arc);
        }

        if (exactWaiting)
        {
            AddWaiting(routes);
        }

        return _calls.Select(call => (call.Key, call.Value.Quantity));
    }

    /// <summary>The row that makes a voyage's column the sum of the routes that have it.</summary>
    private int RowOf(CandidateVoyage candidate)
    {
        if (_voyageRows.TryGetValue(candidate, out int row))
        {
            return row;
        }

        int sailed = programme.AddColumn(0, 0, 1, integer: true);
        CargoCall[] calls = candidate.Voyage.Calls;
        HashSet<int> aboard = [];
        programme.Set(_loadRow, sailed, -candidate.LoadLimits!.Capacity / unit);
        for (int index = 0; index < calls.Length; index++)
        {
            CallColumns call = CallOf(calls[index].Cargo);
            programme.Set(call.VisitRow, sailed, 1);
            programme.Set(call.MaxTonnesRow, sailed, -candidate.LoadLimits.MaxTonnes[index] / unit);
            if (index > 0)
            {
                ArcColumns arc = ArcOf(calls[index - 1].Cargo, calls[index].Cargo);
                programme.Set(arc.Row, sailed, 1);
                IEnumerable<int> stillToDeliver = calls[Math.Max(index, candidate.Voyage.PickupCount)..]
                    .Select(later => model.Cargoes[later.Cargo].Product);
                arc.Products.UnionWith(aboard.Intersect(stillToDeliver));
            }

            aboard.Add(model.Cargoes[calls[index].Cargo].Product);
        }

        return _voyageRows[candidate] = programme.AddRow(0, 0, (sailed, -1));
    }

    private CallColumns CallOf(int index)
    {
        if (!_calls.TryGetValue(index, out CallColumns? call))
        {
            IndexedCargo cargo = model.Cargoes[index];
            int visit = programme.AddColumn(0, 0, 1, integer: true),
                quantity = programme.AddColumn(cargo.HandlingCost * unit);
            programme.Set(index, quantity, 1);
            programme.Set(BalanceOf(index, cargo.Product), quantity, cargo.Sign);
            programme.Set(cargo.IsPickup ? _loadRow : LinearModel.None, quantity, 1);
            programme.AddRow(0, Infinity, (quantity, 1), (visit, -cargo.MinQuantity / unit));

            // Hours count from the ship's availability, which keeps them small however long the calendar has run.
            _calls[index] = call = new CallColumns(
                visit,
                quantity,
                programme.AddColumn(0, cargo.Earliest - ship.AvailableAt, cargo.Latest - ship.AvailableAt),
                programme.AddRow(0, 0, (visit, -1)),
                programme.AddRow(-Infinity, 0, (quantity, 1))
            );
        }

        return call;
    }

    private ArcColumns ArcOf(int from, int to)
    {
        if (!_arcs.TryGetValue((from, to), out ArcColumns? arc))
        {
            int sailed = programme.AddColumn(0, 0, 1);
            _arcs[(from, to)] = arc = new ArcColumns(sailed, programme.AddRow(0, 0, (sailed, -1)), []);
        }

        return arc;
    }

    /// <summary>
    /// What arrives at a call, plus what is loaded there, less what is discharged and what leaves, is 0.
    /// </summary>
    private int BalanceOf(int cargo, int product) =>
        _balances.TryGetValue((cargo, product), out int row)
            ? row
            : _balances[(cargo, product)] = programme.AddRow(0, 0);

    /// <summary>
    /// A load for each grade that can be aboard on an arc, within the limits on weight and volume if it is sailed.
    /// </summary>
    private void AddLoads(int from, int to, ArcColumns arc)
    {
        if (arc.Products.Count == 0)
        {
            return;
        }

        ref readonly SeaPassage passage = ref model.Between(model.Cargoes[from].Port, model.Cargoes[to].Port);
        double mostTonnes = Math.Min(ship.WeightLimit(passage), model.TotalPickupTonnes),
            bulkiest = arc.Products.Max(product => 1 / model.Scenario.Products[product].Density);
        int weight = programme.AddRow(-Infinity, 0, (arc.Sailed, -mostTonnes / unit));
        int volume =
            ship.VolumeLimit(passage) < mostTonnes * bulkiest
                ? programme.AddRow(-Infinity, 0, (arc.Sailed, -ship.VolumeLimit(passage) / unit))
                : LinearModel.None;
        foreach (int product in arc.Products)
        {
            int load = programme.AddColumn(0);
            programme.Set(weight, load, 1);
            programme.Set(volume, load, 1 / model.Scenario.Products[product].Density);
            programme.Set(BalanceOf(from, product), load, -1);
            programme.Set(BalanceOf(to, product), load, 1);
        }
    }

    /// <summary>
    /// start(to) ≥ start(from) + handling + sailing − M · (1 − sailed), with the least M that frees an arc not sailed.
    /// </summary>
    private void AddTimes(int from, int to, ArcColumns arc)
    {
        IndexedCargo later = model.Cargoes[to];
        if (from == Origin)
        {
            double opens = later.Earliest - ship.AvailableAt,
                arrives = model.Between(ship.StartPort, later.Port).Miles * ship.BallastHoursPerMile;
            programme.AddRow(opens, Infinity, (_calls[to].Start, 1), (arc.Sailed, Math.Min(0, opens - arrives)));
            return;
        }

        IndexedCargo earlier = model.Cargoes[from];
        double sailing =
            model.Between(earlier.Port, later.Port).Miles
            * (later.IsPickup && !earlier.IsPickup ? ship.BallastHoursPerMile : ship.LadenHoursPerMile);
        double bigM = LatestEnd(earlier) + sailing - later.Earliest;
        if (bigM > 0)
        {
            programme.AddRow(
                sailing - bigM,
                Infinity,
                (_calls[to].Start, 1),
                (_calls[from].Start, -1),
                (_calls[from].Quantity, -earlier.HoursPerTonne * unit),
                (arc.Sailed, -bigM)
            );
        }
    }

    /// <summary>Replaces the estimated waiting in each route's cost by the exact hours.</summary>
    /// <remarks>
    /// waiting ≥ start + handling − busy − M · (1 − visit) at each call that can be the last, where busy is all hours
    /// of sailing and handling. The estimate less its largest error is a further lower limit, which tightens the
    /// relaxation.
    /// </remarks>
    private void AddWaiting(IReadOnlyList<(CandidateRoute Route, int Column)> routes)
    {
        int waiting = programme.AddColumn(ship.WaitingCostPerHour),
            busy = programme.AddColumn(0);
        int busyRow = programme.AddRow(0, 0, (busy, -1)),
            minWaitingRow = programme.AddRow(0, Infinity, (waiting, 1));
        foreach ((CandidateRoute route, int column) in routes)
        {
            (double sailing, double estimate) = HoursOf(route);
            programme.SetCost(column, route.Cost - (estimate * ship.WaitingCostPerHour));
            programme.Set(busyRow, column, sailing);
            programme.Set(
                minWaitingRow,
                column,
                -Math.Max(0, estimate - route.Voyages.Sum(voyage => voyage.MaxWaitingError(model)))
            );
        }

        HashSet<int> lastCalls = [.. routes.Select(entry => entry.Route.Voyages[^1].Voyage.Calls[^1].Cargo)];
        foreach ((int index, CallColumns call) in _calls)
        {
            double hoursPerUnit = model.Cargoes[index].HoursPerTonne * unit,
                bigM = Math.Max(0, LatestEnd(model.Cargoes[index]) - ship.AvailableAt);
            programme.Set(busyRow, call.Quantity, hoursPerUnit);
            if (lastCalls.Contains(index))
            {
                programme.AddRow(
                    -bigM,
                    Infinity,
                    (waiting, 1),
                    (busy, 1),
                    (call.Start, -1),
                    (call.Quantity, -hoursPerUnit),
                    (call.Visit, -bigM)
                );
            }
        }
    }

    private double LatestEnd(IndexedCargo cargo) =>
        cargo.Latest + (Math.Min(cargo.Quantity, ship.MaxWeight) * cargo.HoursPerTonne);

    private (double Sailing, double Waiting) HoursOf(CandidateRoute route)
    {
        (double sailing, double waiting) = (0, 0);
        var state = ShipState.AtStart(ship);
        foreach ((Voyage voyage, VoyageTiming timing, _) in route.Voyages)
        {
            double arrival = state.ArrivalAt(model, ship, timing.FirstPort);
            sailing +=
                arrival
                - state.FreeAt
                + timing.BusyHours
                - voyage.Calls.Sum(call => call.Quantity * model.Cargoes[call.Cargo].HoursPerTonne);
            waiting += Math.Max(0, timing.NoWaitArrival - arrival);
            state = state with
            {
                Port = timing.LastPort,
                FreeAt = Math.Max(arrival, timing.NoWaitArrival) + timing.BusyHours,
            };
        }

        return (sailing, waiting);
    }

    /// <param name="Visit">The binary column: whether the ship makes the call.</param>
    /// <param name="Quantity">The column of its tonnes, in the programme's units.</param>
    /// <param name="Start">The column of its starting hour.</param>
    /// <param name="VisitRow">visit = Σ sailed, over the voyages that have the call.</param>
    /// <param name="MaxTonnesRow">quantity ≤ Σ max tonnes · sailed, over the same voyages.</param>
    private sealed record CallColumns(int Visit, int Quantity, int Start, int VisitRow, int MaxTonnesRow);

    /// <param name="Sailed">The column of whether the ship sails the arc.</param>
    /// <param name="Row">Makes that the sum of the voyages, or the routes, that have the arc.</param>
    /// <param name="Products">The grades that can be aboard.</param>
    private sealed record ArcColumns(int Sailed, int Row, SortedSet<int> Products);
}
