using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Optimizer.Files;
using Optimizer.Insight;
using Scheduler.Web.Api;

namespace Scheduler.Web.Forms;

/// <summary>Reads the what-if form as the request that a program would send.</summary>
internal static class WhatIfForm
{
    public const string Demand = "demand";
    public const string Site = "site";
    public const string From = "from";
    public const string To = "to";
    public const string Seconds = "seconds";

    /// <summary>Whether an edit is written ID=CHANGE, for which the form has two controls.</summary>
    public static bool TakesChange(EditType edit) =>
        edit is IdEdit { Subject: var subject } && subject.Contains('=', StringComparison.Ordinal);

    public static string ChangeOf(EditType edit) => $"{edit.Name}-change";

    /// <exception cref="BadInputException">A control is half filled in, or holds no number.</exception>
    public static WhatIfRequest RequestOf(IFormCollection sent, IEnumerable<EditType> types)
    {
        double? Number(string name) =>
            sent.Text(name) is not string text ? null
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
                ? number
            : throw new BadInputException(Printable.Line($"{name} {text}: Give a number."));
        JsonElement? Day(string name) =>
            sent.Text(name) is string text ? JsonSerializer.SerializeToElement(text) : null;
        EditRequest? EditOf(EditType type) =>
            (type, sent.Text(type.Name), sent.Text(ChangeOf(type))) switch
            {
                (_, null, null) => null,
                (SwitchEdit, _, _) => new(type.Name),
                (CountEdit, _, _) => Number(type.Name) is double count
                && double.IsInteger(count)
                && Math.Abs(count) <= int.MaxValue
                    ? new(type.Name) { Count = (int)count }
                    : throw new BadInputException($"{type.Name}: Give a whole number."),
                (_, string id, _) when !TakesChange(type) => new(type.Name) { Id = id },
                (_, string id, string change) => new(type.Name) { Id = $"{id}={change}" },
                _ => throw new BadInputException($"{type.Name}: Choose what changes, and say what it becomes."),
            };
        return new WhatIfRequest
        {
            DemandPercent = Number(Demand),
            Sites = sent.Text(Site) is null ? [] : [sent[Site].ToString()],
            From = Day(From),
            To = Day(To),
            Edits = [.. types.Select(EditOf).OfType<EditRequest>()],
            TimeLimitSeconds = Number(Seconds),
        };
    }
}
