namespace Optimizer.Shifts.Insight;

/// <summary>
/// Tells whether a driver and a trailer could make a shift to one destination alone, beside some other shifts.
/// </summary>
/// <param name="model">The network.</param>
/// <param name="reachability">Its quickest ways.</param>
/// <param name="shifts">The other shifts.</param>
internal sealed class FreeCrews(ShiftModel model, Reachability reachability, IReadOnlyList<Shift> shifts)
{
    /// <summary>The minutes between the arrivals that are tried.</summary>
    private const int Stride = 30;

    private readonly Shift[][] _ofDrivers = Sorted(
        shifts,
        shift => shift.Driver,
        model.Scenario.Drivers.Select(driver => driver.Id)
    );
    private readonly Shift[][] _ofTrailers = Sorted(
        shifts,
        shift => shift.Trailer,
        model.Scenario.Trailers.Select(trailer => trailer.Id)
    );

    /// <summary>Whether some crew could arrive between two minutes.</summary>
    public bool CanCome(Destination destination, int from, int to)
    {
        int there = reachability.MinutesTo(destination.Site);
        return destination.CrewSet.TrailersByDriver.Any(trailers =>
            PossibleShifts(trailers.Key, destination, there, new TimeWindow(from, to))
                .Any(shift => trailers.Any(trailer => IsFree(trailer, shift)))
        );
    }

    /// <summary>The same, with a load on the way.</summary>
    public bool CanComeLoaded(Destination destination, int from, int to) => Array.Exists(destination.Crews, crew =>
        {
            if (model.SourceBetween(Travel.Base, destination.Place, crew.Trailer) is not int found)
            {
                return false;
            }

            Destination source = model.Destinations[found];
            int toSource = model.Leg(Travel.Base, source.Place).Minutes;
            int there = toSource + source.ServiceMinutes + model.Leg(source.Place, destination.Place).Minutes;
            return PossibleShifts(crew.Driver, destination, there, new TimeWindow(from, to))
                .Any(shift =>
                    IsFree(crew.Trailer, shift) && source.ArrivalFrom(shift.From + toSource) == shift.From + toSource
                );
        });

    private static Shift[][] Sorted(IReadOnlyList<Shift> shifts, Func<Shift, string> idOf, IEnumerable<string> ids)
    {
        ILookup<string, Shift> byId = shifts.OrderBy(shift => shift.Start).ToLookup(idOf);
        return [.. ids.Select(id => byId[id].ToArray())];
    }

    private static bool Overlaps(Shift[] sorted, int from, int to) =>
        FirstThat(sorted.Length, index => sorted[index].End > from) is int next
        && next < sorted.Length
        && sorted[next].Start < to;

    /// <summary>The first index that passes a test which all later ones pass too, or else the count.</summary>
    private static int FirstThat(int count, Func<int, bool> passes)
    {
        (int low, int high) = (0, count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = passes(middle) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>
    /// The shifts to a destination and back that a driver has time for, with an arrival in a window.
    /// <paramref name="there"/> is the minutes from leaving the base to arriving.
    /// </summary>
    private IEnumerable<TimeWindow> PossibleShifts(int driver, Destination destination, int there, TimeWindow arrivals)
    {
        (WindowList duties, int rest) = (model.Drivers[driver].Windows, model.Drivers[driver].Rest);
        int back = destination.ServiceMinutes + model.Leg(destination.Place, Travel.Base).Minutes;
        for (
            int duty = FirstThat(duties.Count, index => duties[index].To >= arrivals.From);
            duty < duties.Count && duties[duty].From <= arrivals.To;
            duty++
        )
        {
            for (
                int arrival = destination.ArrivalFrom(Math.Max(arrivals.From, duties[duty].From + there));
                arrival != Destination.Never && arrival <= Math.Min(arrivals.To, duties[duty].To - back);
                arrival = destination.ArrivalFrom(arrival + Stride)
            )
            {
                if (!Overlaps(_ofDrivers[driver], arrival - there - rest, arrival + back + rest))
                {
                    yield return new TimeWindow(arrival - there, arrival + back);
                }
            }
        }
    }

    private bool IsFree(int trailer, TimeWindow shift)
    {
        (int atBase, int away) = model.Trailers[trailer].Windows.Nearest(shift.From, shift.To);
        return atBase <= shift.From && shift.To <= away && !Overlaps(_ofTrailers[trailer], shift.From, shift.To);
    }
}
