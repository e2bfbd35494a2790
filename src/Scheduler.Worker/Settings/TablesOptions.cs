using Microsoft.Extensions.Configuration;
using Optimizer.Files;
using Scheduler.Replanning.Inputs;

namespace Scheduler.Worker.Settings;

/// <summary>A network's <c>Tables</c>, as it is written.</summary>
internal sealed class TablesOptions
{
    public string? RowLength { get; init; }

    public Dictionary<string, string> Columns { get; init; } = [];

    public string? Site { get; init; }

    public string? Sheet { get; init; }

    public bool PerDay { get; init; }

    [OneOf(typeof(TableOptions), nameof(TableOptions.DateOrders))]
    public string? Dates { get; init; }

    [OneOf(typeof(TableOptions), nameof(TableOptions.DecimalMarks))]
    public string? Decimal { get; init; }

    public bool DatesEnd { get; init; }

    public TableOptions ToSettings(IConfigurationSection entry, FaultList faults)
    {
        if (RowLength is not null && Forecast.Adapter.Tables.RowLength.Parse(RowLength) is null)
        {
            faults.Add(
                entry.GetSection(nameof(RowLength)),
                "This is not a duration.",
                "Write one such as P1D, P1W or P1M."
            );
        }

        return new TableOptions
        {
            Columns = Columns,
            Site = Site,
            Sheet = Sheet,
            PerDay = PerDay,
            DateOrder = Dates,
            DecimalMark = Decimal,
            RowLength = RowLength,
            DatesEnd = DatesEnd,
        };
    }
}
