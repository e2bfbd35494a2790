using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>Keeps each driver's and each trailer's shifts in order, and finds the free time between them.</summary>
internal sealed class Roster(Schedule schedule)
{
    private readonly ShiftModel _model = schedule.Model;
    private readonly UndoableList<Tour> _tours = schedule.Tours;

    /// <summary>The free time of a crew that is nearest to a stretch.</summary>
    /// <param name="crew">The driver and the trailer.</param>
    /// <param name="start">The stretch's start.</param>
    /// <param name="end">Its end.</param>
    /// <param name="near">A shift, linked or not, whose neighbours are a good place to begin looking; or none.</param>
    public Slot SlotFor(Crew crew, int start, int end, int near)
    {
        Tour[] tours = _tours.Items;
        ref Tour hint = ref tours[near];
        long middle = (long)start + end;
        int ofDriver =
            hint.Driver == crew.Driver
            && IsLinked(hint.PreviousOfDriver)
            && tours[hint.PreviousOfDriver].Driver == crew.Driver
            && StartsBy(tours[hint.PreviousOfDriver], middle)
                ? hint.PreviousOfDriver
                : HeadOfDriver(crew.Driver);
        int ofTrailer =
            hint.Trailer == crew.Trailer
            && IsLinked(hint.PreviousOfTrailer)
            && tours[hint.PreviousOfTrailer].Trailer == crew.Trailer
            && StartsBy(tours[hint.PreviousOfTrailer], middle)
                ? hint.PreviousOfTrailer
                : schedule.HeadOfTrailer(crew.Trailer);
        int nextOfDriver,
            nextOfTrailer;
        while ((nextOfDriver = tours[ofDriver].NextOfDriver) != None && StartsBy(tours[nextOfDriver], middle))
        {
            ofDriver = nextOfDriver;
        }

        while ((nextOfTrailer = tours[ofTrailer].NextOfTrailer) != None && StartsBy(tours[nextOfTrailer], middle))
        {
            ofTrailer = nextOfTrailer;
        }

        return Between(crew, (start, end), (ofDriver, nextOfDriver), (ofTrailer, nextOfTrailer));
    }

    /// <summary>The time that would be free without a shift that is linked.</summary>
    public Slot SlotAround(int tour)
    {
        ref readonly Tour shift = ref _tours[tour];
        return Between(
            new Crew(shift.Driver, shift.Trailer),
            (shift.Start, shift.End),
            (shift.PreviousOfDriver, shift.NextOfDriver),
            (shift.PreviousOfTrailer, shift.NextOfTrailer)
        );
    }

    /// <summary>Enters a shift that has its crew and times, after the slot's two.</summary>
    public void Link(int tour, in Slot slot)
    {
        ref Tour shift = ref _tours.Edit(tour);
        shift.IsLinked = true;
        ref Tour ofDriver = ref _tours.Edit(slot.AfterOfDriver);
        ref Tour ofTrailer = ref _tours.Edit(slot.AfterOfTrailer);
        (shift.PreviousOfDriver, shift.NextOfDriver, ofDriver.NextOfDriver) = (
            slot.AfterOfDriver,
            ofDriver.NextOfDriver,
            tour
        );
        (shift.PreviousOfTrailer, shift.NextOfTrailer, ofTrailer.NextOfTrailer) = (
            slot.AfterOfTrailer,
            ofTrailer.NextOfTrailer,
            tour
        );
        if (shift.NextOfDriver != None)
        {
            _tours.Edit(shift.NextOfDriver).PreviousOfDriver = tour;
        }

        if (shift.NextOfTrailer != None)
        {
            _tours.Edit(shift.NextOfTrailer).PreviousOfTrailer = tour;
        }
    }

    /// <summary>Takes a shift out of both lists. It keeps its own links, as a hint for <see cref="SlotFor"/>.</summary>
    public void Unlink(int tour)
    {
        ref readonly Tour shift = ref _tours[tour];
        _tours.Edit(shift.PreviousOfDriver).NextOfDriver = shift.NextOfDriver;
        _tours.Edit(shift.PreviousOfTrailer).NextOfTrailer = shift.NextOfTrailer;
        if (shift.NextOfDriver != None)
        {
            _tours.Edit(shift.NextOfDriver).PreviousOfDriver = shift.PreviousOfDriver;
        }

        if (shift.NextOfTrailer != None)
        {
            _tours.Edit(shift.NextOfTrailer).PreviousOfTrailer = shift.PreviousOfTrailer;
        }

        _tours.Edit(tour).IsLinked = false;
    }

    private Slot Between(
        Crew crew,
        (int Start, int End) wanted,
        (int Before, int After) ofDriver,
        (int Before, int After) ofTrailer
    )
    {
        DriverTerms driver = _model.Drivers[crew.Driver];
        (int onDuty, int offDuty) = driver.Windows.Nearest(wanted.Start, wanted.End);
        (int atBase, int away) = _model.Trailers[crew.Trailer].Windows.Nearest(wanted.Start, wanted.End);
        var slot = new Slot
        {
            AfterOfDriver = ofDriver.Before,
            AfterOfTrailer = ofTrailer.Before,
            Earliest = Math.Max(onDuty, atBase),
            Latest = Math.Min(offDuty, away),
        };
        slot.KeepAfter(
            ofDriver.Before,
            ofDriver.Before < schedule.FirstTour ? 0 : _tours[ofDriver.Before].End + driver.Rest
        );
        slot.KeepAfter(ofTrailer.Before, _tours[ofTrailer.Before].End);
        slot.KeepBefore(ofDriver.After, _tours[ofDriver.After].Start - driver.Rest);
        slot.KeepBefore(ofTrailer.After, _tours[ofTrailer.After].Start);
        return slot;
    }

    private static bool StartsBy(in Tour tour, long twiceTheMiddle) => (long)tour.Start + tour.End <= twiceTheMiddle;

    private bool IsLinked(int tour) => _tours[tour].IsLinked;
}

/// <summary>Free time for one crew.</summary>
internal struct Slot
{
    /// <summary>The shifts, or the heads of the lists, after which it lies.</summary>
    public int AfterOfDriver,
        AfterOfTrailer;
    public int Earliest,
        Latest;

    /// <summary>The shifts that set its two ends; none where a window does.</summary>
    public int HeldBackBy,
        CutShortBy;

    public void KeepAfter(int tour, int minute)
    {
        if (minute > Earliest)
        {
            (Earliest, HeldBackBy) = (minute, tour);
        }
    }

    public void KeepBefore(int tour, int minute)
    {
        if (tour != None && minute < Latest)
        {
            (Latest, CutShortBy) = (minute, tour);
        }
    }
}
