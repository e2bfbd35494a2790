namespace Scheduler.Web.Parts;

/// <summary>How much attention something needs. Each is a class of the style sheet.</summary>
public enum Tone
{
    Plain,
    Good,
    Warn,
    Bad,
}

internal static class StyleClass
{
    public static string Of(Enum value) => value.ToString().ToLowerInvariant();
}
