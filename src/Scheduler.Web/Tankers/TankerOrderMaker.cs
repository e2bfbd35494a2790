using Optimizer.Tankers;
using Optimizer.Tankers.Files;
using Scheduler.Contracts;
using Scheduler.Web.Kinds;
using Scheduler.Web.Orders;
using Scheduler.Web.Words;

namespace Scheduler.Web.Tankers;

/// <summary>
/// Sailings, hires, pumping, trades and waits as orders. A plan's decisions are first turned into the events that would
/// publish them.
/// </summary>
internal sealed class TankerOrderMaker(TankerScenario network, TimeScale time) : IOrderMaker<TankerPlan>
{
    public IEnumerable<Order> Of(SchedulerEvent decision, int? finishes) =>
        decision switch
        {
            DispatchEvent sailing => [Of(sailing)],
            RentalEvent rental => Of(rental),
            PipelineFlowEvent flow => [Of(flow)],
            SpotTradeEvent trade => [Of(trade)],
            AnchoringEvent wait => [Of(wait)],
            _ => [],
        };

    public IEnumerable<Order> Planned(TankerPlan plan, int first, IReadOnlyList<Order> standing)
    {
        int passed = first - 1;
        HashSet<string> canCharter =
        [
            .. network.Routes.Where(route => route.Charter.Count > 0).Select(route => route.Id),
        ];
        Order Sailing(Passage leg) =>
            Of(EventOf(leg, passed)) with
            {
                Pin = Pins.Blank with
                {
                    Period = passed + leg.Departs,
                    Route = leg.Route.Id,
                    TankerType = leg.Type,
                    Tankers = leg.Tankers,
                    Source = leg.IsLaden ? leg.Source : null,
                    Tank = leg.IsLaden ? leg.Tank : null,
                    Chartered = canCharter.Contains(leg.Route.Id) ? leg.Chartered : null,
                },
            };
        return
        [
            .. EventsBesideSailings(plan, first).SelectMany(decision => Of(decision, finishes: null)),
            .. Passage
                .Of(network, plan)
                .Where(leg => leg is { Departs: not null, Tankers: > 0 })
                .OrderBy(leg => !leg.IsLaden)
                .Select(Sailing),
        ];
    }

    public IEnumerable<Order> UnderWay(TankerPlan plan, int first) =>
        [
            .. Passage.Of(network, plan with { Dispatches = [] }).Select(leg => Of(EventOf(leg, first - 1))),
            .. network.InPipeline.Select(batch =>
                Of(
                    new PipelineFlowEvent
                    {
                        Pipeline = batch.Pipeline,
                        Quantity = batch.Quantity,
                        Arrives = first - 1 + batch.Arrives,
                        Grade = batch.Grade,
                    }
                )
            ),
        ];

    private IEnumerable<SchedulerEvent> EventsBesideSailings(TankerPlan plan, int first)
    {
        int passed = first - 1;
        Dictionary<string, Tank> tanks = network.AllTanks().ToDictionary(tank => tank.Id);
        return
        [
            .. plan
                .Anchorings.Where(wait => wait.Wait > 0)
                .Join(
                    network.AtSea,
                    wait => wait.AtSea,
                    leg => leg.Id,
                    (wait, leg) =>
                        new AnchoringEvent
                        {
                            Period = first,
                            Decision = wait.AtSea,
                            Arrives = passed + leg.Arrives + wait.Wait,
                            Wait = wait.Wait,
                            Ships = leg.Ships,
                        }
                ),
            .. plan.Rentals.Select(hire => new RentalEvent
            {
                Period = passed + hire.Period,
                Harbour = hire.Harbour,
                TankerType = hire.TankerType,
                Rented = hire.Rented,
                Returned = hire.Returned,
                Ships = hire.Ships,
            }),
            .. plan
                .Spot.Where(trade => trade.Quantity > 0)
                .Select(trade => new SpotTradeEvent
                {
                    Period = passed + trade.Period,
                    Tank = trade.Tank,
                    Quantity = trade.Quantity,
                    Sale = tanks[trade.Tank].Production is not null,
                }),
            .. plan
                .PipelineFlows.Where(flow => flow.Quantity > 0)
                .Join(
                    network.Pipelines,
                    flow => flow.Pipeline,
                    pipe => pipe.Id,
                    (flow, pipe) =>
                        new PipelineFlowEvent
                        {
                            Period = passed + flow.Period,
                            Pipeline = pipe.Id,
                            Quantity = flow.Quantity,
                            Arrives = passed + flow.Period + pipe.LeadTime,
                            Grade = flow.Grade,
                        }
                ),
        ];
    }

    private static DispatchEvent EventOf(Passage leg, int passed) =>
        new()
        {
            Period = passed + leg.Departs ?? 0,
            Route = leg.Route.Id,
            From = leg.Route.From,
            To = leg.Route.To,
            TankerType = leg.Type,
            Tankers = leg.Tankers,
            Quantity = leg.Quantity,
            Arrives = passed + leg.Arrives,
            Ships = leg.Ships,
            Source = leg.IsLaden ? leg.Source : null,
            Grade = leg.IsLaden ? leg.Grade : null,
            Tank = leg.Tank,
            Wait = leg.Wait,
            Chartered = leg.Chartered,
        };

    private static Moment? StartOf(SchedulerEvent decision) => decision.Period > 0 ? new Moment(decision.Period) : null;

    private static string Load(double quantity, string? grade) => $"{Figures.Number(quantity)} {grade}".TrimEnd();

