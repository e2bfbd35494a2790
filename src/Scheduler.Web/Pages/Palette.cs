namespace Scheduler.Web.Pages;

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
    public const string Grey = "#9aa7b4";
    public const string Mist = "#d5dce3";
    public const string Ink = "#1c2733";

    private static readonly string[] Colours =
    [
        Blue,
        Amber,
        Teal,
        "#8460b0",
        Red,
        "#5aa9d6",
        "#7f9a3a",
        "#a6613c",
        "#5d6b7a",
        "#d17bb0",
    ];

    public static string Series(int index) => Colours[index % Colours.Length];
}
