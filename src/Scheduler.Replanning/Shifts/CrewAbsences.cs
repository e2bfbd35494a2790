using Optimizer.Shifts;
using Scheduler.Contracts;
using Scheduler.Replanning.Calendars;
using Scheduler.Replanning.Documents;
using Scheduler.Replanning.Kinds;

namespace Scheduler.Replanning.Shifts;

/// <summary>Applies news of drivers and trailers to a ledger, and withdraws the shifts that it rules out.</summary>
internal sealed class CrewAbsences(ShiftScenario network, ShiftLedger ledger)
{
    private readonly CalendarMinutes _minutes = ledger.Minutes;
    private readonly ShiftWithdrawals _withdrawals = new(network, ledger);
    private readonly List<CrewChange> _known = ledger.Document.CrewChanges;

    public List<DecisionWithdrawnEvent> Apply(CrewChange change, Remarks remarks)
    {
        int later = _known.FindIndex(other => IssueOrder.Compare(other.IssuedAt, other.Id, change) > 0);
        _known.Insert(later < 0 ? _known.Count : later, change);
        if (change.IsBack || change.SparesShifts == true)
        {
            return [];
        }

        List<Absence> away = InForceOf(change);
        if (away is not [Absence whole] || whole != change.Absence)
        {
            CrewChange winner = _known.Last(other => other.IsBack && HaveSameSubject(other.Absence, change.Absence));
            remarks.RaiseOverruled(
                $"Disruption {change.Id}",
                winner.Id,
                winner.IssuedAt,
                $"some of the time of {change.Absence.Driver ?? change.Absence.Trailer}"
            );
        }

        return
        [
            .. Enforce(away, ledger.Shifts, change.IssuedAt, $"Disruption {change.Id}", remarks),
            .. _withdrawals.KnockOn(change, remarks),
        ];
    }

    /// <summary>
    /// Takes a message out. What it has withdrawn stays withdrawn. If it had lifted an absence, that holds again, and
    /// rules out the shifts that were planned for the time.
    /// </summary>
    public Retraction Retract(CrewChange change, Remarks remarks)
    {
        _known.RemoveAll(known => known.Id == change.Id);
        if (!change.IsBack)
        {
            return new Retraction(_ => null);
        }

        List<DecisionWithdrawnEvent> notices = [];
        void EnforceAgain(List<Absence> away, DateTimeOffset knownAt) =>
            notices.AddRange(
                Enforce(
                    away.FindAll(absence => HaveSameSubject(absence, change.Absence)),
                    ledger.Shifts.Where(booked => Overlaps(change.Absence, booked.Now())),
                    knownAt,
                    $"The retraction of {change.Id}",
                    remarks
                )
            );

        // The file's absences come before all messages.
        EnforceAgain(LessReturns(network.Absences, _known), DateTimeOffset.MinValue);
        foreach (CrewChange unavailable in _known.Where(known => !known.IsBack))
        {
            EnforceAgain(InForceOf(unavailable), unavailable.IssuedAt);
        }

        return new Retraction(_ => null) { Notices = [.. notices, .. _withdrawals.KnockOn(change, remarks)] };
    }

    private static bool HaveSameSubject(Absence one, Absence other) =>
        (one.Driver, one.Trailer) == (other.Driver, other.Trailer);

    private static List<Absence> LessReturns(IEnumerable<Absence> absences, IEnumerable<CrewChange> changes) =>
        changes.Where(change => change.IsBack).Aggregate(absences.ToList(), ShiftLedger.With);

    /// <summary>The parts of a known message's absence that no message issued after it has lifted.</summary>
    private List<Absence> InForceOf(CrewChange change) =>
        LessReturns([change.Absence], _known.Skip(_known.IndexOf(change) + 1));

    /// <summary>Withdraws, or cuts short, those of some shifts that need a driver or a trailer that is away.</summary>
    /// <param name="away">The absences.</param>
    /// <param name="shifts">The shifts.</param>
    /// <param name="knownAt">When the absences became known.</param>
    /// <param name="cause">The subject of each reason, such as "Disruption d-7".</param>
    /// <param name="remarks">Told of a shift that has made its stops but is not home in time.</param>
    private List<DecisionWithdrawnEvent> Enforce(
        List<Absence> away,
        IEnumerable<BookedShift> shifts,
        DateTimeOffset knownAt,
        string cause,
        Remarks remarks
    )
    {
        List<DecisionWithdrawnEvent> notices = [];
        foreach (BookedShift booked in shifts.ToArray())
        {
            ShiftEvent shift = booked.Now();
            if (away.Find(absence => Overlaps(absence, shift)) is Absence absence)
            {
                DateTimeOffset from = _minutes.InstantAt(absence.From);
                string reason =
                    $"{cause} takes {absence.Driver ?? $"trailer {absence.Trailer}"} away from {_minutes.Calendar.Show(from)}.";

                // A shift that has set out keeps its stops before the absence. Any other is withdrawn whole, to be
                // planned anew.
                int kept = shift.StartsAt < knownAt ? shift.Stops.Count(stop => stop.ArrivesAt < from) : 0;
                notices.AddRange(_withdrawals.CutShort(booked, kept, reason, remarks));
            }
        }

        return notices;
    }

    private bool Overlaps(Absence away, ShiftEvent shift) =>
        (away.Driver == shift.Driver || away.Trailer == shift.Trailer)
        && away.From < _minutes.Of(shift.EndsAt)
        && (away.To is null || away.To > _minutes.Of(shift.StartsAt));
}
