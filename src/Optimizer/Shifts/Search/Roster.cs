using static Optimizer.Shifts.Search.Schedule;

namespace Optimizer.Shifts.Search;

/// <summary>Keeps each driver's and each trailer's shifts in order, and finds the free time between them.</summary>
internal sealed class Roster(Schedule schedule)
{
    private readonly ShiftModel _model = schedule.Model;
    private readonly UndoableList<ShiftEntry> _shifts = schedule.Shifts;

    /// <summary>
    /// The crew's free time around a stretch of time. In each list it follows the last shift whose midpoint is no later
    /// than the stretch's.
    /// </summary>
    /// <param name="crew">The driver and the trailer.</param>
    /// <param name="start">The stretch's start.</param>
    /// <param name="end">Its end.</param>
    /// <param name="near">A shift, linked or not, whose neighbours are a good place to begin looking; or none.</param>
    public Slot SlotFor(Crew crew, int start, int end, int near)
    {
        ShiftEntry[] shifts = _shifts.Items;
        ref ShiftEntry hint = ref shifts[near];
        long twiceTheMiddle = (long)start + end;
        int ofDriver =
            hint.Driver == crew.Driver
            && IsLinked(hint.PreviousOfDriver)
            && shifts[hint.PreviousOfDriver].Driver == crew.Driver
            && IsCentredBy(shifts[hint.PreviousOfDriver], twiceTheMiddle)
                ? hint.PreviousOfDriver
                : HeadOfDriver(crew.Driver);
        int ofTrailer =
            hint.Trailer == crew.Trailer
            && IsLinked(hint.PreviousOfTrailer)
            && shifts[hint.PreviousOfTrailer].Trailer == crew.Trailer
            && IsCentredBy(shifts[hint.PreviousOfTrailer], twiceTheMiddle)
                ? hint.PreviousOfTrailer
                : schedule.HeadOfTrailer(crew.Trailer);
        int nextOfDriver,
            nextOfTrailer;
        while (
            (nextOfDriver = shifts[ofDriver].NextOfDriver) != None && IsCentredBy(shifts[nextOfDriver], twiceTheMiddle)
        )
        {
            ofDriver = nextOfDriver;
        }

        while (
            (nextOfTrailer = shifts[ofTrailer].NextOfTrailer) != None
            && IsCentredBy(shifts[nextOfTrailer], twiceTheMiddle)
        )
        {
            ofTrailer = nextOfTrailer;
        }

        return Between(crew, (start, end), (ofDriver, nextOfDriver), (ofTrailer, nextOfTrailer));
    }

    /// <summary>The time that would be free without a shift that is linked.</summary>
    public Slot SlotAround(int shift)
    {
        ref readonly ShiftEntry entry = ref _shifts[shift];
        return Between(
            new Crew(entry.Driver, entry.Trailer),
            (entry.Start, entry.End),
            (entry.PreviousOfDriver, entry.NextOfDriver),
            (entry.PreviousOfTrailer, entry.NextOfTrailer)
        );
    }

    /// <summary>
    /// Enters a shift that has its crew and times into its driver's and its trailer's list, at a slot.
    /// </summary>
    public void Link(int shift, in Slot slot)
    {
        ref ShiftEntry entry = ref _shifts.Edit(shift);
        entry.IsLinked = true;
        ref ShiftEntry ofDriver = ref _shifts.Edit(slot.AfterOfDriver);
        ref ShiftEntry ofTrailer = ref _shifts.Edit(slot.AfterOfTrailer);
        (entry.PreviousOfDriver, entry.NextOfDriver, ofDriver.NextOfDriver) = (
            slot.AfterOfDriver,
            ofDriver.NextOfDriver,
            shift
        );
        (entry.PreviousOfTrailer, entry.NextOfTrailer, ofTrailer.NextOfTrailer) = (
            slot.AfterOfTrailer,
            ofTrailer.NextOfTrailer,
            shift
        );
        if (entry.NextOfDriver != None)
        {
            _shifts.Edit(entry.NextOfDriver).PreviousOfDriver = shift;
        }

        if (entry.NextOfTrailer != None)
        {
            _shifts.Edit(entry.NextOfTrailer).PreviousOfTrailer = shift;
        }
    }

    /// <summary>Takes a shift out of both lists. It keeps its own links, as a hint for <see cref="SlotFor"/>.</summary>
    public void Unlink(int shift)
    {
        ref readonly ShiftEntry entry = ref _shifts[shift];
        _shifts.Edit(entry.PreviousOfDriver).NextOfDriver = entry.NextOfDriver;
        _shifts.Edit(entry.PreviousOfTrailer).NextOfTrailer = entry.NextOfTrailer;
        if (entry.NextOfDriver != None)
        {
            _shifts.Edit(entry.NextOfDriver).PreviousOfDriver = entry.PreviousOfDriver;
        }

        if (entry.NextOfTrailer != None)
        {
            _shifts.Edit(entry.NextOfTrailer).PreviousOfTrailer = entry.PreviousOfTrailer;
        }

        _shifts.Edit(shift).IsLinked = false;
    }

    /// <summary>
    /// The time between two shifts of the driver and two of the trailer, less rest, within the nearest windows of both.
    /// </summary>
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
            ofDriver.Before < schedule.FirstShift ? 0 : _shifts[ofDriver.Before].End + driver.Rest
        );
        slot.KeepAfter(ofTrailer.Before, _shifts[ofTrailer.Before].End);
        slot.KeepBefore(ofDriver.After, _shifts[ofDriver.After].Start - driver.Rest);
        slot.KeepBefore(ofTrailer.After, _shifts[ofTrailer.After].Start);
        return slot;
    }

    private static bool IsCentredBy(in ShiftEntry shift, long twiceTheMiddle) =>
        (long)shift.Start + shift.End <= twiceTheMiddle;

    private bool IsLinked(int shift) => _shifts[shift].IsLinked;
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

    public void KeepAfter(int shift, int minute)
    {
        if (minute > Earliest)
        {
            (Earliest, HeldBackBy) = (minute, shift);
        }
    }

    public void KeepBefore(int shift, int minute)
    {
        if (shift != None && minute < Latest)
        {
            (Latest, CutShortBy) = (minute, shift);
        }
    }
}
