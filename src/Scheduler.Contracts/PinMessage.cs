using System.Text.Json.Serialization;

namespace Scheduler.Contracts;

/// <summary>
/// Fixes or forbids a future decision, or releases an earlier pin. It has the fields of the decision that it settles,
/// and 0 forbids.
/// </summary>
public sealed record PinMessage : InputMessage
{
    /// <summary>The id of an earlier pin, which is lifted. No field of a decision goes with it.</summary>
    public string? Release { get; init; }

    /// <summary>The period of the decision; or give <see cref="Date"/>. A voyage schedule's pins have none.</summary>
    public int? Period { get; init; }

    /// <summary>Any day or instant in the period, in ISO 8601.</summary>
    public string? Date { get; init; }

    /// <summary>The last period, included, of a pin that holds in each of several.</summary>
    public int? Until { get; init; }

    /// <summary>The route of a sailing.</summary>
    public string? Route { get; init; }

    /// <summary>
    /// The type that sails, or is rented or returned. A pin of 0 <see cref="Tankers"/> may leave it out to mean every
    /// type.
    /// </summary>
    public string? TankerType { get; init; }

    /// <summary>How many sail.</summary>
    public int? Tankers { get; init; }

    /// <summary>Counts only the tankers that load from this contract or tank.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Source { get; init; }

    /// <summary>Counts only the tankers that discharge into this tank.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Tank { get; init; }

    /// <summary>Counts only chartered tankers, or only the fleet's.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Chartered { get; init; }

    /// <summary>The grade that is pumped, where the pipeline has several.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Grade { get; init; }

    /// <summary>The supply harbour of a rental.</summary>
    public string? Harbour { get; init; }

    /// <summary>How many are rented there.</summary>
    public int? Rented { get; init; }

    /// <summary>How many are returned there.</summary>
    public int? Returned { get; init; }

    /// <summary>The pipeline that takes <see cref="Quantity"/>.</summary>
    public string? Pipeline { get; init; }

    /// <summary>The road customer that gets <see cref="Quantity"/>.</summary>
    public string? Customer { get; init; }

    /// <summary>
    /// The ship that sails <see cref="Route"/>, or that handles <see cref="Quantity"/> of <see cref="Cargo"/>.
    /// </summary>
    public string? Ship { get; init; }

    /// <summary>The cargo.</summary>
    public string? Cargo { get; init; }

    /// <summary>How much is pumped, delivered or handled. For a ship, null means the whole cargo.</summary>
    public double? Quantity { get; init; }

    /// <summary>Decides between pins on one decision; the time of receipt if absent.</summary>
    public DateTimeOffset? IssuedAt { get; init; }
}
