using System.Text.Json.Nodes;
using Forecast.Adapter.Measures;
using Forecast.Adapter.Tables;
using Optimizer.Files;
using Scheduler.Replanning.Documents;

namespace Forecast.Adapter.Workbooks;

/// <summary>
/// Reads a workbook's sheet of one field that varies by period, with a column or rows for each object.
/// </summary>
internal static class SeriesSheet
{
    // Such a figure is no amount to be summed or spread over periods. It holds until the next one.
    private static readonly Dictionary<string, NumberRange> Levels = new()
    {
        ["price"] = NumberRange.Money,
        ["spot.cost"] = NumberRange.Money,
        ["freightIndex"] = NumberRange.Index,
        ["minStock"] = NumberRange.Floor,
        ["maxStock"] = NumberRange.Ceiling,
        ["berths"] = NumberRange.Ceiling,
    };

    /// <param name="sheet">The sheet.</param>
    /// <param name="fields">The fields that it can fill.</param>
    /// <param name="request">Its source and the calendar.</param>
    /// <param name="faults">Told of its faults.</param>
    /// <param name="notes">Told of all that is passed over or assumed.</param>
    public static void Read(
        Sheet sheet,
        IEnumerable<SeriesField> fields,
        TableRequest request,
        FaultList faults,
        ICollection<string> notes
    )
    {
        Dictionary<string, SeriesField> byLabel = fields
            .DistinctBy(field => field.Label)
            .ToDictionary(field => field.Label);
        string? unit = FieldUnits.Of([byLabel.Values.First().List, .. byLabel.Values.First().Steps]);
        request = request with { Sites = new Names(byLabel.Keys), AllowsBlanks = true, UnitOf = _ => unit };
        if (Levels.TryGetValue(byLabel.Values.First().Sheet, out NumberRange? range))
        {
            request = request with { Figure = TableRequest.Price, Range = range, First = 0 };
        }

        if (RenamedSites.Report(sheet, byLabel, request, faults, notes))
        {
            return;
        }

        try
        {
            foreach (
                IGrouping<string, DemandPoint> points in SiteTable
                    .Read([sheet], request, notes)
                    .GroupBy(point => point.Site)
            )
            {
                SeriesField field = byLabel[points.Key];
                List<double> values = [];
                if (Gather(points, request.IsLevel, values) is int gap)
                {
                    faults.Add(
                        $"sheet {sheet.Name}",
                        points.Key,
                        $"It has no figure for period {gap}, but has later ones.",
                        request.IsLevel ? "Give one for the first period." : "Fill in every period from the first."
                    );
                }
                else if (!field.TrySet([.. values.Select(value => (JsonNode)value)]))
                {
                    faults.Add(
                        $"sheet {sheet.Name}",
                        points.Key,
                        $"Its {field.Sheet} is also given as one number, on another sheet.",
                        "Keep one of them."
                    );
                }
            }
        }
        catch (BadInputException error)
        {
            error.Faults.ToList().ForEach(fault => faults.Add(fault.Field, fault.Value, fault.Problem, fault.Fix));
        }
    }

    /// <summary>Lists a figure for each period from the first, and returns the first period that has none.</summary>
    private static int? Gather(IEnumerable<DemandPoint> points, bool holds, List<double> values)
    {
        foreach (DemandPoint point in points)
        {
            int period = Math.Max(1, point.Period);
            if (period > values.Count + 1 && !(holds && values.Count > 0))
            {
                return values.Count + 1;
            }

            values.AddRange(Enumerable.Repeat(values.LastOrDefault(), period - values.Count));
            values[^1] = point.Quantity;
        }

        return null;
    }
}
