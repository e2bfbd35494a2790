using Optimizer;
using Scheduler.Contracts;

namespace Scheduler.Web.Orders;

internal enum OrderStatus
{
    /// <summary>A plan has it, and a later plan may change it.</summary>
    Draft,
    Published,

    /// <summary>It is published if a held plan is approved.</summary>
    Held,
    Withdrawn,

    /// <summary>A file or a horizon had it under way as it opened.</summary>
    Given,
}

/// <summary>A decision of any kind, as tables, timelines and maps show it.</summary>
/// <param name="Action">What is done, such as "sail laden".</param>
/// <param name="Period">The absolute period in which it is to be begun; 0 where that is no longer known.</param>
/// <param name="Ends">When it arrives, or is done.</param>
internal sealed record Order(string Action, int Period, Moment Ends)
{
    public OrderStatus Status { get; init; }

    /// <summary>What a disruption calls it: the id of its event, or of its entry in the network's file.</summary>
    public string? Id { get; init; }

    public Moment? Starts { get; init; }

    /// <summary>The moment before which it must have begun, where that is sooner than its period's end.</summary>
    public Moment? Deadline { get; init; }

    /// <summary>The named ships or the vehicle that carry it out.</summary>
    public IReadOnlyList<string> Carriers { get; init; } = [];

    /// <summary>What they are, such as "2 × aframax", or the pipeline.</summary>
    public string? Means { get; init; }

    public IReadOnlyList<string> Cargoes { get; init; } = [];

    public string? Grade { get; init; }

    public double? Quantity { get; init; }

    public Place? From { get; init; }

    public Place? To { get; init; }

    /// <summary>Its route.</summary>
    public string? Via { get; init; }

    /// <summary>The calls or deliveries of one that makes several, in order.</summary>
    public IReadOnlyList<Stop> Stops { get; init; } = [];

    /// <summary>What its carriers do, and when. One that moves nothing has none.</summary>
    public IReadOnlyList<Stage> Stages { get; init; } = [];

    /// <summary>What news has changed, or why it is withdrawn.</summary>
    public string? Remark { get; init; }

    /// <summary>The pin that would keep it; null where that goes by its stops, or there is none.</summary>
    public PinMessage? Pin { get; init; }

    /// <summary>Makes its sheet; null for a kind that has none.</summary>
    public Func<Sheet>? Sheet { get; init; }

    /// <summary>
    /// A plan that holds only this decision, from which the CSV takes the same columns as <c>diff</c>.
    /// </summary>
    public required Plan AsPlan { get; init; }

    /// <summary>Whether its carriers are away until it ends. Otherwise news of it can only cancel it.</summary>
    public bool Moves => Stages.Any(stage => stage.Activity != Activity.Hire);

    public string Who => Carriers.Count > 0 ? string.Join(", ", Carriers) : Means ?? "";

    public string Where => string.Join(" → ", Path.Count > 4 ? [Path[0], $"{Stops.Count} stops"] : Path);

    /// <summary>The places that it passes.</summary>
    public IReadOnlyList<string> Path
    {
        get
        {
            string?[] named = [From?.Name, .. Stops.Select(stop => stop.Place), To?.Name];
            string[] places = [.. named.OfType<string>()];
            return [.. places.Where((place, index) => index == 0 || place != places[index - 1])];
        }
    }

    public string Title => $"{Action}{(Who.Length > 0 ? $" {Who}" : "")}{(Path.Count > 0 ? $", {Where}" : "")}";

    public bool IsOver(double now) => Ends.IsExact ? Ends.Time <= now : Ends.Period < Math.Floor(now);

    public bool HasBegun(double now) =>
        Starts is { IsExact: true } exact ? exact.Time <= now : Period < Math.Floor(now);
}

/// <summary>A harbour or a depot, and the contract or tank there.</summary>
internal sealed record Place(string Name, string? Part = null);

/// <summary>A call or a delivery.</summary>
/// <param name="Action">Such as "load".</param>
/// <param name="Place">Where.</param>
/// <param name="Quantity">How much.</param>
/// <param name="At">When.</param>
internal sealed record Stop(string Action, string Place, double Quantity, Moment At)
{
    public string? Cargo { get; init; }

    public string? Grade { get; init; }

    /// <summary>The pin that would keep it.</summary>
    public PinMessage? Pin { get; init; }
}

/// <summary>Each is a class of the style sheet, and has a word in the timeline's key.</summary>
internal enum Activity
{
    Laden,
    Empty,
    Waiting,
    Loading,
    Discharging,
    Hire,
    Layover,
}

/// <summary>A stretch of an order on a timeline.</summary>
internal sealed record Stage(Activity Activity, double From, double To, string Label)
{
    /// <summary>What happens in it, where that is not the whole order.</summary>
    public string? Detail { get; init; }
}
