using Optimizer.Pins;

namespace Optimizer.Tankers.Checking;

/// <summary>
/// Checks a plan against the scenario's pins. All that are missed at one place in one period make one violation.
/// </summary>
internal static class PinAudit
{
    public static void Check(TankerScenario scenario, TankerPlan plan, Findings findings)
    {
        if (scenario.Pins.Count == 0)
        {
            return;
        }

        ILookup<(string, int), Dispatch> sailed = plan.Dispatches.ToLookup(leg => (leg.Route, leg.Period));
        ILookup<(string, int), Rental> hired = plan.Rentals.ToLookup(rental => (rental.Harbour, rental.Period));
        ILookup<(string, int), PipelineFlow> pumped = plan.PipelineFlows.ToLookup(flow => (flow.Pipeline, flow.Period));
        IEnumerable<Miss> Misses(Pin pin, int period) =>
            pin switch
            {
                DispatchPin sailing => OfSailing(sailing, period, scenario, sailed[(sailing.Route, period)]),
                ShipPin ship => [OfShip(ship, period, sailed[(ship.Route, period)])],
                RentalPin rental => OfRental(rental, period, hired[(rental.Harbour, period)]),
                PipelinePin flow => [OfPumping(flow, period, pumped[(flow.Pipeline, period)])],
                _ => [],
            };

        IEnumerable<Miss> misses =
            from pin in scenario.Pins
            from period in Enumerable.Range(1, scenario.Periods)
            where period >= pin.Period && period <= pin.Last
            from miss in Misses(pin, period)
            where miss.Amount > 0
            select miss;
        foreach (IEnumerable<Miss> together in misses.Distinct().GroupBy(miss => (miss.Place, miss.Period)))
        {
            (Miss first, double amount) = (together.First(), together.Sum(miss => miss.Amount));
            if (amount > TankerRules.Tolerance)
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

    private static IEnumerable<Miss> OfSailing(
        DispatchPin pin,
        int period,
        TankerScenario scenario,
        IEnumerable<Dispatch> legs
    ) =>
        from type in scenario.TankerTypes
        where (pin.TankerType ?? type.Id) == type.Id
        let tankers = legs.Sum(leg => leg.TankerType == type.Id && Counts(pin, leg) ? (double)leg.Tankers : 0)
        select new Miss(pin.Route, period, $"{type.Id} sail", pin.Tankers, tankers)
        {
            Among = (pin.Source, pin.Tank, pin.Chartered),
        };

    // A dispatch that names no source or tank has the only one, which is then the pin's too.
    private static bool Counts(DispatchPin pin, Dispatch leg) =>
        (pin.Source is null || (leg.Source ?? pin.Source) == pin.Source)
        && (pin.Tank is null || (leg.Tank ?? pin.Tank) == pin.Tank)
        && (pin.Chartered ?? leg.Chartered) == leg.Chartered;

    private static Miss OfShip(ShipPin pin, int period, IEnumerable<Dispatch> legs) =>
        new(
            pin.Ship,
            period,
            $"of this name sail on {pin.Route}",
            1,
            legs.Any(leg => leg.Ships?.Contains(pin.Ship) == true) ? 1 : 0
        );

    private static IEnumerable<Miss> OfRental(RentalPin pin, int period, IEnumerable<Rental> rentals)
    {
        Rental[] ofType = [.. rentals.Where(rental => rental.TankerType == pin.TankerType)];
        double rented = ofType.Sum(rental => (double)rental.Rented),
            returned = ofType.Sum(rental => (double)rental.Returned);
        yield return new Miss(pin.Harbour, period, $"{pin.TankerType} are rented", pin.Rented, rented);
        yield return new Miss(pin.Harbour, period, $"{pin.TankerType} are returned", pin.Returned, returned);
    }

    private static Miss OfPumping(PipelinePin pin, int period, IEnumerable<PipelineFlow> flows) =>
        new(
            pin.Pipeline,
            period,
            pin.Grade is null ? "is pumped" : $"of {pin.Grade} is pumped",
            pin.Quantity,
            flows.Sum(flow => (pin.Grade ?? flow.Grade) == flow.Grade ? flow.Quantity : 0)
        );

    private sealed record Miss(string Place, int Period, string What, double? Pinned, double Planned)
    {
        /// <summary>Tells apart the pins that count different tankers of one type.</summary>
        public (string? Source, string? Tank, bool? Chartered) Among { get; init; }

        public double Amount => Math.Abs(Planned - (Pinned ?? Planned));
    }
}
