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
        bool apart = network.HasObjective,
            violated = pricing.Violations.Count > 0;
        List<string> warnings = network.Terminal.Any ? [.. HorizonWarnings.For(network)] : [];
        double? onObjective = violated ? null : Bounds.Believed(objectiveBound, pricing.Objective, warnings);
        double? onCost =
            !apart ? onObjective
            : violated ? null
            : Bounds.Believed(costBound, pricing.Cost, warnings);
        return new TankerPlan
        {
            Dispatches = Dispatches(network, decisions),
            Rentals = Rentals(network, decisions),
            PipelineFlows = PipelineFlows(network, decisions),
            Cost = pricing.Cost,
            CostBreakdown = pricing.Breakdown,
            LowerBound = onCost,
            Objective = apart ? pricing.Objective : null,
            ObjectiveBound = apart ? onObjective : null,
            Status = Bounds.StatusOf(violated, pricing.Cost, onCost),
            Violations = violated ? new ViolationCauses(network, decisions, pricing).Explained() : [],
            Warnings = warnings,
            Work = job.Budget.Work,
            Seconds = job.Budget.Seconds,
            Method = job.Options.Method,
        };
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
                    Lane sailed = network.Lanes[lane];
                    dispatches.Add(
                        new Dispatch(
                            period + 1,
                            sailed.Route,
                            network.Types[sailed.Type].Id,
                            decisions.Tankers[at],
                            decisions.Quantity[at]
                        )
                    );
                }
            }
        }

        return dispatches;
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
                    rentals.Add(
                        new Rental(
                            period + 1,
                            network.Harbours[row / types].Id,
                            network.Types[row % types].Id,
                            decisions.Rented[at],
                            decisions.Returned[at]
                        )
                    );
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
                    flows.Add(new PipelineFlow(period + 1, network.Pipes[pipe].Pipeline.Id, quantity));
                }
            }
        }

        return flows;
    }
}
