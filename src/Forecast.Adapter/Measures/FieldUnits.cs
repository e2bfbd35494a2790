namespace Forecast.Adapter.Measures;

/// <summary>
/// The unit in which each field of a scenario is kept. <c>quantity</c>, <c>money</c> and <c>distance</c> stand for the
/// scenario's own units, and <c>period</c> for its calendar's step.
/// </summary>
internal static class FieldUnits
{
    public const string Quantity = "quantity";
    public const string Flow = "quantity/period";
    public const string Price = "money/quantity";
    public const string Knots = "nm/h";
    public const string Periods = "period";

    /// <summary>A plain multiplier, of which 100% is 1.</summary>
    public const string Ratio = "ratio";

    private static readonly Dictionary<string, string> ByField = new (string Unit, string Fields)[]
    {
        (Quantity, "capacity stock minStock maxStock endingStock quantity minQuantity minDrop maxLoad load"),
        (Quantity, "min max lifted maxWeight parcel"),
        (Flow, "demand stdDev supply production limit pipelines.capacity"),
        ("quantity/h", "handlingRate"),
        ("money", "cost charter rentalCost canalToll fee toll tourCost layoverCost"),
        ("money/period", "operatingCost hireCost demurrage pierage"),
        ("money/h", "costPerHour ladenCostPerHour ballastCostPerHour waitingCostPerHour"),
        ("money/distance", "costPerDistance costPerEmptyDistance"),
        ("money/quantity/distance", "costPerLoadDistance"),
        (Price, "price spot.cost accepts shortfallCost handlingCost pipelines.toll"),
        ("money/quantity/period", "holdingCost backlogCost targetStock.cost"),
        ("distance", "distances x y"),
        ("degrees", "latitude longitude"),
        ("distance/h", "speed"),
        ("nm", "miles"),
        (Knots, "ladenSpeed ballastSpeed"),
        ("m3", "maxVolume"),
        ("t/m3", "density"),
        ("min", "travelMinutes periodMinutes stepMinutes serviceMinutes restMinutes layoverMinutes"),
        ("min", "maxDrivingMinutes maxShiftMinutes"),
        ("day", "targetStock.days"),
        (Periods, "periods leadTime minHire maxWait waited"),
        (Ratio, "freightIndex errorGrowth roadFactor"),
    }
        .SelectMany(entry => entry.Fields.Split(' '), (entry, field) => (field, entry.Unit))
        .ToDictionary();

    /// <summary>Null for a field with no unit, such as a count.</summary>
    /// <param name="steps">The names that lead to the field. That of a map is followed by a key, which is left out.</param>
    public static string? Of(string[] steps) =>
        ByField.GetValueOrDefault(string.Join('.', steps.TakeLast(2))) ?? ByField.GetValueOrDefault(steps[^1]);
}
