namespace Scheduler.Web.Orders;

/// <summary>An order on one page, for whoever carries it out to take along.</summary>
/// <param name="Title">Who that is.</param>
/// <param name="Facts">What holds for the whole of it.</param>
/// <param name="Lines">What is to be done, in order.</param>
internal sealed record Sheet(
    string Title,
    IReadOnlyList<(string Name, string Value)> Facts,
    IReadOnlyList<SheetLine> Lines
);

/// <summary>One thing to be done. One with a quantity has room for what was really handled, and for a signature.</summary>
internal sealed record SheetLine(string From, string To, string Action, string Place)
{
    public string? Quantity { get; init; }

    public string? OnBoard { get; init; }

    public string? Note { get; init; }
}
