using NodaTime;
using Optimizer.Files;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Operations;
using Scheduler.Web.Kinds;
using Scheduler.Web.Pages;

namespace Scheduler.Web.Voyages;

/// <summary>How a voyage schedule's plans and events are shown.</summary>
internal sealed class VoyagePresentation : Presentation<VoyageScenario, VoyagePlan>
{
    public override string? Describe(SchedulerEvent item) =>
        item is VoyageEvent voyage
            ? $"send {voyage.Ship} from {voyage.From} by {voyage.SetsOutAt:yyyy-MM-dd HH:mm} to "
                + string.Join(", ", voyage.Calls.Select(Describe))
            : null;

    protected override Pictures PicturesOf(PlanView view, VoyageScenario network, VoyagePlan plan) =>
        new VoyagePictures(view, network, plan);

    protected override IReadOnlyList<Table> TablesOf(PlanView view, VoyageScenario network, VoyagePlan plan)
    {
        Dictionary<string, Cargo> cargoes = network.Cargoes.ToDictionary(cargo => cargo.Id);
        object?[] Row(string ship, PortCall call, int order)
        {
            Cargo cargo = cargoes[call.Cargo];
            string action = cargo.Action.ToString().ToLowerInvariant();
            return
            [
                ship,
                order + 1,
                call.Cargo,
                action,
                cargo.Port,
                cargo.Product,
                call.Quantity,
                call.Start,
                WallClock(view, call.Start),
            ];
        }

        IEnumerable<object?[]> rows = plan.Routes.SelectMany(route =>
            route.Calls.Select((call, order) => Row(route.Ship, call, order))
        );
        return
        [
            new Table(
                "calls",
                ["ship", "call", "cargo", "action", "port", "product", "quantity", "start", "startsAt"],
                [.. rows]
            ),
        ];
    }

    private static string Describe(VoyageCall call) =>
        $"{call.Port} ({call.Action} {call.Cargo}, {call.Quantity:#,0.##} t)";

    private static DateTime? WallClock(PlanView view, double hour)
    {
        if (view.Calendar is null)
        {
            return null;
        }

        Instant instant =
            Instant.FromDateTimeOffset(view.Calendar.StartOf(1)) + Duration.FromSeconds(Math.Round(3600 * hour));
        return instant.InZone(view.Calendar.Zone).ToDateTimeUnspecified();
    }
}
