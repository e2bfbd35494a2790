namespace Forecast.Adapter.Tables;

/// <summary>Where a table of figures has its headings, and which of its shapes it has.</summary>
/// <param name="Index">The place of the headings among the sheet's rows.</param>
/// <param name="Header">That row.</param>
/// <param name="Values">The columns of figures, each with its site if the column stands for one.</param>
/// <param name="Rivals">Pairs of columns that claim one name.</param>
internal sealed record TableLayout(
    int Index,
    Row Header,
    (int Column, string? Site)[] Values,
    IReadOnlyList<(string Name, int One, int Other)> Rivals
)
{
    /// <summary>Null where each column of figures is headed by its time.</summary>
    public int? Time { get; init; }

    /// <summary>Whether a whole number among the times is a period.</summary>
    public bool Numbered { get; init; }

    /// <summary>A column of periods beside the dates, which must agree with them.</summary>
    public int? Period { get; init; }

    /// <summary>A column of years, beside times that are only a week or a month.</summary>
    public int? Year { get; init; }

    public int? Site { get; init; }

    public int? StdDev { get; init; }

    /// <summary>The column that says when each row was issued.</summary>
    public int? Issued { get; init; }

    /// <summary>The columns of figures and of their standard deviations.</summary>
    public IEnumerable<int> Figures =>
        Values.Select(value => value.Column).Concat(StdDev is int spread ? [spread] : []);

    /// <summary>What the heading of the times says that they count.</summary>
    public LabelUnit? LabelUnit => Time is int time ? TimeLabels.UnitUnder(Header[time].Text) : null;

    /// <summary>How sure the match is. A line of a title may look like the headings of a simpler shape.</summary>
    public int Certainty { get; init; }

    /// <summary>The time of a row, in a table that has a column of times.</summary>
    public string TimeOf(Row row) =>
        Year is int year
            ? TimeLabels.Joined(row[Time!.Value].Text, row[year].Text)
            : DateSpelling.UnderHeading(row[Time!.Value].Text, Header[Time.Value].Text);
}
