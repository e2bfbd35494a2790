using Optimizer.Pins;
using Optimizer.Voyages;
using Optimizer.Voyages.Files;

namespace Optimizer.Insight;

/// <summary>A voyage schedule as people look at it.</summary>
internal sealed class VoyageLens : Lens
{
    public override PinFormat Pins { get; } = new VoyagePinFormat();

    public override IEnumerable<(Subject Subject, Amount Amount)> DecisionsOf(Plan plan) =>
        ((VoyagePlan)plan).Routes.SelectMany(
            route => route.Calls,
            (route, call) =>
                (new Subject(null, "call", call.Cargo, route.Ship), new Amount(1, call.Quantity, call.Start))
        );

    public override bool IsChurn(string type) => true;

    // A call that has been published leaves its cargo served, or marked as served by that ship.
    public override Plan StillOpen(Plan earlier, Scenario horizon)
    {
        Dictionary<string, Cargo> open = ((VoyageScenario)horizon).Cargoes.ToDictionary(cargo => cargo.Id);
        return new VoyagePlan
        {
            Routes =
            [
                .. ((VoyagePlan)earlier).Routes.Select(route =>
                    route with
                    {
                        Calls =
                        [
                            .. route.Calls.Where(call =>
                                open.GetValueOrDefault(call.Cargo)?.ServedBy.Contains(route.Ship) == false
                            ),
                        ],
                    }
                ),
            ],
        };
    }
}
