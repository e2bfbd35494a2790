namespace Optimizer.Voyages.Paper;

/// <summary>
/// Joins sides into voyages, and selects for each ship those that no other order of the same calls dominates.
/// </summary>
internal sealed class VoyageGenerator(VoyageModel model, ParcelGrid? grid, GeneratorLimits limits)
{
    /// <summary>
    /// By ship, groups of voyages that can stand in for each other. Null if there are too many, or time runs out.
    /// </summary>
    public List<CandidateVoyage[]>[]? Generate()
    {
        if (new SideGenerator(model, grid, limits).Generate() is not var (pickupSides, deliverySides))
        {
            return null;
        }

        ILookup<string, (VoyageSide Side, double Latest)> matching = deliverySides
            .Select(side => (Side: side, Latest: side.Orders[0].Min(call => model.Cargoes[call.Cargo].Latest)))
            .ToLookup(entry => entry.Side.Grades);
        List<CandidateVoyage[]>[] groups = [.. model.Ships.Select(_ => new List<CandidateVoyage[]>())];
        long trials = 0,
            kept = 0;
        foreach (VoyageSide pickups in pickupSides)
        {
            double opens = pickups.Orders[0].Max(call => model.Cargoes[call.Cargo].Earliest);
            foreach ((VoyageSide deliveries, _) in matching[pickups.Grades].Where(entry => entry.Latest >= opens))
            {
                Voyage[] orders = Join(pickups, deliveries);
                foreach (IndexedShip ship in model.Ships)
                {
                    if (orders.Length > 0 && grid?.IsFullEnough(ship, orders[0].Weight) != false)
                    {
                        List<CandidateVoyage> selected = Undominated(ship, orders);
                        var alike = selected.GroupBy(candidate => Math.Round(candidate.QuantityFreedom));
                        groups[ship.Index].AddRange(alike.Select(group => group.ToArray()));
                        kept += selected.Count;
                    }
                }

                trials += 1 + (orders.Length * model.Ships.Length);
                if (trials > limits.Trials || kept > limits.Voyages || limits.Budget.OutOfTime)
                {
                    return null;
                }
            }
        }

        return groups;
    }

    /// <summary>
    /// Every order of the pickups, followed by every order of the deliveries that can be reached in time.
    /// </summary>
    private Voyage[] Join(VoyageSide pickups, VoyageSide deliveries)
    {
        IEnumerable<Voyage> BeginningWith(CargoCall[] first) =>
            deliveries
                .Orders.Where(second => CanCross(first, second))
                .Select(second => new Voyage(model, [.. first, .. second]));

        return [.. pickups.Orders.SelectMany(BeginningWith)];
    }

    private bool CanCross(CargoCall[] pickups, CargoCall[] deliveries)
    {
        IndexedCargo last = model.Cargoes[pickups[^1].Cargo],
            first = model.Cargoes[deliveries[0].Cargo];
        return last.Earliest + (model.Between(last.Port, first.Port).Miles * model.FastestLadenHoursPerMile)
            <= first.Latest + VoyageModel.Epsilon;
    }

    private List<CandidateVoyage> Undominated(IndexedShip ship, Voyage[] orders)
    {
        List<CandidateVoyage> front = [];
        foreach (Voyage order in orders)
        {
            CandidateVoyage? found = grid is null
                ? CandidateVoyage.WithFreeQuantities(model, ship, order)
                : CandidateVoyage.WithFixedQuantities(model, ship, order);
            if (
                found is CandidateVoyage candidate
                && candidate.Timing.LongestWait <= limits.CallWait
                && candidate.Timing.ForcedWait <= limits.VoyageWait
                && !front.Exists(other => Dominates(ship, other, candidate))
            )
            {
                front.RemoveAll(other => Dominates(ship, candidate, other));
                front.Add(candidate);
            }
        }

        return front;
    }

    /// <summary>
    /// Whether one order of some calls joins the same ports as another, and is no dearer, slower or tighter, and holds
    /// as much.
    /// </summary>
    private static bool Dominates(IndexedShip ship, CandidateVoyage better, CandidateVoyage worse)
    {
        const double Epsilon = VoyageModel.Epsilon;
        (VoyageTiming one, VoyageTiming other) = (better.Timing, worse.Timing);
        return (one.FirstPort, one.LastPort) == (other.FirstPort, other.LastPort)
            && one.Cost <= other.Cost + Epsilon
            && one.BusyHours <= other.BusyHours + Epsilon
            && one.Latest >= other.Latest - Epsilon
            && Math.Max(one.NoWaitArrival, ship.AvailableAt) + one.BusyHours
                <= Math.Max(other.NoWaitArrival, ship.AvailableAt) + other.BusyHours + Epsilon
            && better.QuantityFreedom >= worse.QuantityFreedom - Epsilon;
    }
}
