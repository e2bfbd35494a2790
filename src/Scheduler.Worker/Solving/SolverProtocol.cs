using System.Text.Json;
using Scheduler.Replanning.Cycles;

namespace Scheduler.Worker.Solving;

/// <summary>
/// The daemon writes a <see cref="SolveRequest"/> on a line, and the solver answers with lines of its own.
/// </summary>
internal static class SolverProtocol
{
    public const string CommandName = "solver";

    // Native libraries write to standard output too, and do not always end their lines.
    private const string Marker = "\u0002solver ";

    public static string Write(SolveRequest request) => JsonSerializer.Serialize(request);

    public static SolveRequest ReadRequest(string line) => JsonSerializer.Deserialize<SolveRequest>(line)!;

    public static string Write(SolverReply reply) => Marker + JsonSerializer.Serialize(reply);

    /// <summary>Null for a line that is none of ours.</summary>
    public static SolverReply? ReadReply(string line) =>
        line.IndexOf(Marker, StringComparison.Ordinal) is >= 0 and int start
            ? JsonSerializer.Deserialize<SolverReply>(line[(start + Marker.Length)..])
            : null;
}

/// <summary>The best plan so far, or, where <paramref name="Last"/> is set, the end of the solve.</summary>
internal sealed record SolverReply(bool Last, SolveOutcome Outcome);
