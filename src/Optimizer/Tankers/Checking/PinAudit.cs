using Optimizer.Pins;

namespace Optimizer.Tankers.Checking;

/// <summary>
/// Holds a plan to the scenario's pins. All that are missed at one place in one period make one violation.
/// </summary>
internal static class PinAudit
{
    public static void Check(TankerScenario scenario, TankerPlan plan, Findings findings)
    {
        if (scenario.Pins.Count == 0)
        {
            return;
        }

        ILookup<(string, int), Dispatch> sailed = plan.Dispatches.ToLookup(dispatch =>
            (dispatch.Route, dispatch.Period)
        );
        ILookup<(string, int), Rental> hired = plan.Rentals.ToLookup(rental => (rental.Harbour, rental.Period));
        ILookup<(string, int), PipelineFlow> pumped = plan.PipelineFlows.ToLookup(flow => (flow.Pipeline, flow.Period));
        IEnumerable<Miss> Misses(Pin pin, int period) =>
            pin switch
            {
                DispatchPin sailing => scenario
                    .TankerTypes.Where(type => (sailing.TankerType ?? type.Id) == type.Id)
                    .Select(type => new Miss(
                        sailing.Route,
                        period,
                        $"{type.Id} sail",
                        sailing.Tankers,
                        sailed[(sailing.Route, period)].Sum(leg => leg.TankerType == type.Id ? (double)leg.Tankers : 0)
                    )),
                RentalPin rental
                    when hired[(rental.Harbour, period)].Where(hire => hire.TankerType == rental.TankerType)
                        is var hires =>
                [
                    new Miss(
                        rental.Harbour,
                        period,
                        $"{rental.TankerType} are rented",
                        rental.Rented,
                        hires.Sum(hire => (double)hire.Rented)
                    ),
                    new Miss(
                        rental.Harbour,
                        period,
                        $"{rental.TankerType} are returned",
                        rental.Returned,
                        hires.Sum(hire => (double)hire.Returned)
                    ),
                ],
                PipelinePin flow =>
                [
                    new Miss(
                        flow.Pipeline,
                        period,
                        "is pumped",
                        flow.Quantity,
                        pumped[(flow.Pipeline, period)].Sum(batch => batch.Quantity)
                    ),
                ],
                _ => [],
            };

        foreach (
            IGrouping<(string Place, int Period), Miss> place in scenario
                .Pins.SelectMany(pin =>
                    Enumerable
                        .Range(1, scenario.Periods)
                        .Where(period => period >= pin.Period && period <= pin.Last)
                        .SelectMany(period => Misses(pin, period))
                )
                .Where(miss => miss.Amount > 0)
                .Distinct()
                .GroupBy(miss => (miss.Place, miss.Period))
        )
        {
            if (
                place.Sum(miss => miss.Amount) is > TankerRules.Tolerance and double amount
                && place.First() is var first
            )
            {
                findings.AddViolation(
                    TankerRules.Pin,
                    first.Place,
                    first.Period,
                    amount,
                    $"{first.Planned:0.####} {first.What}, and a pin asks for {first.Pinned:0.####}.",
                    mayGiveWay: true
                );
            }
        }
    }

    private sealed record Miss(string Place, int Period, string What, double? Pinned, double Planned)
    {
        public double Amount => Math.Abs(Planned - (Pinned ?? Planned));
    }
}
