using Optimizer;
using Optimizer.Pins;
using Scheduler.Contracts;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Networks;

namespace Scheduler.Replanning.Operations;

/// <summary>
/// The state of the business: the orders that stand, and what follows from them and from the rest of a plan, with all
/// the news that has come. Periods are absolute.
/// </summary>
internal sealed record Outlook
{
    /// <summary>The network's file, with what has been booked against it: lifted oil, or the cargoes of messages.</summary>
    public required Scenario Booked { get; init; }

    /// <summary>Every order that the ledger has, including those that were finished lately.</summary>
    public required IReadOnlyList<StandingOrder> Orders { get; init; }

    /// <summary>The plan whose later decisions are the draft; null if there is none.</summary>
    public required PlanView? Plan { get; init; }

    /// <summary>The horizon that is still open, with the draft as its plan.</summary>
    public required PlanView Ahead { get; init; }

    public required IReadOnlyList<TankOutlook> Tanks { get; init; }

    /// <summary>The limits that the published orders and the draft break, as things now stand.</summary>
    public required IReadOnlyList<Violation> Broken { get; init; }

    /// <summary>The pins of messages that are in force, or will be for the next plan.</summary>
    public required IReadOnlyList<PinMessage> Pins { get; init; }

    /// <summary>How each site's forecast has fared, as far as the network's policy learns that.</summary>
    public IReadOnlyList<SiteForecast> Forecasts { get; init; } = [];

    /// <summary>The first period for which nothing is published.</summary>
    public int NextPeriod => Ahead.FirstPeriod;

    /// <param name="network">The network.</param>
    /// <param name="state">A copy of its state, which this may change.</param>
    /// <param name="next">That state's next period.</param>
    /// <param name="plan">Its last plan.</param>
    /// <param name="now">What time it is.</param>
    public static Outlook Of(
        ScheduledNetwork network,
        INetworkState state,
        int next,
        PlanView? plan,
        DateTimeOffset now
    )
    {
        StandingOrder[] orders = [.. state.StandingOrders()];
        Horizon horizon = state.BuildHorizon(plan?.Plan, next - (plan?.FirstPeriod ?? next), now);
        Plan draft = network.Problem.StillOpen(horizon.WarmStart ?? network.Kind.NoDecisions, horizon.Scenario);
        var ahead = new PlanView(horizon.Scenario, draft, next, network.Calendar);
        int? periods = plan is null ? null : network.Problem.Inventory?.PeriodsOf(plan.Scenario);
        int plannedUntil = periods is int length ? Math.Max(next - 1, plan!.Absolute(length)) : next - 1;

        // The draft is not blamed for a pin that came after it, nor for periods beyond its plan's horizon.
        IEnumerable<Violation> broken = plan is null
            ? []
            : ahead
                .Report.Broken.Select(found => ahead.WithCause(found, plan))
                .Where(found => found.Rule != PinFormat.Rule && (periods is null || found.Period <= plannedUntil));
        return new Outlook
        {
            Booked = state.Booked(),
            Orders = orders,
            Plan = plan,
            Ahead = ahead,
            Tanks = state.TanksWithPast(ahead.Tanks, plannedUntil),
            Broken =
            [
                .. horizon.Breaches.Select(found => new Violation(
                    found.Rule,
                    found.Place,
                    found.Period,
                    found.Amount,
                    found.Cause
                )),
                .. broken.OrderBy(found => found.Period),
            ],
            Pins = state.Pins.AsMessages(network.Name, network.Problem.Pins.HasPeriods),
        };
    }
}
