using System.Globalization;
using Optimizer;
using Optimizer.Pins;
using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Kinds;
using Scheduler.Replanning.Stocks;
using static System.FormattableString;

namespace Scheduler.Replanning.Shifts;

/// <summary>Writes the scenario whose period 1 is a ledger's next period, with a calendar that starts there.</summary>
/// <remarks>
/// A published shift is fixed. Its driver and trailer are free once it is home, the trailer with what is then left in it,
/// and its drops are on the road.
/// </remarks>
internal sealed class ShiftHorizon(ShiftScenario network, ShiftLedger ledger, DateTimeOffset ordersFrom)
{
    private const double Tolerance = ShiftRules.Tolerance;

    private readonly CalendarMinutes _minutes = ledger.Minutes;
    private readonly int _first = ledger.Next;
    private readonly int _opening = ledger.Minutes.StartOf(ledger.Next);
    private readonly int _length =
        ledger.Minutes.StartOf(ledger.Next + network.Periods) - ledger.Minutes.StartOf(ledger.Next);
    private readonly ShiftEvent[] _running = [.. ledger.Running];

    private int FirstStart => Math.Max(0, _minutes.Of(ordersFrom) - _opening);

    /// <summary>A network over some periods, with its windows and absences counted from the first of them.</summary>
    public static ShiftScenario TimesFrom(ShiftScenario network, ShiftLedger ledger, int first, int periods)
    {
        (int opening, int until) = (
            ledger.Minutes.StartOf(first),
            ledger.Minutes.StartOf(first + periods) + Availability.Overhang
        );
        TimeWindow[]? Ahead(IReadOnlyList<TimeWindow>? windows) =>
            windows
                ?.Where(window => window.To >= opening && window.From <= until)
                .Select(window => new TimeWindow(Math.Max(0, window.From - opening), window.To - opening))
                .ToArray();

        // News may name a driver or a trailer that has since left the file.
        bool Matters(Absence away) =>
            !(away.To <= opening)
            && away.From <= until
            && (
                away.Site is not null
                || network.Drivers.Any(driver => driver.Id == away.Driver)
                || network.Trailers.Any(trailer => trailer.Id == away.Trailer)
            );
        return network with
        {
            Calendar = network.Calendar! with
            {
                Start = ledger
                    .Minutes.Calendar.StartOf(first)
                    .ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture),
            },
            Periods = periods,
            PeriodMinutes = null,
            Customers =
            [
                .. network.Customers.Select(customer => customer with { Openings = Ahead(customer.Openings) }),
            ],
            Drivers =
            [
                .. network.Drivers.Select(driver =>
                    driver with
                    {
                        Duties = Ahead(driver.Duties),
                        AvailableAt = Math.Max(0, driver.AvailableAt - opening),
                    }
                ),
            ],
            Trailers =
            [
                .. network.Trailers.Select(trailer =>
                    trailer with
                    {
                        AvailableAt = Math.Max(0, trailer.AvailableAt - opening),
                    }
                ),
            ],
            Absences =
            [
                .. ledger
                    .AbsencesOf(network)
                    .Where(Matters)
                    .Select(away => away with { From = Math.Max(0, away.From - opening), To = away.To - opening }),
            ],
        };
    }

    public Horizon Build(ShiftPlan? lastPlan, int periodsPassed)
    {
        StockProjection stocks = ledger.Project(network);
        Dictionary<string, ExpectedDemand[]> demand = ledger.DemandAhead(network);
        var tanks = new HorizonTanks(network, ledger, stocks);
        List<string> warnings = [];
        ShiftScenario ahead = TimesFrom(network, ledger, _first, network.Periods);
        ShiftScenario scenario = ahead with
        {
            Customers =
            [
                .. ahead.Customers.Select(customer =>
                    customer.CallIn ? customer : tanks.WithState(customer, demand[customer.Id])
                ),
            ],
            Orders = [.. OpenOrders(warnings)],
            Drivers = [.. ahead.Drivers.Select(WithState)],
            Trailers = [.. ahead.Trailers.Select(WithState)],
            OnTheRoad = [.. network.Tanks.SelectMany(tanks.StillToCome)],
            Pins =
            [
                .. ledger
                    .Pins.InHorizon(network, _first, network.Periods, warnings)
                    .SelectMany(pin => LessWhatStands((DeliveryPin)pin, stocks, warnings)),
            ],
        };
        return new Horizon(
            scenario,
            lastPlan is null ? null : DraftOf(lastPlan, periodsPassed),
            [.. warnings, .. DemandSources.Warnings([.. demand.Select(site => (site.Key, site.Value))], _first)],
            DemandSources.ForecastIds(demand),
            _running.Where(shift => shift.Period == _first).Sum(shift => shift.Cost)
        )
        {
            Breaches = [.. LapsedOrders()],
        };
    }

    private ShiftPlan DraftOf(ShiftPlan plan, int periodsPassed)
    {
        int passed = _opening - _minutes.StartOf(Math.Max(1, _first - periodsPassed));
        HashSet<(string, int)> published =
        [
            .. ledger.Shifts.Select(shift => (shift.Ordered.Driver, _minutes.Of(shift.Ordered.StartsAt) - _opening)),
        ];
        return new ShiftPlan
        {
            Shifts =
            [
                .. plan
                    .Shifts.Select(shift => shift.Later(-passed, -periodsPassed))
                    .Where(shift => shift.Start >= 0 && !published.Contains((shift.Driver, shift.Start))),
            ],
            Multipliers = plan.Multipliers,
            Method = plan.Method,
        };
    }

    private Driver WithState(Driver driver) =>
        driver with
        {
            AvailableAt = FreeFrom(
                Math.Max(driver.AvailableAt, FirstStart),
                shift => shift.Driver == driver.Id,
                driver.RestMinutes
            ),
        };

    private Trailer WithState(Trailer trailer) =>
        trailer with
        {
            Load = Math.Clamp(Math.Round(ledger.LoadOf(trailer.Id), 9), 0, trailer.Capacity),
            AvailableAt = FreeFrom(trailer.AvailableAt, shift => shift.Trailer == trailer.Id, rest: 0),
        };

    private int FreeFrom(int least, Func<ShiftEvent, bool> isItsOwn, int rest) =>
        _running.Where(isItsOwn).Select(shift => _minutes.Of(shift.EndsAt) + rest - _opening).Append(least).Max();

    private IEnumerable<CallInOrder> OpenOrders(List<string> warnings)
    {
        Func<CallInOrder, double> served = ledger.Served();
        HashSet<string> callers =
        [
            .. network.Customers.Where(customer => customer.CallIn).Select(customer => customer.Id),
        ];
        foreach (
            CallInOrder order in ledger.Orders.Open.Where(order =>
                order.Latest >= _opening && order.Earliest <= _opening + _length
            )
        )
        {
            double left = Math.Round(order.Quantity - served(order), 9);
            if (!callers.Contains(order.Customer))
            {
                warnings.Add(
                    $"Order {order.Id} is not planned: the network no longer has the call-in customer {order.Customer}."
                );
            }
            else if (left >= Optimizer.Files.NumberRange.Capacity.Least)
            {
                yield return order with
                {
                    Quantity = left,
                    MinQuantity = order.MinQuantity is double least
                        ? Math.Clamp(Math.Round(least - served(order), 9), 0, left)
                        : null,
                    Earliest = Math.Max(0, order.Earliest - _opening),
                    Latest = order.Latest - _opening,
                };
            }
        }
    }

    // The orders whose windows have shut unserved, and which no plan has reported. The horizon no longer has them: each
    // came too late, lost its shift, or fell in periods with no plan.
    private IEnumerable<PlanViolation> LapsedOrders()
    {
        Func<CallInOrder, double> served = ledger.Served();
        return from order in ledger.Orders.Open
            let lacking = (order.MinQuantity ?? order.Quantity) - served(order)
            where order.Latest < _opening && lacking > ledger.Orders.ReportedOf(order) + Tolerance
            select new PlanViolation(
                ShiftRules.Order,
                order.Id,
                Math.Max(1, _minutes.PeriodAt(order.Latest)),
                lacking,
                Invariant(
                    $"The window of order {order.Id} shut on {_minutes.Calendar.Show(_minutes.InstantAt(order.Latest))}, "
                )
                    + Invariant(
                        $"and no shift that stands has brought {order.Customer} the last {lacking:#,0.##}. Revise the order to have it served late."
                    )
            );
    }

    private IEnumerable<Pin> LessWhatStands(DeliveryPin pin, StockProjection stocks, List<string> warnings) =>
        Enumerable
            .Range(pin.Period, pin.Last - pin.Period + 1)
            .Select(period =>
                pin with
                {
                    Period = period,
                    Until = null,
                    Quantity = PinBook.LeftOf(
                        pin.Quantity,
                        stocks.Inflows[pin.Customer, _first + period - 1],
                        pin.Customer,
                        _first + period - 1,
                        warnings
                    ),
                }
            );
}
