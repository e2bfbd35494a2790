using Scheduler.Replanning.Operations;
using Scheduler.Web.Words;
using Scheduler.Worker.Hosting;

namespace Scheduler.Worker.Commands;

/// <summary>
/// The part of <c>status</c> that all networks share: where intake is stuck, and what it has rejected.
/// </summary>
internal sealed record IntakeReport(IReadOnlyList<Holdup> Holdups, IReadOnlyList<Rejects> Rejects, DateTimeOffset Now)
{
    // Long enough for whoever looks once a week. The JSON lists older ones too.
    private static readonly TimeSpan Recent = TimeSpan.FromDays(8);

    public bool IsStuck => Holdups.Count > 0;

    public static async Task<IntakeReport> ReadAsync(Workspace workspace, CancellationToken cancellation) =>
        new(
            await workspace.Intake.HoldupsAsync(cancellation),
            await workspace.Intake.RejectsAsync(cancellation),
            workspace.Clock.GetUtcNow()
        );

    public void Write()
    {
        List<string> lines =
        [
            .. Holdups.Select(holdup => holdup.InWords()),
            .. Rejects
                .Where(rejects => Now - rejects.LastAt < Recent)
                .Select(rejects =>
                    $"{rejects.Source}: {rejects.Count} rejected in all, the last {Figures.Ago((Now - rejects.LastAt).Duration())}: {rejects.LastReason}"
                ),
        ];
        if (lines.Count > 0)
        {
            Console.WriteLine();
            lines.ForEach(Terminal.Say);
        }
    }
}
