namespace Optimizer.Voyages.Routes;

/// <summary>Joins sides into voyages, and selects for each ship those that no other order of the same calls dominates.</summary>
internal sealed class VoyageGenerator(VoyageModel model, ParcelGrid? grid, GeneratorLimits limits)
{
    private readonly double _fastest = model.Ships.Min(ship => ship.LadenHoursPerMile);

    /// <summary>By ship, groups of voyages that can stand in for each other. Null if there are too many, or time runs out.</summary>
    public List<Candidate[]>[]? Generate()
    {
        var sides = new SideGenerator(model, grid, limits);
        if (sides.Generate(pickups: true) is not { } pickupSides || sides.Generate(pickups: false) is not { } deliverySides)
        {
            return null;
        }

        ILookup<string, (Side Side, double Latest)> matching = deliverySides
            .Select(side => (Side: side, Latest: side.Orders[0].Min(stop => model.Cargoes[stop.Cargo].Latest))).ToLookup(entry => entry.Side.Grades);
        List<Candidate[]>[] groups = [.. model.Ships.Select(_ => new List<Candidate[]>())];
        long trials = 0, kept = 0;
        foreach (Side pickups in pickupSides)
        {
            double opens = pickups.Orders[0].Max(stop => model.Cargoes[stop.Cargo].Earliest);
            foreach ((Side deliveries, _) in matching[pickups.Grades].Where(entry => entry.Latest >= opens))
            {
                Voyage[] orders = [.. pickups.Orders.SelectMany(first => deliveries.Orders.Where(second => CanCross(first, second)).Select(second => new Voyage(model, [.. first, .. second])))];
                foreach (Vessel ship in model.Ships.Where(ship => orders.Length > 0 && grid?.IsFullEnough(ship, orders[0].Weight) != false))
                {
                    List<Candidate> selected = Select(ship, orders);
                    groups[ship.Index].AddRange(selected.GroupBy(candidate => candidate.Stowage?.Capacity).Select(group => group.ToArray()));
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
        Requirement last = model.Cargoes[pickups[^1].Cargo], first = model.Cargoes[deliveries[0].Cargo];
        return last.Earliest + (model.Between(last.Port, first.Port).Miles * _fastest) <= first.Latest + VoyageModel.Noise;
    }

    // Voyages begin and end in different ports, so each is costed as a round trip from the ship's home.
    private List<Candidate> Select(Vessel ship, Voyage[] orders)
    {
        int home = ship.ReturnPort ?? ship.StartPort;
        List<Merits> front = [];
        foreach (Voyage order in orders)
        {
            if ((grid is null ? Candidate.Free(model, ship, order) : Candidate.Fixed(model, ship, order)) is not { Timing: VoyageTiming timing } candidate
                || timing.LongestWait > limits.CallWait || timing.ForcedWait > limits.VoyageWait)
            {
                continue;
            }

            ref readonly Passage outward = ref model.Between(home, timing.FirstPort), homeward = ref model.Between(timing.LastPort, home);
            double cost = timing.Cost + model.Scenario.Ports[timing.FirstPort].Fee + (timing.ForcedWait * ship.WaitingCostPerHour) + ship.BallastCost(outward) + ship.BallastCost(homeward);
            double ends = Math.Max(timing.NoWait, ship.AvailableAt) + timing.Busy;
            var merits = new Merits(candidate, cost, timing.Latest, ends, candidate.Stowage?.Most.Sum() ?? 0);
            if (!front.Exists(other => other.Dominates(merits)))
            {
                front.RemoveAll(merits.Dominates);
                front.Add(merits);
            }
        }

        return front.ConvertAll(merits => merits.Candidate);
    }

    /// <summary>What one order of some calls is judged by. Without a way home, orders with other end ports cannot be compared.</summary>
    private sealed record Merits(Candidate Candidate, double Cost, double LatestStart, double EarliestEnd, double Room)
    {
        public bool Dominates(Merits other) => Cost <= other.Cost && LatestStart >= other.LatestStart && EarliestEnd <= other.EarliestEnd && Room >= other.Room
            && (double.IsFinite(other.Cost) || (Candidate.Timing.FirstPort, Candidate.Timing.LastPort) == (other.Candidate.Timing.FirstPort, other.Candidate.Timing.LastPort));
    }
}
