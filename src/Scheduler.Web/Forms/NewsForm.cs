using Microsoft.AspNetCore.Http;

namespace Scheduler.Web.Forms;

/// <summary>A form that makes one message.</summary>
/// <param name="Key">What tells it from the others of its page.</param>
/// <param name="Title">What has happened.</param>
/// <param name="Note">What follows from that.</param>
/// <param name="Fields">What it asks. A form with nothing to choose from is not shown.</param>
internal sealed record NewsForm(string Key, string Title, string Note, IReadOnlyList<Field> Fields)
{
    /// <summary>The message's <c>type</c>, where it has one that no field chooses.</summary>
    public string? Disruption { get; init; }

    /// <summary>For a form that makes one entry of a message's list: that list, and the field that is the entry's id.</summary>
    public (string List, string Id)? Entry { get; init; }
}

internal enum FieldType
{
    Choice,
    Text,
    Number,

    /// <summary>A day, with a time if periods are shorter than one.</summary>
    Day,
    Moment,

    /// <summary>A moment that is the present if it is left empty.</summary>
    MomentOrNow,
}

/// <summary>One question of a form.</summary>
/// <param name="Name">The field of the message that it fills.</param>
/// <param name="Label">What it is called.</param>
/// <param name="Type">What it takes.</param>
internal sealed record Field(string Name, string Label, FieldType Type)
{
    public IReadOnlyList<Choice> Choices { get; init; } = [];

    public string? Hint { get; init; }

    public bool IsOptional { get; init; }

    /// <summary>A choice, each answer of which fills some fields of its own.</summary>
    public static Field Choosing(string label, IEnumerable<Choice> choices) =>
        new(FormFields.Fields, label, FieldType.Choice) { Choices = [.. choices] };

    public static Field OneOf(string name, string label, IEnumerable<string> ids) =>
        Choosing(label, ids.Select(id => new Choice(id, new Dictionary<string, string> { [name] = id })));
}

/// <summary>An answer, and the fields of the message that it stands for.</summary>
internal sealed record Choice(string Label, object Fields)
{
    /// <summary>The id of the order that it names.</summary>
    public string? Order { get; init; }

    public string Json => field ??= FormFields.JsonOf(Fields);
}

/// <summary>A form that came back with faults, to be shown again as it was filled in.</summary>
/// <param name="Key">Which form.</param>
/// <param name="Values">What was entered.</param>
/// <param name="Faults">What is wrong.</param>
internal sealed record FailedForm(string Key, IFormCollection Values, IReadOnlyList<string> Faults);

/// <summary>The order that a person has come to report news of, or to print; null for any.</summary>
internal sealed record OrderAsked(string? Order);
