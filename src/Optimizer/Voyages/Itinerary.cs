namespace Optimizer.Voyages;

/// <summary>
/// One ship's voyages, known to keep every rule. Each call starts as early as it can, which waits least.
/// </summary>
internal sealed class Itinerary
{
    private Itinerary(Vessel ship, Voyage[] voyages, ShipState[] before, Remainder[] from, double cost)
    {
        Ship = ship;
        Voyages = voyages;
        Before = before;
        From = from;
        Cost = cost;
    }

    public Vessel Ship { get; }

    public Voyage[] Voyages { get; }

    /// <summary>The ship as each voyage is about to begin, and after the last.</summary>
    public ShipState[] Before { get; }

    /// <summary>Each voyage together with all that follows it.</summary>
    public Remainder[] From { get; }

    /// <summary>Its share of the objective, but for handling, which depends only on the tonnes served.</summary>
    public double Cost { get; }

    public static Itinerary Idle(VoyageModel model, Vessel ship) =>
        new(ship, [], [ShipState.AtStart(ship)], [], model.IdleCost(ship));

    /// <summary>
    /// Null if a rule is broken. The number of voyages, and of calls and ports on a side, is the caller's to keep.
    /// </summary>
    /// <param name="model">The scenario.</param>
    /// <param name="ship">The ship.</param>
    /// <param name="voyages">Its voyages, none of them empty.</param>
    /// <param name="atFault">The voyage at which the first rule breaks.</param>
    public static Itinerary? Of(VoyageModel model, Vessel ship, Voyage[] voyages, out int atFault)
    {
        atFault = 0;
        if (voyages.Length == 0)
        {
            return Idle(model, ship);
        }

        var before = new ShipState[voyages.Length + 1];
        Span<VoyageTiming> timings = stackalloc VoyageTiming[voyages.Length];
        before[0] = ShipState.AtStart(ship);
        for (; atFault < voyages.Length; atFault++)
        {
            Voyage voyage = voyages[atFault];
            if (
                !voyage.Fits(model, ship)
                || Repeats(voyages, atFault)
                || VoyageTiming.Of(model, ship, voyage.Stops) is not VoyageTiming timing
                || before[atFault].After(model, ship, timing) is not ShipState after
            )
            {
                return null;
            }

            (timings[atFault], before[atFault + 1]) = (timing, after);
        }

        atFault--;
        double homeward = model.ReturnCost(ship, before[^1].Port);
        return double.IsFinite(homeward)
            ? new Itinerary(
                ship,
                voyages,
                before,
                Remainders(model, ship, timings, homeward),
                before[^1].Cost + homeward
            )
            : null;
    }

    /// <summary>The calls, with the hour at which each starts.</summary>
    public IEnumerable<(Stop Stop, double Start)> Calls(VoyageModel model)
    {
        (int port, double time) = (Ship.StartPort, Ship.AvailableAt);
        foreach (Voyage voyage in Voyages)
        {
            double hoursPerMile = Ship.BallastHoursPerMile;
            foreach (Stop stop in voyage.Stops)
            {
                Requirement cargo = model.Cargoes[stop.Cargo];
                double start = Math.Max(cargo.Earliest, time + (model.Between(port, cargo.Port).Miles * hoursPerMile));
                yield return (stop, start);
                (port, time, hoursPerMile) = (
                    cargo.Port,
                    start + (stop.Quantity * cargo.HoursPerTonne),
                    Ship.LadenHoursPerMile
                );
            }
        }
    }

    private static bool Repeats(Voyage[] voyages, int index)
    {
        for (int earlier = 0; earlier < index; earlier++)
        {
            if (voyages[earlier].SharesCargoWith(voyages[index]))
            {
                return true;
            }
        }

        return false;
    }

    private static Remainder[] Remainders(
        VoyageModel model,
        Vessel ship,
        ReadOnlySpan<VoyageTiming> timings,
        double homeward
    )
    {
        var from = new Remainder[timings.Length];
        from[^1] = new Remainder(
            timings[^1].FirstPort,
            timings[^1].NoWait,
            timings[^1].Latest,
            timings[^1].Cost + homeward
        );
        for (int index = timings.Length - 2; index >= 0; index--)
        {
            (VoyageTiming timing, Remainder next) = (timings[index], from[index + 1]);
            ref readonly Passage empty = ref model.Between(timing.LastPort, next.Port);
            double hours = timing.Busy + (empty.Miles * ship.BallastHoursPerMile);
            from[index] = new Remainder(
                timing.FirstPort,
                Math.Max(timing.NoWait, next.NoWait - hours),
                Math.Min(timing.Latest, next.Latest - hours),
                timing.Cost + ship.BallastCost(empty) + empty.Fee + next.Cost
            );
        }

        return from;
    }
}

/// <summary>
/// The rest of an itinerary, from the arrival for one of its voyages. The hours are as in <see cref="VoyageTiming"/>.
/// </summary>
internal readonly record struct Remainder(int Port, double NoWait, double Latest, double Cost);
