using Optimizer.Files;
using Optimizer.Tankers;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Inputs;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;

namespace Scheduler.Replanning.Tankers;

/// <summary>The tanker network as a kind of the cycle.</summary>
internal sealed class TankerKind : PlanningKind<TankerScenario, TankerPlan>
{
    /// <summary>The most ids in a closure's <c>sailed</c>. docs/messages.md lists it.</summary>
    private const int MostSailed = 1_000;

    public override string Example => "coastal.json";

    public override IReadOnlyList<DisruptionFormat> Disruptions { get; } =
    [
        new(DisruptionTypes.RouteClosed, message => ReadRouteChange(message, closed: true)),
        new(DisruptionTypes.RouteReopened, message => ReadRouteChange(message, closed: false)),
        new(DisruptionTypes.PipelineLimited, ReadPipelineLimit),
    ];

    public override DateTimeOffset? DeadlineOf(SchedulerEvent decision) => (decision as DispatchEvent)?.LeaveBy;

    protected override TankerState Begin(TankerScenario network, int period) =>
        new(network, NetworkChange.Begin(network, period));

    protected override TankerState Load(TankerScenario network, string saved) =>
        new(network, new TankerLedger(TankerDocument.Format.Read(saved)));

    protected override IEnumerable<string> FaultsOf(Input input, TankerScenario network) =>
        input switch
        {
            DemandForecast or StockReading => TankInputs.FaultsOf(
                input,
                network.Tanks().Select(harbour => harbour.Id),
                "harbour with a tank",
                network.TankerTypes.Min(type => type.Capacity),
                "the smallest tanker"
            ),
            RouteChange change => UnknownIds.Among(
                "route",
                [change.Route],
                "route",
                network.Routes.Select(route => route.Id)
            ),
            PipelineLimit limit => UnknownIds.Among(
                "pipeline",
                [limit.Pipeline],
                "pipeline",
                network.Pipelines.Select(pipe => pipe.Id)
            ),
            ArrivalDelay or Cancellation => [],
            _ =>
            [
                $"network: '{network.Name}' is a {network.Kind} network. "
                    + "It takes forecasts, stock readings, disruptions and pins.",
            ],
        };

    protected override int RentalsOf(TankerPlan plan) =>
        plan.Rentals.Where(rental => rental.Period == 1).Sum(rental => rental.Rented);

    private static RouteChange ReadRouteChange(IIncomingMessage message, bool closed)
    {
        (int from, int to, MidPeriod? starts) = message.ReadPeriods();
        string route = message.Fields.Required("route").Id() ?? "";
        string[] sailed = [.. message.Fields.Optional("sailed").Items(MostSailed).Select(item => item.Id() ?? "")];
        return new RouteChange(message.Id, message.IssuedAt, route, from, to, closed, sailed) { Starts = starts };
    }

    private static PipelineLimit ReadPipelineLimit(IIncomingMessage message)
    {
        (int from, int to, MidPeriod? starts) = message.ReadPeriods();
        string pipeline = message.Fields.Required("pipeline").Id() ?? "";
        double capacity = message.Fields.Required("capacity").Number(NumberRange.Quantity) ?? 0;
        return new PipelineLimit(message.Id, message.IssuedAt, pipeline, from, to, capacity) { Starts = starts };
    }
}
