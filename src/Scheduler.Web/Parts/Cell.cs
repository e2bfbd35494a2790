using Microsoft.AspNetCore.Components;

namespace Scheduler.Web.Parts;

/// <summary>A cell of a table: text, with a smaller line beneath it, or else markup.</summary>
public readonly record struct Cell(string? Text, string? Beneath = null, RenderFragment? Markup = null)
{
    public bool IsEmpty => string.IsNullOrEmpty(Text) && string.IsNullOrEmpty(Beneath) && Markup is null;

    public static implicit operator Cell(string? text) => new(text);

    public static implicit operator Cell(RenderFragment? markup) => new(null, null, markup);

    public static Cell Of(string? text, string? beneath) =>
        string.IsNullOrEmpty(text) ? new(beneath) : new(text, beneath);
}
