using Optimizer.Files;
using Optimizer.Insight;
using Optimizer.Tankers.Files;

namespace Optimizer.Tankers.Insight;

/// <summary>What a what-if can change in a tanker network.</summary>
internal static class TankerEdits
{
    public static SwitchEdit CloseCanal { get; } = new("close-canal", "Closes every route through a canal.");

    public static IdEdit CloseRoute { get; } = new("close", "route", "Closes a route.");

    public static IdEdit CloseHarbour { get; } =
        new("close-harbour", "harbour", "Closes a harbour to departures and to discharging.");

    public static IdEdit StopPipeline { get; } = new("pipeline-out", "id", "Stops a pipeline.");

    public static IdEdit AddTanker { get; } =
        new("add-tanker", "type", "Adds an owned tanker at the first supply harbour.");

    public static IReadOnlyList<EditType> All { get; } =
    [CloseCanal, CloseRoute, CloseHarbour, StopPipeline, AddTanker, .. MarketEdits.All];

    /// <exception cref="RefusalException">An edit does not fit the network.</exception>
    public static TankerScenario Apply(TankerScenario network, Edits edits)
    {
        RequireFit(network, edits);
        (IReadOnlyList<string> closed, IReadOnlyList<string> stopped) = (
            edits.IdsOf(CloseRoute),
            edits.IdsOf(StopPipeline)
        );
        int[] periods = [.. Enumerable.Range(1, network.Periods).Where(edits.Covers)];
        bool Closes(Route route) =>
            (route.Canal && edits.Has(CloseCanal))
            || closed.Contains(route.Id)
            || edits.IdsOf(CloseHarbour).Contains(route.From);
        Harbour WithBerthsClosed(Harbour harbour) =>
            edits.IdsOf(CloseHarbour).Contains(harbour.Id) && !harbour.Loads()
                ? harbour.WithBerths(
                    edits.Change(harbour.BerthLimit() ?? Series.Constant(InputLimits.WholeNumber), network.Periods, _ =>
                        0
                    )
                )
                : harbour;
        Route WithClosure(Route route) =>
            Closes(route) ? route with { Closed = [.. route.Closed.Union(periods)] } : route;
        Pipeline WithOutage(Pipeline pipe) =>
            stopped.Contains(pipe.Id)
                ? pipe with
                {
                    Capacity = edits.Change(pipe.Capacity, network.Periods, _ => 0),
                }
                : pipe;

        Harbour home = network.Harbours.FirstOrDefault(harbour => harbour.Role == HarbourRole.Supply)
            ?? network.Harbours[0];
        TankerScenario larger = edits
            .IdsOf(AddTanker)
            .Aggregate(network, (fleet, type) => TankerInventory.WithTanker(fleet, type, home.Id));
        return MarketEdits.Apply(larger with { Harbours = [.. larger.Harbours.Select(WithBerthsClosed)] }, edits) with
        {
            Routes = [.. network.Routes.Select(WithClosure)],
            Pipelines = [.. network.Pipelines.Select(WithOutage)],
        };
    }

    private static void RequireFit(TankerScenario network, Edits edits)
    {
        void RequireKnown(IdEdit type, string what, IEnumerable<string> known) =>
            RefusalException.ThrowIfUnknown(type.Name, edits.IdsOf(type), what, known);
        RequireKnown(CloseRoute, "route", network.Routes.Select(route => route.Id));
        RequireKnown(CloseHarbour, "harbour", network.Harbours.Select(harbour => harbour.Id));
        RequireKnown(StopPipeline, "pipeline", network.Pipelines.Select(pipe => pipe.Id));
        RequireKnown(AddTanker, "tanker type", network.TankerTypes.Select(type => type.Id));
        if (edits.FirstNotAmong(All) is EditType foreign)
        {
            throw new RefusalException(terms =>
                $"{terms.Input(foreign.Name)}: A tanker network has none. Use {terms.Input(AddTanker.Name)}."
            );
        }

        if (edits.Has(CloseCanal) && !network.Routes.Any(route => route.Canal))
        {
            throw new RefusalException(terms =>
                $"{terms.Input(CloseCanal.Name)}: No route of this network is marked \"canal\". "
                + $"Name routes with {terms.Input(CloseRoute.Name)}."
            );
        }
    }
}
