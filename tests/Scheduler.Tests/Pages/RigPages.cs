using Scheduler.Replanning.Operations;
using Scheduler.Tests.Support;
using Scheduler.Web.Dashboard;
using Scheduler.Web.Orders;
using Scheduler.Web.Parts;
using Scheduler.Web.Reporting;

namespace Scheduler.Tests.Pages;

/// <summary>What the dashboard would show of a rig.</summary>
internal static class RigPages
{
    public static Task<Standing> StandingAsync(this Rig rig) => rig.Outlooks.StandingAsync(rig.Network, default);

    public static async Task<Situation> SituationAsync(this Rig rig) =>
        Situation.Of((await rig.StandingAsync()).Outlook, rig.Clock.GetUtcNow());

    public static Task<string> TodayPageAsync(this Rig rig) => rig.PageAsync<TodayPage>();

    public static async Task<string> PageAsync<TPage>(this Rig rig)
        where TPage : Microsoft.AspNetCore.Components.IComponent =>
        Rendering.ToHtml(
            Rendering.Of<TPage>(
                await rig.StandingAsync(),
                await rig.SituationAsync(),
                new Visit("./"),
                new NetworkVisit(await rig.StatusAsync(), rig.Clock.GetUtcNow())
            )
        );

    public static async Task<string> HeldPageAsync(this Rig rig) =>
        Reports.OfHeld(
            await rig.StandingAsync(),
            (await rig.Outlooks.HeldAsync(rig.Network, default))!,
            rig.Clock.GetUtcNow()
        );

    public static string PlanPageOf(CycleReport cycle) =>
        Rendering.ToHtml(Rendering.Of<PlanPage>(cycle, cycle.View, Situation.Of(cycle)));
}
