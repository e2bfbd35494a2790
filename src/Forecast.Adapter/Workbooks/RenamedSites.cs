using Forecast.Adapter.Tables;
using Optimizer.Files;

namespace Forecast.Adapter.Workbooks;

/// <summary>
/// Finds a site that was renamed on its own sheet or on a sheet of figures, but not on both: a column of figures names
/// nothing, and a site has neither a column nor a figure of its own.
/// </summary>
internal static class RenamedSites
{
    /// <summary>It is a fault where the site needs the figures, and otherwise a note. Returns whether it was a fault.</summary>
    public static bool Report(
        Sheet sheet,
        Dictionary<string, SeriesField> fields,
        TableRequest request,
        FaultList faults,
        ICollection<string> notes
    )
    {
        TableLayout? layout = LayoutFinder.Find(sheet, request);
        Row header = layout?.Header ?? HeadingChecks.LikeliestHeader(sheet);
        SeriesField[] lacking =
        [
            .. fields.Values.Where(field =>
                field.Value is null && layout?.Values.Any(value => value.Site == field.Label) != true
            ),
        ];
        if (lacking.Length == 0 || FirstUnreadColumn(sheet, header, layout, request) is not int stray)
        {
            return false;
        }

        SeriesField[] needed = layout is null
            ? lacking
            : Array.FindAll(lacking, field => field.IsRequired || IsDemandOfCustomer(field));
        IEnumerable<string> labels = (needed.Length > 0 ? needed : lacking).Select(field => $"\"{field.Label}\"");
        string problem =
            $"Sheet {lacking[0].List} has no row of this name, and there is no column here for {Listing.FirstFew(labels)}.";
        const string Fix = "If it was renamed, give both the same name.";
        string place = $"{sheet.Place(header, stray)} ({header[stray].Shown})";
        if (needed.Length > 0)
        {
            faults.Add(place, null, problem, Fix);
        }
        else
        {
            notes.Add($"{place}: {problem} {Fix}");
        }

        return needed.Length > 0;
    }

    /// <summary>Null too where the sheet does not have a column for each site.</summary>
    private static int? FirstUnreadColumn(Sheet sheet, Row header, TableLayout? layout, TableRequest request)
    {
        var headings = new Headings(header, request.Options);
        int? time = layout?.Time ?? headings.Find("period") ?? headings.FindAny("date");
        if (time is null || headings.Find(request.Owner) is not null)
        {
            return null;
        }

        int?[] times = [time, layout?.Period, layout?.Year, headings.Find("date")];
        Row[] body = [.. sheet.Rows.SkipWhile(row => row != header).Skip(1)];
        return header
            .Filled.Except(times.OfType<int>().Concat(layout?.Figures ?? []))
            .Where(column => !TableBody.IsTotal(header[column].Text) && body.Any(row => row[column].IsNumber))
            .Cast<int?>()
            .FirstOrDefault();
    }

    // The schema lets a customer that calls in go without a demand, so it requires none of any.
    private static bool IsDemandOfCustomer(SeriesField field) =>
        field.Sheet == "demand" && field.List == "customers" && field.Owner["callIn"]?.GetValue<bool>() != true;
}
