using Forecast.Adapter.Measures;
using Optimizer.Files;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Inputs;

namespace Forecast.Adapter.Tables;

/// <summary>What a table of figures by site and time is read for.</summary>
/// <param name="Source">What faults call the file.</param>
/// <param name="Sites">The sites that there are; null to take any.</param>
/// <param name="Calendar">Places dates in periods; null if there is none.</param>
/// <param name="First">The first period wanted.</param>
/// <param name="Last">The last period wanted.</param>
/// <param name="Options">What a person says of the table.</param>
internal sealed record TableRequest(
    string Source,
    Names? Sites,
    PeriodCalendar? Calendar,
    int First,
    int Last,
    TableOptions Options
)
{
    public const string Quantity = "quantity";
    public const string Stock = "stock";
    public const string Price = "price";
    public const string IssuedAt = "issuedAt";

    /// <summary>The name of the figures' column.</summary>
    public string Figure { get; init; } = Quantity;

    /// <summary>Whether a site's column or row may end before the others do.</summary>
    public bool AllowsBlanks { get; init; }

    /// <summary>Whether a column <c>issuedAt</c> parts the table into issues, each of which may cover the same periods.</summary>
    public bool ByIssue { get; init; }

    /// <summary>Converts the units that the table states. By default the scenario names none.</summary>
    public UnitConverter Units
    {
        get => field ??= new(null, Calendar);
        init;
    }

    /// <summary>The unit in which a site's figure is wanted, as <see cref="FieldUnits"/> has them; null for a count.</summary>
    public Func<string, string?> UnitOf
    {
        get =>
            field
            ?? (
                Figure == Stock ? _ => FieldUnits.Quantity
                : Figure == Price ? _ => FieldUnits.Price
                : _ => FieldUnits.Flow
            );
        init;
    }

    /// <summary>What 100% is at each site, where a figure may be a share of a tank.</summary>
    public IReadOnlyDictionary<string, double>? Capacities { get; init; }

    /// <summary>Whether a figure is what flows in a time, and so may be given as a rate.</summary>
    public bool IsFlow => !IsLevel && UnitOf("") == FieldUnits.Flow;

    public bool IsPrice => Figure == Price;

    /// <summary>A level holds at one moment, and is neither summed nor spread.</summary>
    public bool IsLevel => Figure is Stock or Price;

    /// <summary>The name of the column that says whose a figure is.</summary>
    public string Owner => Figure == Price ? "item" : "site";

    public NumberRange Range
    {
        get =>
            field
            ?? Figure switch
            {
                Stock => NumberRange.Stock,
                Quantity => NumberRange.Quantity,
                Price => NumberRange.Money,
                _ => NumberRange.Ceiling,
            };
        init;
    }
}
