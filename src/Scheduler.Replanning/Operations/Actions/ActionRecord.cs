using Optimizer.Files;

namespace Scheduler.Replanning.Operations;

/// <summary>One request of a person or a program, before it is carried out.</summary>
/// <param name="Actor">Who makes it.</param>
/// <param name="Terms">How a refusal names things to them.</param>
internal sealed record Request(string Actor, Terms Terms)
{
    /// <summary>What names it in the history.</summary>
    public string Id { get; } = Guid.CreateVersion7().ToString();
}

/// <summary>An entry of a network's history.</summary>
/// <param name="Number">Later entries have higher ones.</param>
/// <param name="Id">The id of its request.</param>
/// <param name="At">When it was asked for.</param>
/// <param name="Actor">By whom.</param>
/// <param name="Action">A command's name, or one of <see cref="ActionNames"/>.</param>
/// <param name="Detail">What it was about.</param>
/// <param name="State">One of <see cref="ActionStates"/>.</param>
/// <param name="Progress">The share that is done, while a what-if runs.</param>
/// <param name="Outcome">What came of it, or why it was refused.</param>
internal sealed record ActionRecord(
    long Number,
    string Id,
    DateTimeOffset At,
    string Actor,
    string Action,
    string Detail,
    string State,
    double? Progress,
    string? Outcome
);

internal static class ActionNames
{
    public const string Replan = "replan";
    public const string Approve = "approve";
    public const string Reject = "reject";
    public const string Pin = "pin";
    public const string Send = "send";
    public const string Upload = "upload";
    public const string WhatIf = "what-if";
}

/// <summary>As the store and the API spell them.</summary>
internal static class ActionStates
{
    public const string Waiting = "waiting";
    public const string Running = "running";
    public const string Done = "done";
    public const string Refused = "refused";
    public const string Failed = "failed";

    /// <summary>Its process ended, or lost the store, before it said what came of it.</summary>
    public const string Unknown = "unknown";

    public static bool IsOpen(string state) => state is Waiting or Running;
}