    private static Order Of(SpotTradeEvent trade) =>
        new(trade.Sale ? "sell spot" : "buy spot", trade.Period, new Moment(trade.Period))
        {
            Starts = StartOf(trade),
            Quantity = trade.Quantity,
            From = trade.Sale ? new Place(trade.Tank) : null,
            To = trade.Sale ? null : new Place(trade.Tank),
            AsPlan = new TankerPlan { Spot = [new SpotTrade(1, trade.Tank, trade.Quantity)] },
        };

    private static Order Of(AnchoringEvent wait) =>
        new(wait.Wait > 0 ? "wait at anchor" : "discharge on arrival", wait.Period, new Moment(wait.Arrives))
        {
            Starts = new Moment(Math.Max(wait.Period, wait.Arrives - wait.Wait)),
            Carriers = wait.Ships ?? [],
            Cargoes = wait.Cargoes ?? [],
            Means = wait.Ships is null ? wait.Decision : null,
            AsPlan = new TankerPlan { Anchorings = [new Anchoring(wait.Decision, wait.Wait)] },
        };

    private Order Of(DispatchEvent sailing)
    {
        bool laden = sailing.Quantity > 0;
        int reaches = sailing.Arrives - sailing.Wait;
        string?[] remarks =
        [
            sailing.LeaveFrom is DateTimeOffset from
                ? $"Not before {time.Show(new Moment(time.TimeOf(from), IsExact: true))}."
                : null,
            sailing.LeaveBy is null ? null : "Its route closes within the period.",
            sailing.Wait > 0 ? $"At anchor from {time.Day(reaches)}." : null,
        ];
        var passage = new Stage(
            laden ? Activity.Laden : Activity.Empty,
            sailing.Period,
            reaches,
            laden ? $"{sailing.To} · {Load(sailing.Quantity / sailing.Tankers, sailing.Grade)}" : sailing.To
        );
        return new(
            sailing.Chartered ? "charter"
                : laden ? "sail laden"
                : "sail empty",
            sailing.Period,
            new Moment(sailing.Arrives)
        )
        {
            Starts = StartOf(sailing),
            Deadline = sailing.LeaveBy is DateTimeOffset by ? new Moment(time.TimeOf(by), IsExact: true) : null,
            Carriers = sailing.Ships ?? [],
            Means = sailing is { Tankers: 1, Ships: not null }
                ? sailing.TankerType
                : $"{sailing.Tankers} × {sailing.TankerType}",
            Cargoes = sailing.Cargoes ?? [],
            Grade = sailing.Grade,
            Quantity = laden ? sailing.Quantity : null,
            From = new Place(sailing.From, sailing.Source),
            To = new Place(sailing.To, sailing.Tank),
            Via = sailing.Route,
            Stages =
                sailing.Wait > 0
                    ? [passage, new Stage(Activity.Waiting, reaches, sailing.Arrives, "at anchor")]
                    : [passage],
            Remark = string.Join(' ', remarks.OfType<string>()) is [_, ..] remark ? remark : null,
            AsPlan = new TankerPlan
            {
                Dispatches =
                [
                    new Dispatch(1, sailing.Route, sailing.TankerType, sailing.Tankers, sailing.Quantity)
                    {
                        Source = sailing.Source,
                        Tank = sailing.Tank,
                        Wait = sailing.Wait,
                        Chartered = sailing.Chartered,
                    },
                ],
            },
        };
    }

    private IEnumerable<Order> Of(RentalEvent rental)
    {
        Order Hire(string action, int rented, int returned, IEnumerable<string>? ships) =>
            new(action, rental.Period, new Moment(rental.Period))
            {
                Starts = StartOf(rental),
                Carriers = [.. ships ?? []],
                Means = $"{rented + returned} × {rental.TankerType}",
                From = returned > 0 ? new Place(rental.Harbour) : null,
                To = rented > 0 ? new Place(rental.Harbour) : null,
                Stages = [new Stage(Activity.Hire, rental.Period, rental.Period, action)],
                Remark =
                    rented > 0 && rental.EarliestReturn is int free
                        ? $"Not to be returned before {time.Day(free)}."
                        : null,
                Pin = Pins.Blank with
                {
                    Period = rental.Period,
                    Harbour = rental.Harbour,
                    TankerType = rental.TankerType,
                    Rented = rented > 0 ? rented : null,
                    Returned = returned > 0 ? returned : null,
                },
                AsPlan = new TankerPlan
                {
                    Rentals = [new Rental(1, rental.Harbour, rental.TankerType, rented, returned)],
                },
            };
        if (rental.Rented > 0)
        {
            yield return Hire("rent", rental.Rented, 0, rental.Ships?.Take(rental.Rented));
        }

        if (rental.Returned > 0)
        {
            yield return Hire("return", 0, rental.Returned, rental.Ships?.Skip(rental.Rented));
        }
    }

    private Order Of(PipelineFlowEvent flow)
    {
        Pipeline? pipe = network.Pipelines.FirstOrDefault(known => known.Id == flow.Pipeline);
        return new("pump", flow.Period, new Moment(flow.Arrives))
        {
            Starts = StartOf(flow),
            Means = flow.Pipeline,
            Grade = flow.Grade,
            Quantity = flow.Quantity,
            From = pipe is null ? null : new Place(pipe.From),
            To = pipe is null ? null : new Place(pipe.To),
            Stages = [new Stage(Activity.Laden, flow.Period, flow.Arrives, Load(flow.Quantity, flow.Grade))],
            Pin = Pins.Blank with
            {
                Period = flow.Period,
                Pipeline = flow.Pipeline,
                Quantity = flow.Quantity,
                Grade = flow.Grade,
            },
            AsPlan = new TankerPlan
            {
                PipelineFlows = [new PipelineFlow(1, flow.Pipeline, flow.Quantity) { Grade = flow.Grade }],
            },
        };
    }
}
