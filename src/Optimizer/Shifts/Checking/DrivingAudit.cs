using static System.FormattableString;

namespace Optimizer.Shifts.Checking;

/// <summary>Follows each driver and trailer through a plan's shifts, and adds up what they cost.</summary>
internal sealed class DrivingAudit(ShiftScenario scenario, AuditedTimes times)
{
    private readonly ShiftSite[] _sites = [scenario.Base, .. scenario.Sources, .. scenario.Customers];
    private readonly AuditedRoads _roads = new(scenario);
    private readonly Dictionary<string, Driver> _drivers = scenario.Drivers.ToDictionary(driver => driver.Id);
    private readonly Dictionary<string, Trailer> _trailers = scenario.Trailers.ToDictionary(trailer => trailer.Id);
    private readonly Dictionary<string, long> _rested = scenario.Drivers.ToDictionary(
        driver => driver.Id,
        driver => (long)driver.AvailableAt
    );
    private readonly Dictionary<string, (long Home, double Load)> _parked = scenario.Trailers.ToDictionary(
        trailer => trailer.Id,
        trailer => ((long)trailer.AvailableAt, trailer.Load)
    );

    public List<Violation> Forbidden { get; } = [];

    public Dictionary<string, double> Breakdown { get; } =
        new()
        {
            ["distance"] = 0,
            ["time"] = 0,
            ["layover"] = 0,
        };

    /// <summary>A shift's whole cost falls in the period of its start.</summary>
    public double[] PeriodCosts { get; } = new double[scenario.Periods];

    private Dictionary<string, int> Places =>
        field ??= _sites.Index().Skip(1).ToDictionary(site => site.Item.Id, site => site.Index);

    /// <summary>
    /// Returns the shifts that can be followed, in order of start. Any other is reported and passed over.
    /// </summary>
    public List<Shift> Follow(IEnumerable<Shift> shifts)
    {
        List<Shift> driven = [];
        foreach (Shift shift in shifts.OrderBy(shift => shift.Start))
        {
            if (FirstMalformation(shift) is (string rule, string cause))
            {
                Forbid(rule, shift, cause);
                continue;
            }

            (Driver driver, Trailer trailer) = (_drivers[shift.Driver], _trailers[shift.Trailer]);
            DrivenTotals totals = Drive(shift, driver);
            CheckTotals(shift, driver, totals);
            Charge(shift, "distance", totals.Distance * trailer.CostPerDistance);
            Charge(shift, "time", totals.PaidMinutes * driver.CostPerHour / 60);
            Charge(shift, "layover", totals.Layovers * driver.LayoverCost);
            CheckDriver(shift, driver, totals.End);
            CheckTrailer(shift, trailer, totals.End);
            driven.Add(shift);
        }

        return driven;
    }

    private (string Rule, string Cause)? FirstMalformation(Shift shift)
    {
        long last = scenario.OpenEnded ? 2L * Files.ShiftLimits.HorizonMinutes : times.End - 1;
        (bool Holds, string Rule, string Cause)[] rules =
        [
            (_drivers.ContainsKey(shift.Driver), "unknown-id", "There is no such driver."),
            (_trailers.ContainsKey(shift.Trailer), "unknown-id", $"There is no trailer '{shift.Trailer}'."),
            (shift.Stops.Count > 0, "format", "It has no stops."),
            (shift.Start >= 0 && shift.Start < times.End, "horizon", "It starts outside the horizon."),
            .. shift.Stops.SelectMany(stop =>
                new[]
                {
                    (Places.ContainsKey(stop.Site), "unknown-id", $"There is no source or customer '{stop.Site}'."),
                    (
                        stop.Arrival >= 0 && stop.Arrival <= last,
                        "horizon",
                        $"It reaches {stop.Site} outside the horizon."
                    ),
                    (double.IsFinite(stop.Quantity), "format", $"Its quantity at {stop.Site} is not a number."),
                }
            ),
        ];
        return rules
            .Where(rule => !rule.Holds)
            .Select(rule => ((string, string)?)(rule.Rule, rule.Cause))
            .FirstOrDefault();
    }

    /// <summary>Drives a shift leg by leg, and checks each leg and stop.</summary>
    private DrivenTotals Drive(Shift shift, Driver driver)
    {
        long limit = driver.MaxDrivingMinutes,
            rest = driver.LayoverMinutes ?? long.MaxValue;
        (long clock, long driven, long longest, int layovers, int here, double distance) = (shift.Start, 0, 0, 0, 0, 0);
        foreach (ShiftStop? stop in shift.Stops.Append(null))
        {
            int there = stop is null ? 0 : Places[stop.Site];
            (double Length, long Minutes)? leg = _roads.Between(here, there);
            Require(
                leg is not null,
                "no-road",
                shift,
                $"There is no road from {_sites[here].Id} to {_sites[there].Id}."
            );
            (double length, long minutes) = leg ?? default;
            bool rests;
            if (stop is null)
            {
                rests = driven + minutes > limit && layovers == 0 && driver.LayoverMinutes is not null;
                clock += minutes + (rests ? rest : 0);
            }
            else
            {
                long wait = stop.Arrival - clock - minutes;
                Require(
                    wait >= 0,
                    "travel-time",
                    shift,
                    Invariant($"It is at {stop.Site} {-wait} minutes sooner than the drive allows.")
                );
                rests = wait >= rest;
                clock = stop.Arrival + ((ServedSite)_sites[there]).ServiceMinutes;
                CheckStop(shift, stop, (ServedSite)_sites[there], clock);
            }

            // A layover is taken as late on its leg as the limit on driving allows.
            driven = rests ? Math.Max(0, driven + minutes - limit) : driven + minutes;
            (longest, layovers, distance, here) = (
                Math.Max(longest, driven),
                layovers + (rests ? 1 : 0),
                distance + length,
                there
            );
        }

        long paid = clock - shift.Start - (layovers > 0 ? layovers * rest : 0);
        return new DrivenTotals(clock, paid, longest, layovers, distance);
    }

