using Forecast.Adapter.Measures;

namespace Forecast.Adapter.Tables;

/// <summary>One cell, trimmed.</summary>
/// <param name="Text">What it holds.</param>
/// <param name="IsNumber">
/// Whether a workbook holds it as a number, which is then written with a decimal point and nothing between thousands.
/// </param>
internal readonly record struct Cell(string Text, bool IsNumber = false)
{
    /// <summary>Stands for a formula that was saved without being calculated.</summary>
    public const string Uncalculated = "#UNCALCULATED";

    private const int LongestShown = 60;

    public static Cell Empty { get; } = new("");

    public bool IsEmpty => Text.Length == 0;

    public bool IsPercent => Text is [_, .., '%'];

    /// <summary>15 for 15%, and 7.25 for $7.25.</summary>
    public Cell WithoutUnit =>
        IsPercent ? this with { Text = Text[..^1].TrimEnd() }
        : UnitSpelling.InFigure(Text) is (string number, _) ? new Cell(number)
        : this;

    /// <summary>What is wrong with a formula that has no value; null for any other cell.</summary>
    public CellFault? Failure =>
        Text switch
        {
            Uncalculated => new(
                "This formula was never calculated.",
                "Open the workbook in a spreadsheet program, calculate it and save it; or write values."
            ),
            "#N/A" or "#REF!" or "#DIV/0!" or "#VALUE!" or "#NAME?" or "#NUM!" or "#NULL!" or "#SPILL!" => new(
                "This formula has failed.",
                "Mend it, or write its value."
            ),
            _ => null,
        };

    public string Shown => Text.Length > LongestShown ? $"{Text[..LongestShown]}..." : Text;

    /// <summary>A cell of text, without the spaces and invisible marks that exports leave around it.</summary>
    public static Cell Of(string text)
    {
        static bool IsPadding(char mark) =>
            char.IsWhiteSpace(mark) || mark is '\0' or '\u001A' or '\u200B' or '\u200E' or '\u200F' or '\uFEFF';
        (int start, int end) = (0, text.Length);
        while (start < end && IsPadding(text[start]))
        {
            start++;
        }

        while (end > start && IsPadding(text[end - 1]))
        {
            end--;
        }

        return new Cell(text[start..end]);
    }
}
