namespace Optimizer.Shifts;

/// <summary>Drivers and trailers that keep tanks filled and serve orders, in clock time.</summary>
/// <remarks>
/// Every time is in whole minutes since period 1 opened. A delivery counts in the step of its arrival, and a tank's
/// limits hold as each step closes.
/// </remarks>
public sealed record ShiftScenario : Scenario
{
    /// <summary>The value of <c>kind</c> in files.</summary>
    public const string KindName = "shift-delivery";

    /// <inheritdoc/>
    public override string Kind => KindName;

    /// <summary>The length of the horizon. Every arrival lies within it, and a shift may end after it.</summary>
    public required int Periods { get; init; }

    /// <summary>
    /// Whether a shift that starts within the horizon may also stop after it, as the last of a backtest may. Such a drop
    /// counts for nothing, and no solve plans one.
    /// </summary>
    public bool OpenEnded { get; init; }

    /// <summary>The length of each period; null for what the calendar says, or else a day.</summary>
    public Series? PeriodMinutes { get; init; }

    /// <summary>How often a tank's level is taken. Steps begin anew with each period.</summary>
    public int StepMinutes { get; init; } = 60;

    /// <summary>What is minimised.</summary>
    public ShiftObjective Objective { get; init; }

    /// <summary>Distance for each hour of driving, where travel times are not listed.</summary>
    public double? Speed { get; init; }

    /// <summary>How much longer roads are than straight lines, where distances are not listed.</summary>
    public double RoadFactor { get; init; } = 1;

    /// <summary>Where every shift begins and ends.</summary>
    public required ShiftSite Base { get; init; }

    /// <summary>Where trailers load. None runs out.</summary>
    public required IReadOnlyList<ShiftSource> Sources { get; init; }

    /// <summary>The tanks to keep filled, and the customers who order.</summary>
    public required IReadOnlyList<ShiftCustomer> Customers { get; init; }

    /// <summary>What call-in customers have asked for.</summary>
    public IReadOnlyList<CallInOrder> Orders { get; init; } = [];

    /// <summary>The trailers. Each keeps its load from one shift to the next.</summary>
    public required IReadOnlyList<Trailer> Trailers { get; init; }

    /// <summary>The drivers.</summary>
    public required IReadOnlyList<Driver> Drivers { get; init; }

    /// <summary>Times at which a driver or a trailer is away, or a site is shut, whatever its hours say.</summary>
    public IReadOnlyList<Absence> Absences { get; init; } = [];

    /// <summary>Drops into tanks by shifts that are no longer a decision.</summary>
    public IReadOnlyList<DueDrop> OnTheRoad { get; init; } = [];

    /// <summary>
    /// Distances by row (from) and column (to): the base, the sources, then the customers in their order. Null to take
    /// them from the coordinates.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? Distances { get; init; }

    /// <summary>Minutes of driving, laid out as the distances are, and rounded up. Null to take them from the speed.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? TravelMinutes { get; init; }

    /// <summary>The base, the sources and the customers, in the order of the tables of travel.</summary>
    internal IEnumerable<ShiftSite> Sites => [Base, .. Sources, .. Customers];

    /// <summary>The customers whose tanks are kept filled.</summary>
    internal IEnumerable<ShiftCustomer> Tanks => Customers.Where(customer => !customer.CallIn);
}

/// <summary>What a plan of shifts minimises.</summary>
public enum ShiftObjective
{
    /// <summary>The cost divided by the quantity delivered, which gives credit for what is left in the tanks.</summary>
    CostPerUnit,

    /// <summary>The cost alone.</summary>
    Cost,
}

/// <summary>A stretch of time. A file may give instants.</summary>
/// <param name="From">The minute at which it begins.</param>
/// <param name="To">The minute at which it ends.</param>
public sealed record TimeWindow(int From, int To);

/// <summary>A time at which one driver, trailer or site cannot be used.</summary>
public sealed record Absence
{
    /// <summary>The driver who is away.</summary>
    public string? Driver { get; init; }

    /// <summary>The trailer that is away.</summary>
    public string? Trailer { get; init; }

    /// <summary>The source or customer that is shut.</summary>
    public string? Site { get; init; }

    /// <summary>The minute at which it begins. A file may give an instant, or the first day.</summary>
    public int From { get; init; }

    /// <summary>The minute at which it ends; null for never. A file may give an instant, or the last day.</summary>
    public int? To { get; init; }
}

/// <summary>A drop that reaches a tank whatever the plan.</summary>
/// <param name="Customer">The tank.</param>
/// <param name="Arrival">The minute of its arrival. A file may give an instant.</param>
/// <param name="Quantity">How much.</param>
public sealed record DueDrop(string Customer, int Arrival, double Quantity);
