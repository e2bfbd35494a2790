namespace Optimizer.Insight;

/// <summary>One way in which a what-if can change a kind's network, such as closing a route.</summary>
/// <param name="Name">What a person calls it, in lower case with hyphens.</param>
/// <param name="Description">What it does, as a sentence.</param>
internal abstract record EditType(string Name, string Description);

/// <summary>An edit that is made or not.</summary>
internal sealed record SwitchEdit(string Name, string Description) : EditType(Name, Description)
{
    public NetworkEdit Made => new(this, null, null);
}

/// <summary>An edit of something that has an id. It may be made for several.</summary>
/// <param name="Name">What a person calls it.</param>
/// <param name="Subject">A word for what the id names.</param>
/// <param name="Description">What it does.</param>
internal sealed record IdEdit(string Name, string Subject, string Description) : EditType(Name, Description)
{
    public NetworkEdit Of(string id) => new(this, id, null);
}

/// <summary>An edit that adds so many of something, or takes them away.</summary>
internal sealed record CountEdit(string Name, string Description) : EditType(Name, Description)
{
    public NetworkEdit By(int count) => new(this, null, count);
}

/// <summary>One edit, with the id or the count that its type takes.</summary>
internal sealed record NetworkEdit(EditType Type, string? Id, int? Count);
