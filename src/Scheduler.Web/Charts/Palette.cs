namespace Scheduler.Web.Charts;

/// <summary>
/// The colours of charts. Neighbours in the series differ in lightness too, for readers who cannot tell red from green.
/// </summary>
internal static class Palette
{
    public const string Blue = "#2166ac";
    public const string Sky = "#92bbe0";
    public const string Amber = "#e09f2d";
    public const string Red = "#d1495b";
    public const string Teal = "#1f9187";
    public const string Violet = "#7b52ab";
    public const string Grey = "#9aa7b4";
    public const string Mist = "#d5dce3";
    public const string Ink = "#1c2733";

    // White figures can be read on each of these.
    private static readonly string[] Colours =
    [
        Blue,
        "#a35f00",
        "#14756c",
        "#7a52ab",
        "#c03a4d",
        "#2f7ba6",
        "#5f7720",
        "#96522f",
        "#55626f",
        "#ad4a89",
    ];

    public static string Series(int index) => Colours[index % Colours.Length];
}
