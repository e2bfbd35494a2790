namespace Optimizer.Tankers;

/// <summary>A store of oil in a harbour. It has one stock, whatever grades it takes.</summary>
public sealed record Tank
{
    /// <summary>Its name, which no harbour or contract has.</summary>
    public required string Id { get; init; }

    /// <summary>The one grade that it holds; null for any, or for those that it accepts.</summary>
    public string? Grade { get; init; }

    /// <summary>At a customer: the cost of a unit, by each grade that it takes.</summary>
    public IReadOnlyDictionary<string, double>? Accepts { get; init; }

    /// <summary>The stock as period 1 opens.</summary>
    public double Stock { get; init; }

    /// <summary>The least closing stock. Below zero it allows backlog.</summary>
    public Series MinStock { get; init; } = Series.Constant(0);

    /// <summary>The most closing stock.</summary>
    public required Series MaxStock { get; init; }

    /// <summary>Paid for each unit of closing stock.</summary>
    public double HoldingCost { get; init; }

    /// <summary>Paid for each unit of closing backlog.</summary>
    public double BacklogCost { get; init; }

    /// <summary>What is drawn from it in each period; null for nothing.</summary>
    public Series? Demand { get; init; }

    /// <summary>The standard deviation of each period's demand; null for none.</summary>
    public Series? StdDev { get; init; }

    /// <summary>
    /// The standard deviation of the demand of 1, 2, 3… periods together, as a multiple of one period's; null for
    /// errors that are independent.
    /// </summary>
    public Series? ErrorGrowth { get; init; }

    /// <summary>Whether the policy <c>adaptive</c> leaves its forecast uncorrected.</summary>
    public bool TrustForecast { get; init; }

    /// <summary>The stock that it should keep; null for none above the floor.</summary>
    public TargetStock? TargetStock { get; init; }

    /// <summary>The stock at which the last period must close; null to leave it free.</summary>
    public double? EndingStock { get; init; }

    /// <summary>At a supply harbour: what flows into it in each period; null for nothing.</summary>
    public Series? Production { get; init; }

    /// <summary>The terms on which it buys oil with no ship or, if it has production, sells it.</summary>
    public SpotTerms? Spot { get; init; }
}

/// <summary>The terms of trading a tank's oil with no ship.</summary>
public sealed record SpotTerms
{
    /// <summary>Paid for each unit: the price of a purchase, or the loss on a sale.</summary>
    public required Series Cost { get; init; }

    /// <summary>The most in a period; null for no limit.</summary>
    public Series? Limit { get; init; }
}

/// <summary>A sort of oil.</summary>
/// <param name="Id">Its name.</param>
public sealed record Grade(string Id);
