using Optimizer.Files;

namespace Optimizer.Tankers.Files;

/// <summary>Reads contracts and their lifting windows.</summary>
internal sealed class ContractReader(KnownIds known, CalendarDefinition? calendar)
{
    public Contract Read(JsonFields fields) =>
        new()
        {
            Id = known.DefinePlace(fields.Required("id"), "contract"),
            Harbour = known.HarbourAs(
                fields.Required("harbour"),
                HarbourRole.Supply,
                "A contract is lifted at a supply harbour"
            ),
            Grade = known.Grade(fields.Required("grade")) ?? "",
            Price = fields.Optional("price").Series(NumberRange.Money),
            Limit = fields.Optional("limit").Series(NumberRange.Ceiling),
            Windows = fields.Optional("windows").Objects(InputLimits.Windows, ReadWindow),
            ShortfallCost = fields.Optional("shortfallCost").Number(NumberRange.Money) ?? 0,
        };

    // A window may have begun before period 1.
    private LiftingWindow ReadWindow(JsonFields fields)
    {
        int? from = fields.Required("from").PeriodOrDate(calendar, -InputLimits.WholeNumber),
            to = fields.Required("to").PeriodOrDate(calendar, -InputLimits.WholeNumber);
        var window = new LiftingWindow(from ?? 1, to ?? 1)
        {
            Min = fields.Optional("min").Number(NumberRange.Quantity) ?? 0,
            Max = fields.Optional("max").Number(NumberRange.Ceiling),
            Lifted = fields.Optional("lifted").Number(NumberRange.Quantity) ?? 0,
        };
        if (to < from)
        {
            fields.Peek("to").Fault($"This is before the window's first period, {from}.", "Both ends are included.");
        }

        if (window.Min > window.Max)
        {
            fields
                .Peek("min")
                .Fault($"This is above max, {KnownIds.Show(window.Max.Value)}.", "Lower it, or raise max.");
        }

        return window;
    }
}
