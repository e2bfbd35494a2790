namespace Optimizer.Voyages;

/// <summary>
/// One ship's voyages, known to keep every rule. Each call starts as early as it can, which waits least.
/// </summary>
internal sealed class TimedRoute
{
    private TimedRoute(IndexedShip ship, Voyage[] voyages, ShipState[] before, RouteSuffix[] suffixes, double cost)
    {
        Ship = ship;
        Voyages = voyages;
        StateBefore = before;
        SuffixFrom = suffixes;
        Cost = cost;
    }

    public IndexedShip Ship { get; }

    public Voyage[] Voyages { get; }

    /// <summary>The ship as each voyage is about to begin, and after the last.</summary>
    public ShipState[] StateBefore { get; }

    /// <summary>Each voyage together with all that follows it.</summary>
    public RouteSuffix[] SuffixFrom { get; }

    /// <summary>Its share of the objective, but for handling, which depends only on the tonnes served.</summary>
    public double Cost { get; }

    public static TimedRoute Idle(VoyageModel model, IndexedShip ship) =>
        new(ship, [], [ShipState.AtStart(ship)], [], model.IdleCost(ship));

    /// <summary>
    /// Null if a rule is broken. The number of voyages, and of calls and ports on a side, is the caller's to keep.
    /// </summary>
    /// <param name="model">The scenario.</param>
    /// <param name="ship">The ship.</param>
    /// <param name="voyages">Its voyages, none of them empty.</param>
    /// <param name="atFault">The voyage at which the first rule breaks.</param>
    public static TimedRoute? Of(VoyageModel model, IndexedShip ship, Voyage[] voyages, out int atFault)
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
                || VoyageTiming.Of(model, ship, voyage.Calls) is not VoyageTiming timing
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
            ? new TimedRoute(
                ship,
                voyages,
                before,
                SuffixesOf(model, ship, timings, homeward),
                before[^1].Cost + homeward
            )
            : null;
    }

    /// <summary>The calls, with the hour at which each starts.</summary>
    public IEnumerable<(CargoCall Call, double Start)> TimedCalls(VoyageModel model)
    {
        (int port, double time) = (Ship.StartPort, Ship.AvailableAt);
        foreach (Voyage voyage in Voyages)
        {
            double hoursPerMile = Ship.BallastHoursPerMile;
            foreach (CargoCall call in voyage.Calls)
            {
                IndexedCargo cargo = model.Cargoes[call.Cargo];
                double start = Math.Max(cargo.Earliest, time + (model.Between(port, cargo.Port).Miles * hoursPerMile));
                yield return (call, start);
                (port, time, hoursPerMile) = (
                    cargo.Port,
                    start + (call.Quantity * cargo.HoursPerTonne),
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

    private static RouteSuffix[] SuffixesOf(
        VoyageModel model,
        IndexedShip ship,
        ReadOnlySpan<VoyageTiming> timings,
        double homeward
    )
    {
        var suffixes = new RouteSuffix[timings.Length];
        suffixes[^1] = new RouteSuffix(
            timings[^1].FirstPort,
            timings[^1].NoWaitArrival,
            timings[^1].Latest,
            timings[^1].Cost + homeward
        );
        for (int index = timings.Length - 2; index >= 0; index--)
        {
            (VoyageTiming timing, RouteSuffix next) = (timings[index], suffixes[index + 1]);
            ref readonly SeaPassage empty = ref model.Between(timing.LastPort, next.Port);
            double hours = timing.BusyHours + (empty.Miles * ship.BallastHoursPerMile);
            suffixes[index] = new RouteSuffix(
                timing.FirstPort,
                Math.Max(timing.NoWaitArrival, next.NoWaitArrival - hours),
                Math.Min(timing.Latest, next.Latest - hours),
                timing.Cost + ship.BallastCost(empty) + empty.Fee + next.Cost
            );
        }

        return suffixes;
    }
}

/// <summary>
/// The rest of an itinerary, from the arrival for one of its voyages. The hours are as in <see cref="VoyageTiming"/>.
/// </summary>
internal readonly record struct RouteSuffix(int Port, double NoWaitArrival, double Latest, double Cost);
