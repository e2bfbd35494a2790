namespace Scheduler.Replanning.Inputs;

/// <summary>What a person says about a table that the table does not say itself.</summary>
internal sealed record TableOptions
{
    public static string[] DateOrders { get; } = ["dmy", "mdy"];

    public static string[] DecimalMarks { get; } = ["point", "comma"];

    public static TableOptions None { get; } = new();

    /// <summary>Whether no option can be given, as for a network's workbook. A fault then advises none.</summary>
    public bool AreFixed { get; init; }

    /// <summary>The table's own heading for a column that we know by another name, or for a site's column.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>The site of a table that has one series and names none.</summary>
    public string? Site { get; init; }

    /// <summary>The sheet to read in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>Whether the figures are daily rates.</summary>
    public bool PerDay { get; init; }

    /// <summary>One of <see cref="DateOrders"/>.</summary>
    public string? DateOrder { get; init; }

    /// <summary>One of <see cref="DecimalMarks"/>.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>
    /// The time that each row covers, as an ISO 8601 duration; null to take it from the dates' spacing.
    /// </summary>
    public string? RowLength { get; init; }

    /// <summary>Whether a date is the last day of what its row covers, and a stock that day's closing one.</summary>
    public bool DatesEnd { get; init; }

    /// <summary>What holds for a table of prices too. Headings and rates describe the tables of demand.</summary>
    public TableOptions ForPrices() => new() { DateOrder = DateOrder, DecimalMark = DecimalMark };
}
