namespace Scheduler.Replanning.Operations;

/// <summary>A source of input that is stuck for a cause other than a bad message, such as a full disk.</summary>
/// <param name="Source">An exchange, <c>inbox</c> or <c>broker</c>.</param>
/// <param name="Since">When it was first tried.</param>
/// <param name="Cause">The latest fault.</param>
/// <param name="SeenAt">When a daemon last found it so.</param>
internal sealed record Holdup(string Source, DateTimeOffset Since, string Cause, DateTimeOffset SeenAt)
{
    /// <summary>
    /// A daemon renews its holdups this often. One that has missed six renewals is taken to be from a daemon that died.
    /// </summary>
    public static readonly TimeSpan RenewedEvery = TimeSpan.FromSeconds(5);

    public bool IsCurrent(DateTimeOffset now) => (now - SeenAt).Duration() < 6 * RenewedEvery;

    public string InWords() =>
        $"Intake from {Source} is stuck, for {(long)(SeenAt - Since).TotalSeconds} s so far: {Cause}";
}

/// <summary>The messages of one exchange, or the files of the inbox, that were rejected.</summary>
internal sealed record Rejects(string Source, long Count, DateTimeOffset LastAt, string LastReason);
