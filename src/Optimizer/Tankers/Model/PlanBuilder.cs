using Optimizer.Solvers;
using Optimizer.Tankers.Insight;
using Optimizer.Tankers.Ships;

namespace Optimizer.Tankers;

/// <summary>Turns a method's decisions into the plan that it reports.</summary>
internal static class PlanBuilder
{
    /// <param name="job">The solve.</param>
    /// <param name="decisions">Its best decisions.</param>
    /// <param name="objectiveBound">A proven bound on what was minimised.</param>
    /// <param name="costBound">Where that was more than the cost, a proven bound on the cost alone.</param>
    public static TankerPlan Build(TankerJob job, Decisions decisions, double? objectiveBound, double? costBound = null)
    {
        Network network = job.Network;
        var pricing = new Pricing(network, decisions);
        bool violated = !pricing.KeepsEveryRule;
        List<string> warnings = network.Terminal.Any ? [.. HorizonWarnings.For(network)] : [];
        double? Reportable(string what, double? bound, double value)
        {
            // A bound holds for plans that keep every rule, and says nothing of one that does not.
            if (violated)
            {
                return null;
            }

            if (job.Options.SelfChecking && bound is double unclamped)
            {
                SelfCheck.Bounds(what, unclamped, value);
            }

            return Bounds.Reportable(bound, value, warnings);
        }

        double? onObjective = Reportable("the objective", objectiveBound, pricing.Objective);
        double? onCost = network.HasObjective ? Reportable("the cost", costBound, pricing.Cost) : onObjective;
        var plan = new TankerPlan
        {
            Dispatches = Dispatches(network, decisions),
            Rentals = Rentals(network, decisions),
            PipelineFlows = PipelineFlows(network, decisions),
            Spot = SpotTrades(network, decisions),
            Anchorings =
            [
                .. network
                    .WaitingCargoes.Zip(decisions.Waits, (waiting, wait) => new Anchoring(waiting.Leg.Id!, wait))
                    .Where(anchoring => anchoring.Wait > 0),
            ],
            Cost = pricing.Cost,
            CostBreakdown = pricing.Breakdown,
            LowerBound = onCost,
            Objective = network.HasObjective ? pricing.Objective : null,
            ObjectiveBound = network.HasObjective ? onObjective : null,
            Status = Bounds.StatusOf(violated, pricing.Cost, onCost),
            Violations = violated ? new ViolationCauses(network, decisions, pricing).Explained() : [],
            Warnings = warnings,
            Work = job.Budget.Work,
            Seconds = job.Budget.Seconds,
            Method = job.Options.Method,
        };
        return FleetRoster.NamesIn(network.Scenario).Any()
            ? ShipNaming.Name(network.Scenario, plan, job.Options)
            : plan;
    }

    private static List<Dispatch> Dispatches(Network network, Decisions decisions)
    {
        var dispatches = new List<Dispatch>();
        for (int period = 0; period < network.Periods; period++)
        {
            for (int lane = 0, at = period; lane < network.Lanes.Length; lane++, at += network.Periods)
            {
                if (decisions.Tankers[at] > 0)
                {
                    dispatches.Add(
                        DispatchOn(network, network.Lanes[lane], period, decisions.Tankers[at], decisions.Quantity[at])
                    );
                }
            }
        }

        return dispatches;
    }

    // A harbour that is its own source or tank goes unnamed.
    private static Dispatch DispatchOn(Network network, Lane lane, int period, int tankers, double quantity)
    {
        string? Named(int store, int harbour) =>
            lane.Laden && network.Stores[store].Id != network.Harbours[harbour].Id ? network.Stores[store].Id : null;
        return new Dispatch(period + 1, lane.Route, network.Types[lane.Type].Id, tankers, quantity)
        {
            Source = Named(lane.Source, lane.From),
            Tank = Named(lane.Tank, lane.To),
            Wait = lane.Wait,
            Chartered = lane.Chartered,
        };
    }

    private static List<SpotTrade> SpotTrades(Network network, Decisions decisions)
    {
        OilStore[] trading = Array.FindAll(network.Stores, store => store.SpotSign != 0);
        return
        [
            .. from period in Enumerable.Range(0, network.Periods)
            from store in trading
            let quantity = decisions.Spot[(store.Index * network.Periods) + period]
            where quantity > 0
            select new SpotTrade(period + 1, store.Id, quantity),
        ];
    }

    private static List<Rental> Rentals(Network network, Decisions decisions)
    {
        var rentals = new List<Rental>();
        int types = network.Types.Length;
        for (int period = 0; period < network.Periods; period++)
        {
            for (int row = 0, at = period; at < decisions.Rented.Length; row++, at += network.Periods)
            {
                if (decisions.Rented[at] > 0 || decisions.Returned[at] > 0)
                {
                    (string harbour, string type) = (network.Harbours[row / types].Id, network.Types[row % types].Id);
                    rentals.Add(new Rental(period + 1, harbour, type, decisions.Rented[at], decisions.Returned[at]));
                }
            }
        }

        return rentals;
    }

    private static List<PipelineFlow> PipelineFlows(Network network, Decisions decisions)
    {
        var flows = new List<PipelineFlow>();
        for (int period = 0; period < network.Periods; period++)
        {
            for (int pipe = 0; pipe < network.Pipes.Length; pipe++)
            {
                if (decisions.Pumped[(pipe * network.Periods) + period] is > 0 and double quantity)
                {
                    flows.Add(
                        new PipelineFlow(period + 1, network.Pipes[pipe].Pipeline.Id, quantity)
                        {
                            Grade = network.Pipes[pipe].Grade,
                        }
                    );
                }
            }
        }

        return flows;
    }
}
