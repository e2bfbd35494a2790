using Optimizer.Files;

namespace Forecast.Adapter.Tables;

/// <summary>What can be wrong with the headings of a <see cref="SiteTable"/>, and with the options that map them.</summary>
internal static class HeadingChecks
{
    private static readonly string[] Roles =
    [
        "date",
        "period",
        "site",
        TableRequest.Quantity,
        TableRequest.Stock,
        "stdDev",
        "item",
        TableRequest.Price,
        TableRequest.IssuedAt,
    ];

    public static void CheckOptions(TableRequest request)
    {
        var faults = new FaultList(request.Source);
        var roles = new Names(Roles);
        foreach (
            string name in request.Options.Columns.Keys.Where(name =>
                request.Sites is not null && (roles.Find(name) ?? request.Sites.Find(name)) is null
            )
        )
        {
            faults.Add(
                "--column",
                name,
                "This is neither a column that is read nor a site.",
                Spelling.Advice(name, [.. Roles, .. request.Sites!.All])
            );
        }

        if (request is { Options.Site: string site, Sites: Names sites } && sites.Find(site) is null)
        {
            faults.Add("--site", site, "There is no such site.", Spelling.Advice(site, sites.All));
        }

        if (request is { Options.PerDay: true, Calendar: null })
        {
            faults.Add(
                "--per-day",
                null,
                "The scenario has no calendar to say how many days a period has.",
                "Add one."
            );
        }

        faults.ThrowIfAny();
    }

    /// <summary>Of the rows that are nearly as wide as any, the first with the most words.</summary>
    public static Row LikeliestHeader(Sheet sheet)
    {
        Row[] top = [.. sheet.Rows.Take(TableLimits.RowsBeforeHeading)];
        int widest = top.Max(row => row.Filled.Count());
        return top.Where(row => 2 * row.Filled.Count() > widest)
            .MaxBy(row => row.Cells.Count(cell => cell.Text.Any(char.IsLetter)))!;
    }

    public static BadInputException NoHeadings(Sheet sheet, TableRequest request)
    {
        Row likeliest = LikeliestHeader(sheet);
        var headings = new Headings(likeliest, request.Options);
        if (Undated(sheet, likeliest, headings, request) is BadInputException undated)
        {
            return undated;
        }

        string[] missing =
        [
            .. new[] { "date", request.Owner, request.Figure }.Where(name =>
                (headings.FindAny(name) ?? (name == "date" ? headings.Find("period") : null)) is null
                && !(name == request.Owner && request.Options.Site is not null)
            ),
        ];
        return BadInputException.In(
            request.Source,
            $"There is no column for {string.Join(" or ", missing.Select(name => headings.Mapped(name) is string given ? $"{name} (\"{given}\")" : name).DefaultIfEmpty($"any {request.Owner}"))} "
                + $"among: {Listing.FirstFew(likeliest.Filled.Select(column => likeliest[column].Shown))}.",
            $"Head the columns date, {request.Owner} and {request.Figure}, or give each {request.Owner} or each date a column. --column NAME=HEADING maps another heading, and --site names the {request.Owner} of a lone series.",
            sheet.Place(likeliest)
        );
    }

    /// <summary>The fault of a table that has its times where they belong, but in a form that cannot be read.</summary>
    private static BadInputException? Undated(Sheet sheet, Row header, Headings headings, TableRequest request)
    {
        const string Forms = "Write a day as 2026-01-05, a week as 2026-W02 and a month as 2026-01.";
        Row? first = sheet.Rows.SkipWhile(row => row != header).ElementAtOrDefault(1);
        var faults = new FaultList(request.Source);
        if (headings.FindAny("date") is int time)
        {
            bool isUnread = first is not null && !TimeText.IsTime(first[time].Text) && headings.Find("year") is null;
            sheet.Fault(
                faults,
                first!,
                time,
                header,
                isUnread ? first![time].Failure ?? new("This is not a date.", Forms) : null
            );
        }
        else if (
            header.Filled.Where(column => TimeText.IsDate($"{header[column].Text} 2000")).ToArray()
            is [int label, _, ..]
        )
        {
            sheet.Fault(faults, header, label, header, new("This heading is a time with no year.", Forms));
        }

        return faults.Faults.Count > 0 ? new BadInputException(faults.Faults) : null;
    }

    /// <summary>Finds headings that are doubled, missing or misspelt, given the columns that are read.</summary>
    public static void CheckHeadings(
        Sheet sheet,
        TableLayout layout,
        TableRequest request,
        HashSet<int> used,
        FaultList faults
    )
    {
        Row header = layout.Header;
        void Fault(int column, string problem, string fix) =>
            faults.Add(sheet.Place(header, column), header[column].Shown, problem, fix);
        foreach ((string name, int one, int other) in layout.Rivals.Where(rivals => used.Contains(rivals.One)))
        {
            Fault(
                other,
                $"Column {Sheet.Letters(one)} could be the {name} too.",
                $"Remove one, or choose with --column {name}=HEADING."
            );
        }

        var headings = new Headings(header, request.Options);
        foreach (
            (string name, string heading) in request.Options.Columns.Where(column =>
                headings.Find(column.Key) is null
                && (request.ByIssue || Names.Key(column.Key) != Names.Key(TableRequest.IssuedAt))
            )
        )
        {
            faults.Add(
                sheet.Place(header),
                null,
                $"There is no column \"{heading}\" for {name}.",
                Spelling.Advice(heading, [.. header.Filled.Select(column => header[column].Shown)])
            );
        }

        // Any other heading is some other column, but one that nearly names a site with no column is a slip.
        string[] absent = layout is { Site: null, Values: [(_, not null), ..] }
            ? [.. request.Sites?.All.Except(layout.Values.Select(value => value.Site!)) ?? []]
            : [];
        foreach (
            int column in header
                .Filled.Where(column =>
                    absent.Length > 0 && !used.Contains(column) && !TableBody.IsTotal(header[column].Text)
                )
                .Take(InputLimits.Faults)
        )
        {
            if (Spelling.Nearest(header[column].Shown, absent) is string meant)
            {
                Fault(column, $"There is no such {request.Owner}.", $"Did you mean \"{meant}\"?");
            }
        }
    }
}
