using System.Text.Json.Nodes;
using Forecast.Adapter.Measures;

namespace Forecast.Adapter.Tables;

/// <summary>A cell and the field that it fills.</summary>
/// <param name="Owner">The object that has the field.</param>
/// <param name="Prefix">That object's path, with a dot after it.</param>
/// <param name="Steps">The names that lead from the object to the field.</param>
/// <param name="Shape">What the field holds.</param>
/// <param name="Row">The cell's row.</param>
/// <param name="Column">Its column.</param>
/// <param name="Header">The row of headings, if there is one.</param>
internal sealed record Slot(
    JsonObject Owner,
    string Prefix,
    string[] Steps,
    Shape Shape,
    Row Row,
    int Column,
    Row? Header
)
{
    public Cell Cell => Row[Column];

    /// <summary>The unit that the sheet gives the cell.</summary>
    public StatedUnit? Stated { get; init; }

    /// <summary>The unit in which the field is kept, as <see cref="FieldUnits"/> has them.</summary>
    public string? Wanted { get; init; }

    /// <summary>The cell's text as a date, which is in UTC if its heading says so.</summary>
    public string DateText => DateSpelling.UnderHeading(Cell.Text, Header?[Column].Text ?? "");
}
