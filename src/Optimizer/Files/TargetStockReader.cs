namespace Optimizer.Files;

/// <summary>Reads a tank's <c>targetStock</c>, in any kind of scenario.</summary>
internal static class TargetStockReader
{
    private const double MostDays = 3_660;

    public static TargetStock? Read(JsonFields tank, CalendarDefinition? calendar) =>
        tank.Optional("targetStock").Object(fields => ReadFields(fields, calendar));

    /// <summary>The warning for a target that no plan would keep to, if it is one.</summary>
    public static IEnumerable<string> WarningsOf(TargetStock? target, string site, double holdingCost) =>
        target?.Cost <= holdingCost
            ?
            [
                $"The cost of {site}'s targetStock is not above its holdingCost, so plans will not hold stock to meet it.",
            ]
            : [];

    private static TargetStock ReadFields(JsonFields fields, CalendarDefinition? calendar)
    {
        JsonField days = fields.Optional("days"),
            periods = fields.Optional("periods");
        if (!periods.IsPresent)
        {
            fields.RequiredBecause("days", "A target needs its days of cover, or else \"periods\".");
        }
        else if (days.IsPresent)
        {
            periods.Fault("A target has \"days\" or \"periods\", and this one has both.", "Keep one of them.");
        }

        if (days.IsPresent && calendar is null)
        {
            days.Fault("Days need a calendar, which says how long a period is.", "Add one, or give \"periods\".");
        }

        return new TargetStock
        {
            Days = days.Number(new NumberRange(0, MostDays)),
            Periods = periods.Number(new NumberRange(0, InputLimits.Periods)),
            Cost = fields.Required("cost").Number(NumberRange.Money) ?? 0,
        };
    }
}