    private void CheckTotals(Shift shift, Driver driver, DrivenTotals totals)
    {
        (long end, long paid, long longest, int layovers, _) = totals;
        long limit = driver.MaxDrivingMinutes;
        Require(
            longest <= limit,
            "driving-time",
            shift,
            Invariant($"It drives {longest} minutes with no layover, and {limit} are allowed.")
        );
        Require(
            !(paid > driver.MaxShiftMinutes),
            "shift-length",
            shift,
            Invariant($"It lasts {paid} minutes, and {driver.MaxShiftMinutes} are allowed.")
        );
        Require(layovers <= 1, "layover", shift, Invariant($"It has {layovers} layovers, and one is allowed."));
        Require(
            layovers == 0 || shift.Stops.Any(stop => _sites[Places[stop.Site]] is ShiftCustomer { Layover: true }),
            "layover",
            shift,
            "It waits or drives for long enough to have a layover, but serves no customer that allows one."
        );
        Require((shift.End ?? end) == end, "format", shift, $"It is home at {times.Show(end)}, and not when it says.");
        Require(
            (shift.Period ?? times.PeriodOf(shift.Start)) == times.PeriodOf(shift.Start),
            "format",
            shift,
            "It does not start in the period that it names."
        );
    }

    private void CheckStop(Shift shift, ShiftStop stop, ServedSite site, long leaves)
    {
        Require(
            site.Trailers?.Contains(shift.Trailer) != false,
            "trailer-allowed",
            shift,
            $"Trailer {shift.Trailer} is not allowed at {site.Id}."
        );
        Require(
            (site is ShiftSource ? stop.Quantity : -stop.Quantity) <= ShiftRules.Tolerance,
            "format",
            shift,
            $"Its quantity at {site.Id} has the wrong sign. A load is negative, and a drop positive."
        );
        Require(
            times.Fits(site.Hours, (site as ShiftCustomer)?.Openings, stop.Arrival, leaves)
                && times.AbsenceIn(away => away.Site == site.Id, stop.Arrival, leaves) is null,
            "opening-hours",
            shift,
            $"{site.Id} is not open from {times.Show(stop.Arrival)} to {times.Show(leaves)}."
        );
        Require(
            stop.Arrival >= times.End || (stop.Period ?? times.PeriodOf(stop.Arrival)) == times.PeriodOf(stop.Arrival),
            "format",
            shift,
            $"It does not reach {site.Id} in the period that it names."
        );
    }

    private void CheckDriver(Shift shift, Driver driver, long end)
    {
        Require(
            times.Fits(driver.Hours, driver.Duties, shift.Start, end)
                && times.AbsenceIn(away => away.Driver == driver.Id, shift.Start, end) is null,
            "duty",
            shift,
            $"The driver is not on duty from then until {times.Show(end)}."
        );
        Require(
            shift.Start >= _rested[driver.Id],
            "rest",
            shift,
            $"The driver is not back and rested until {times.Show(_rested[driver.Id])}."
        );
        Require(
            driver.Trailers?.Contains(shift.Trailer) != false,
            "trailer-allowed",
            shift,
            $"The driver may not pull trailer {shift.Trailer}."
        );
        _rested[driver.Id] = Math.Max(_rested[driver.Id], end + driver.RestMinutes);
    }

    private void CheckTrailer(Shift shift, Trailer trailer, long end)
    {
        (long home, double load) = _parked[trailer.Id];
        Require(
            shift.Start >= home,
            "trailer-in-use",
            shift,
            $"Trailer {trailer.Id} is not back until {times.Show(home)}."
        );
        Require(
            times.AbsenceIn(away => away.Trailer == trailer.Id, shift.Start, end) is null,
            "trailer-in-use",
            shift,
            $"Trailer {trailer.Id} is absent for some of it."
        );
        foreach (ShiftStop stop in shift.Stops)
        {
            load -= stop.Quantity;
            Require(
                load >= -ShiftRules.Tolerance && load <= trailer.Capacity + ShiftRules.Tolerance,
                "trailer-load",
                shift,
                Invariant(
                    $"After {stop.Site}, trailer {trailer.Id} would hold {load:0.####} of its {trailer.Capacity:0.####}."
                )
            );
        }

        _parked[trailer.Id] = (Math.Max(home, end), load);
    }

    private void Charge(Shift shift, string cause, double amount)
    {
        Breakdown[cause] += amount;
        PeriodCosts[times.PeriodOf(shift.Start) - 1] += amount;
    }

    private void Require(bool holds, string rule, Shift shift, string cause)
    {
        if (!holds)
        {
            Forbid(rule, shift, cause);
        }
    }

    private void Forbid(string rule, Shift shift, string cause) =>
        Forbidden.Add(
            new Violation(
                rule,
                shift.Driver,
                times.PeriodOf(shift.Start),
                1,
                $"The shift from {times.Show(shift.Start)}: {cause}"
            )
        );

    /// <summary>A whole shift: the minute it is home, and its longest driving without a layover, in minutes.</summary>
    private readonly record struct DrivenTotals(
        long End,
        long PaidMinutes,
        long LongestDriving,
        int Layovers,
        double Distance
    );
}
