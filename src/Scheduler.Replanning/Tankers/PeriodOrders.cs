using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;

namespace Scheduler.Replanning.Tankers;

/// <summary>Turns one period of a tanker plan into events, for a ledger whose next period it is.</summary>
internal sealed class PeriodOrders(TankerScenario network, TankerLedger ledger, DateTimeOffset ordersFrom)
{
    private readonly PeriodCalendar _calendar = new(network.Calendar!);
    private readonly Restrictions _restrictions = new(network, ledger);
    private readonly Dictionary<string, Route> _routes = network.Routes.ToDictionary(route => route.Id);
    private readonly Dictionary<string, Harbour> _harbours = network.Harbours.ToDictionary(harbour => harbour.Id);

    /// <summary>Anchorings, rentals, spot trades, pumping and then sailings, each in order of id.</summary>
    /// <param name="plan">A plan that names its ships.</param>
    /// <param name="period">The period, as the plan counts. All its anchorings are published with its first.</param>
    public SchedulerEvent[] Of(TankerPlan plan, int period) =>
        [
            .. period == 1 ? Anchorings(plan) : [],
            .. plan
                .Rentals.Where(rental => rental.Period == period && rental.Rented + rental.Returned > 0)
                .OrderBy(rental => rental.Harbour, StringComparer.Ordinal)
                .ThenBy(rental => rental.TankerType, StringComparer.Ordinal)
                .Select(EventOf),
            .. plan
                .Spot.Where(trade => trade.Period == period && trade.Quantity > 0)
                .OrderBy(trade => trade.Tank, StringComparer.Ordinal)
                .Select(EventOf),
            .. plan
                .PipelineFlows.Where(flow => flow.Period == period && flow.Quantity > 0)
                .OrderBy(flow => flow.Pipeline, StringComparer.Ordinal)
                .Select(EventOf),
            .. plan
                .Dispatches.Where(leg => leg.Period == period && leg.Tankers > 0)
                .OrderBy(leg => leg.Route, StringComparer.Ordinal)
                .ThenBy(leg => leg.TankerType, StringComparer.Ordinal)
                .Select(EventOf),
        ];

    private IEnumerable<AnchoringEvent> Anchorings(TankerPlan plan)
    {
        Dictionary<string, int> waits = plan.Anchorings.ToDictionary(
            anchoring => anchoring.AtSea,
            anchoring => anchoring.Wait
        );
        foreach (
            (Sailing sailing, AtSea entry) in SailingsAtSea
                .Of(network, ledger)
                .Where(leg => leg.Sailing.Cargoes is not null)
        )
        {
            int arrives = ledger.Next + entry.Arrives - 1 + (entry.Id is null ? 0 : waits.GetValueOrDefault(entry.Id));
            if (arrives != sailing.Arrives || arrives != (sailing.Announced ?? arrives))
            {
                yield return new AnchoringEvent
                {
                    Decision = sailing.Id ?? sailing.Cargoes![0],
                    Arrives = arrives,
                    ArrivesAt = _calendar.StartIfDated(arrives),
                    Wait = (sailing.Wait ?? 0) + arrives - sailing.Arrives,
                    Ships = sailing.Ships,
                    Cargoes = sailing.Cargoes,
                };
            }
        }
    }

    private RentalEvent EventOf(Rental rental)
    {
        int minimum = network.TankerTypes.First(type => type.Id == rental.TankerType).MinHire;
        int? earliest = rental.Rented > 0 && minimum > 1 ? ledger.Next + minimum : null;
        return new RentalEvent
        {
            Harbour = rental.Harbour,
            TankerType = rental.TankerType,
            Rented = rental.Rented,
            Returned = rental.Returned,
            Ships = rental.Ships,
            EarliestReturn = earliest,
            EarliestReturnAt = earliest is int period ? _calendar.StartIfDated(period) : null,
        };
    }

    private SpotTradeEvent EventOf(SpotTrade trade) =>
        new()
        {
            Tank = trade.Tank,
            Quantity = trade.Quantity,
            Sale = network.AllTanks().First(tank => tank.Id == trade.Tank).Production is not null,
        };

    private PipelineFlowEvent EventOf(PipelineFlow flow)
    {
        int arrives = ledger.Next + network.Pipelines.First(pipe => pipe.Id == flow.Pipeline).LeadTime;
        return new PipelineFlowEvent
        {
            Pipeline = flow.Pipeline,
            Quantity = flow.Quantity,
            Arrives = arrives,
            ArrivesAt = _calendar.StartIfDated(arrives),
            Grade = flow.Grade,
        };
    }

    private DispatchEvent EventOf(Dispatch leg)
    {
        Route route = _routes[leg.Route];
        int arrives = ledger.Next + route.LeadTime + leg.Wait;
        bool laden = _harbours[route.From].IsLadenTo(_harbours[route.To]);
        (DateTimeOffset? from, DateTimeOffset? by) = _restrictions.WindowOf(route, ledger.Next, ordersFrom);
        return new DispatchEvent
        {
            Route = route.Id,
            From = route.From,
            To = route.To,
            TankerType = leg.TankerType,
            Tankers = leg.Tankers,
            Quantity = leg.Quantity,
            Arrives = arrives,
            LeaveFrom = from,
            LeaveBy = by,
            ArrivesAt = _calendar.StartIfDated(arrives),
            Ships = leg.Ships,
            Cargoes = leg.Quantity > 0 ? ledger.NewCargoes(leg.Tankers) : null,
            Source = leg.Source,
            Grade = laden
                ? network.SourcesAt(_harbours[route.From]).First(source => source.Id == (leg.Source ?? source.Id)).Grade
                : null,
            Tank = leg.Tank,
            Wait = leg.Wait,
            Chartered = leg.Chartered,
        };
    }
}
