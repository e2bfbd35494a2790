using Optimizer.Tankers;
using Optimizer.Tankers.Files;

namespace Scheduler.Web.Tankers;

/// <summary>Tankers under way, with all that a plan or a scenario may leave unsaid.</summary>
/// <param name="Route">Their route.</param>
/// <param name="Type">Their type.</param>
/// <param name="Tankers">How many.</param>
/// <param name="Quantity">What they carry together.</param>
/// <param name="Departs">Null for those that left before period 1.</param>
/// <param name="Reaches">The period in which they reach the harbour, before any wait.</param>
internal sealed record Passage(Route Route, string Type, int Tankers, double Quantity, int? Departs, int Reaches)
{
    public int Wait { get; init; }

    public bool Chartered { get; init; }

    /// <summary>Null on an empty leg, and where the harbour is its own source.</summary>
    public string? Source { get; init; }

    public string? Grade { get; init; }

    public string? Tank { get; init; }

    public IReadOnlyList<string>? Ships { get; init; }

    public bool IsLaden => Quantity > 0;

    /// <summary>The period in which they discharge.</summary>
    public int Arrives => Reaches + Wait;

    /// <summary>Those at sea as period 1 opens, and then those of the plan.</summary>
    public static Passage[] Of(TankerScenario network, TankerPlan plan)
    {
        Dictionary<string, Route> routes = network.Routes.ToDictionary(route => route.Id);
        ILookup<string, int> waits = plan.Anchorings.ToLookup(
            anchoring => anchoring.AtSea,
            anchoring => anchoring.Wait
        );
        Dictionary<string, (string Id, string? Grade)[]> sources = network
            .Harbours.Where(harbour => harbour.Loads())
            .ToDictionary(harbour => harbour.Id, network.SourcesAt);
        Passage OfDispatch(Dispatch leg)
        {
            Route route = routes[leg.Route];
            (string? source, string? grade) = sources
                .GetValueOrDefault(route.From, [])
                .FirstOrDefault(known => known.Id == (leg.Source ?? known.Id));
            return new(route, leg.TankerType, leg.Tankers, leg.Quantity, leg.Period, leg.Period + route.LeadTime)
            {
                Wait = leg.Wait,
                Chartered = leg.Chartered,
                Source = source == route.From ? null : source,
                Grade = grade,
                Tank = leg.Tank,
                Ships = leg.Ships,
            };
        }

        return
        [
            .. network.AtSea.Select(leg => new Passage(
                routes[leg.Route],
                leg.TankerType,
                leg.Tankers,
                leg.Quantity,
                null,
                leg.Arrives
            )
            {
                Wait = waits[leg.Id ?? ""].FirstOrDefault(),
                Chartered = leg.Chartered,
                Grade = leg.Grade,
                Tank = leg.Tank,
                Ships = leg.Ships,
            }),
            .. plan.Dispatches.Select(OfDispatch),
        ];
    }
}
