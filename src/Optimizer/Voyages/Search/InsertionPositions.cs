namespace Optimizer.Voyages.Search;

/// <summary>A cheap filter on where a cargo can go in a voyage, before each position is evaluated in full.</summary>
internal sealed class InsertionPositions(VoyageModel model)
{
    /// <summary>The result of the last <see cref="Find"/>, as <see cref="CargoInsertion"/> counts positions.</summary>
    public List<int> Found { get; } = [];

    /// <summary>Lists the positions that the windows and the rules of a route allow. False if there are none.</summary>
    /// <param name="route">The ship's route.</param>
    /// <param name="slot">The voyage's index in it.</param>
    /// <param name="voyage">The voyage there, or the empty one for a new voyage.</param>
    /// <param name="index">The cargo.</param>
    /// <param name="unserved">Its unserved tonnes.</param>
    public bool Find(TimedRoute route, int slot, Voyage voyage, int index, double unserved)
    {
        List<int> positions = Found;
        positions.Clear();
        IndexedCargo cargo = model.Cargoes[index];
        int existing = voyage.IndexOf(index);
        if (existing >= 0)
        {
            positions.Add(existing);
            return true;
        }

        int next = voyage == Voyage.Empty ? slot : slot + 1;
        CargoCall[] calls = voyage.Calls;
        (int first, int end) = cargo.IsPickup ? (0, voyage.PickupCount) : (voyage.PickupCount, calls.Length);
        if (
            route.StateBefore[slot].FreeAt > cargo.Latest
            || (next < route.Voyages.Length && cargo.Earliest > route.SuffixFrom[next].Latest)
            || unserved < cargo.MinQuantity - VoyageModel.Epsilon
            || end - first >= model.Rules.MaxCallsPerSide
            || cargo.Bars(route.Ship)
            || !HasPortToSpare(calls.AsSpan(first..end), cargo.Port)
            || Serves(route, index)
        )
        {
            return false;
        }

        for (int at = first; at <= end; at++)
        {
            if (
                (at == 0 || CanPrecede(route.Ship, model.Cargoes[calls[at - 1].Cargo], cargo))
                && (at == calls.Length || CanPrecede(route.Ship, cargo, model.Cargoes[calls[at].Cargo]))
            )
            {
                positions.Add(at);
            }
        }

        return positions.Count > 0;
    }

    private static bool Serves(TimedRoute route, int cargo)
    {
        foreach (Voyage voyage in route.Voyages)
        {
            if (voyage.IndexOf(cargo) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    private bool CanPrecede(IndexedShip ship, IndexedCargo earlier, IndexedCargo later)
    {
        // A missing leg rules out nothing here, because the other new call may come between the two.
        ref readonly SeaPassage passage = ref model.Between(earlier.Port, later.Port);
        double sailing = passage.Exists ? passage.Miles * ship.LadenHoursPerMile : 0;
        return earlier.Earliest + sailing <= later.Latest + VoyageModel.Epsilon;
    }

    private bool HasPortToSpare(ReadOnlySpan<CargoCall> side, int port) =>
        side.Length < model.Rules.MaxPortsPerSide || model.PortsWith(side, port) <= model.Rules.MaxPortsPerSide;
}
