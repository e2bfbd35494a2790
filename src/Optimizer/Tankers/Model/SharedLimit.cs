namespace Optimizer.Tankers;

/// <summary>What a <see cref="SharedLimit"/> counts.</summary>
internal enum Measure
{
    Tankers,
    Quantity,

    /// <summary>For each tanker, its weight in <see cref="SharedLimit.Cut"/>.</summary>
    WholeLoads,
}

/// <summary>
/// One limit that several tanks share: a maximum that never gives way, or a minimum whose shortfall has a cost.
/// </summary>
/// <param name="Constraint">The name of its multiplier.</param>
/// <param name="Place">The id of its harbour, contract or pipeline.</param>
/// <param name="First">The first period that it counts, from 0.</param>
/// <param name="Last">The last, included and within the horizon.</param>
/// <param name="Measure">What it counts.</param>
/// <param name="Bound">The maximum, or the minimum.</param>
internal sealed record SharedLimit(string Constraint, string Place, int First, int Last, Measure Measure, double Bound)
{
    public const string Berths = "berths";
    public const string Supply = "shared-supply";
    public const string OwnSupply = "supply";
    public const string ContractLimit = "contract-limit";
    public const string WindowMax = "window-max";
    public const string WindowMin = "window-min";
    public const string Pipeline = "pipeline";

    /// <summary>Its place in <see cref="SharedLimits.All"/>.</summary>
    public int Index { get; init; }

    /// <summary>The stores whose departures it counts; none for a limit on arrivals or on pumping.</summary>
    public int[] Sources { get; init; } = [];

    /// <summary>For a minimum, the cost of each unit that is missing; null for a maximum.</summary>
    public double? ShortfallCost { get; init; }

    /// <summary>
    /// Whether it is a share of a window that ends after the horizon, so that its shortfall is a terminal value.
    /// </summary>
    public bool EndsLater { get; init; }

    /// <summary>Of a contract's windows that overlap, each lies in another layer.</summary>
    public int Layer { get; init; }

    /// <summary>See <see cref="Measure.WholeLoads"/>.</summary>
    public WholeLoadCut? Cut { get; init; }

    /// <summary>The quantity of oil that one unit of its bound stands for: 1, unless it counts whole loads.</summary>
    public double Unit { get; init; } = 1;

    public bool IsMinimum => ShortfallCost is not null;

    /// <summary>Whether it only follows from another limit, and serves to strengthen the bound.</summary>
    public bool IsImplied => Measure == Measure.WholeLoads;

    /// <summary>The name of its multiplier in a plan, which no other limit of its place and period has.</summary>
    public string PriceName =>
        Constraint
        + (Layer > 0 ? FormattableString.Invariant($"-{Layer + 1}") : "")
        + (Cut is null ? "" : $" in loads as {string.Join(':', Cut.Weights)}");

    /// <summary>What one tanker uses of it, apart from the oil aboard.</summary>
    public double PerTanker(double fullLoad) =>
        Measure switch
        {
            Measure.Tankers => 1,
            Measure.WholeLoads => Cut!.WeightOf(fullLoad),
            _ => 0,
        };

    public double Use(double fullLoad, double tankers, double quantity) =>
        Measure == Measure.Quantity ? quantity : tankers * PerTanker(fullLoad);
}
