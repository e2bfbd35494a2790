namespace Optimizer.Shifts.Insight;

/// <summary>How a shift is driven, leg by leg: what a driver's sheet shows, and what the shift costs.</summary>
/// <param name="Shift">The shift.</param>
/// <param name="OnBoard">What its trailer holds as it leaves.</param>
/// <param name="Legs">The way to each stop, and then the way home.</param>
/// <param name="DistanceCost">What its distance costs.</param>
/// <param name="TimeCost">What its paid time costs.</param>
/// <param name="LayoverCost">What its layover costs.</param>
internal sealed record Itinerary(
    Shift Shift,
    double OnBoard,
    IReadOnlyList<ItineraryLeg> Legs,
    double DistanceCost,
    double TimeCost,
    double LayoverCost
)
{
    /// <summary>Loads are rounded to this many decimals, so that sums show no rounding error.</summary>
    private const int Decimals = 9;

    public int End => Legs[^1].Arrival;

    public double Cost => DistanceCost + TimeCost + LayoverCost;

    /// <summary>In order of start, without any shift whose driver, trailer or sites the scenario lacks.</summary>
    public static IEnumerable<Itinerary> OfAll(ShiftScenario scenario, IEnumerable<Shift> shifts)
    {
        var travel = new Travel(scenario);
        Dictionary<string, Driver> drivers = scenario.Drivers.ToDictionary(driver => driver.Id);
        Dictionary<string, Trailer> trailers = scenario.Trailers.ToDictionary(trailer => trailer.Id);
        foreach (Shift shift in shifts.OrderBy(shift => shift.Start))
        {
            if (
                drivers.TryGetValue(shift.Driver, out Driver? driver)
                && trailers.TryGetValue(shift.Trailer, out Trailer? trailer)
                && shift.Stops.All(stop => travel.Places.GetValueOrDefault(stop.Site) != Travel.Base)
            )
            {
                Itinerary driven = Of(shift, driver, trailer, travel);
                trailers[trailer.Id] = trailer with { Load = driven.Legs[^1].OnBoard };
                yield return driven;
            }
        }
    }

    private static Itinerary Of(Shift shift, Driver driver, Trailer trailer, Travel travel)
    {
        double onBoard = trailer.Load;
        List<ItineraryLeg> legs = [];
        (int clock, int place, int driven, int layovers) = (shift.Start, Travel.Base, 0, 0);
        foreach (ShiftStop? stop in shift.Stops.Append(null))
        {
            int next = stop is null ? Travel.Base : travel.Places[stop.Site],
                minutes = travel.Minutes(place, next);

            // Before a stop, a long enough wait is a layover. On the way home, only the limit on driving makes one.
            bool rests = stop is null
                ? layovers == 0 && driver.LayoverMinutes is not null && driven + minutes > driver.MaxDrivingMinutes
                : stop.Arrival - clock - minutes >= driver.LayoverMinutes;
            int arrival = stop?.Arrival ?? clock + minutes + (rests ? driver.LayoverMinutes!.Value : 0);
            int restsFrom = clock + Math.Clamp(driver.MaxDrivingMinutes - driven, 0, minutes);

            // Adding 0 turns a rounded −0 into 0.
            onBoard = Math.Round(onBoard - (stop?.Quantity ?? 0), Decimals) + 0;
            legs.Add(
                new ItineraryLeg(
                    clock,
                    minutes,
                    travel.Distance(place, next),
                    arrival,
                    arrival + ((travel.Sites[next] as ServedSite)?.ServiceMinutes ?? 0)
                )
                {
                    Stop = stop,
                    OnBoard = onBoard,
                    Layover = rests ? new TimeWindow(restsFrom, restsFrom + driver.LayoverMinutes!.Value) : null,
                }
            );
            (clock, place, driven, layovers) = (legs[^1].Done, next, driven + minutes, layovers + (rests ? 1 : 0));
        }

        return new Itinerary(
            shift,
            trailer.Load,
            legs,
            legs.Sum(leg => leg.Distance) * trailer.CostPerDistance,
            (clock - shift.Start - (layovers * driver.LayoverMinutes ?? 0)) * driver.CostPerHour / 60,
            layovers * driver.LayoverCost
        );
    }
}

/// <summary>One drive, and the stop at its end.</summary>
/// <param name="Departure">The minute at which it begins.</param>
/// <param name="Minutes">How long is driven.</param>
/// <param name="Distance">How far.</param>
/// <param name="Arrival">When the stop begins, after any layover or wait.</param>
/// <param name="Done">When the stop ends.</param>
internal sealed record ItineraryLeg(int Departure, int Minutes, double Distance, int Arrival, int Done)
{
    /// <summary>Null for the way home.</summary>
    public ShiftStop? Stop { get; init; }

    /// <summary>What the trailer holds after it.</summary>
    public double OnBoard { get; init; }

    public TimeWindow? Layover { get; init; }
}
