namespace Optimizer.Voyages;

/// <summary>A voyage as one ship sails it, reduced to what is needed to join it to others.</summary>
/// <remarks>
/// A ship that arrives at hour a ≤ Latest waits max(0, NoWait − a) in all, and is free at max(a, NoWait) + Busy.
/// </remarks>
/// <param name="FirstPort">The port of its first call.</param>
/// <param name="LastPort">The port of its last call.</param>
/// <param name="Cost">Laden sailing, tolls and every fee but the first. Handling and waiting are not in it.</param>
/// <param name="Busy">Hours of sailing and handling.</param>
/// <param name="NoWait">
/// The first hour of arrival from which no call has to be waited for. It may be after <paramref name="Latest"/>.
/// </param>
/// <param name="Latest">The last hour of arrival from which every window is met.</param>
/// <param name="LongestWait">The longest wait at one later call that even the latest start cannot avoid.</param>
internal readonly record struct VoyageTiming(
    int FirstPort,
    int LastPort,
    double Cost,
    double Busy,
    double NoWait,
    double Latest,
    double LongestWait
)
{
    /// <summary>The waiting after the first call that no start can avoid.</summary>
    public double ForcedWait => Math.Max(0, NoWait - Latest);

    /// <summary>Null where a leg is missing, or no start meets every window.</summary>
    public static VoyageTiming? Of(VoyageModel model, Vessel ship, ReadOnlySpan<Stop> stops)
    {
        int first = model.Cargoes[stops[0].Cargo].Port,
            port = first;
        double cost = 0,
            busy = 0,
            noWait = double.NegativeInfinity,
            latest = double.PositiveInfinity,
            longestWait = 0;
        foreach (Stop stop in stops)
        {
            Requirement cargo = model.Cargoes[stop.Cargo];
            ref readonly Passage passage = ref model.Between(port, cargo.Port);
            busy += passage.Miles * ship.LadenHoursPerMile;
            if (!passage.Exists || noWait + busy > cargo.Latest + VoyageModel.Noise)
            {
                return null;
            }

            cost += ship.LadenCost(passage) + passage.Fee;
            longestWait = Math.Max(longestWait, cargo.Earliest - busy - Math.Max(latest, noWait));
            noWait = Math.Max(noWait, cargo.Earliest - busy);
            latest = Math.Min(latest, cargo.Latest - busy);
            busy += stop.Quantity * cargo.HoursPerTonne;
            port = cargo.Port;
        }

        return new VoyageTiming(first, port, cost, busy, noWait, latest, longestWait);
    }
}
