namespace Optimizer.Voyages.Routes;

/// <summary>
/// Joins sides into voyages, and selects for each ship those that no other order of the same calls dominates.
/// </summary>
internal sealed class VoyageGenerator(VoyageModel model, ParcelGrid? grid, GeneratorLimits limits)
{
    /// <summary>
    /// By ship, groups of voyages that can stand in for each other. Null if there are too many, or time runs out.
    /// </summary>
    public List<Candidate[]>[]? Generate()
    {
        var sides = new SideGenerator(model, grid, limits);
        if (
            sides.Generate(pickups: true) is not { } pickupSides
            || sides.Generate(pickups: false) is not { } deliverySides
        )
        {
            return null;
        }

        ILookup<string, (Side Side, double Latest)> matching = deliverySides
            .Select(side => (Side: side, Latest: side.Orders[0].Min(stop => model.Cargoes[stop.Cargo].Latest)))
            .ToLookup(entry => entry.Side.Grades);
        List<Candidate[]>[] groups = [.. model.Ships.Select(_ => new List<Candidate[]>())];
        long trials = 0,
            kept = 0;
        foreach (Side pickups in pickupSides)
        {
            double opens = pickups.Orders[0].Max(stop => model.Cargoes[stop.Cargo].Earliest);
            foreach ((Side deliveries, _) in matching[pickups.Grades].Where(entry => entry.Latest >= opens))
            {
                Voyage[] orders =
                [
                    .. pickups.Orders.SelectMany(first =>
                        deliveries
                            .Orders.Where(second => CanCross(first, second))
                            .Select(second => new Voyage(model, [.. first, .. second]))
                    ),
                ];
                foreach (
                    Vessel ship in model.Ships.Where(ship =>
                        orders.Length > 0 && grid?.IsFullEnough(ship, orders[0].Weight) != false
                    )
                )
                {
                    List<Candidate> selected = Select(ship, orders);
                    groups[ship.Index]
                        .AddRange(
                            selected.GroupBy(candidate => Math.Round(candidate.Room)).Select(group => group.ToArray())
                        );
                    kept += selected.Count;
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

    private bool CanCross(Stop[] pickups, Stop[] deliveries)
    {
        Requirement last = model.Cargoes[pickups[^1].Cargo],
            first = model.Cargoes[deliveries[0].Cargo];
        return last.Earliest + (model.Between(last.Port, first.Port).Miles * model.FastestLadenHoursPerMile)
            <= first.Latest + VoyageModel.Noise;
    }

    private List<Candidate> Select(Vessel ship, Voyage[] orders)
    {
        List<Candidate> front = [];
        foreach (Voyage order in orders)
        {
            if (
                (grid is null ? Candidate.Free(model, ship, order) : Candidate.Fixed(model, ship, order))
                    is Candidate candidate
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
    private static bool Dominates(Vessel ship, Candidate better, Candidate worse)
    {
        const double Noise = VoyageModel.Noise;
        (VoyageTiming one, VoyageTiming other) = (better.Timing, worse.Timing);
        return (one.FirstPort, one.LastPort) == (other.FirstPort, other.LastPort)
            && one.Cost <= other.Cost + Noise
            && one.Busy <= other.Busy + Noise
            && one.Latest >= other.Latest - Noise
            && Math.Max(one.NoWait, ship.AvailableAt) + one.Busy
                <= Math.Max(other.NoWait, ship.AvailableAt) + other.Busy + Noise
            && better.Room >= worse.Room - Noise;
    }
}
