namespace Optimizer.Shifts.Search;

/// <summary>The shifts that one move would rewrite, add or, by leaving a draft empty, remove.</summary>
/// <remarks>A stop of a rewritten shift that no draft has is removed.</remarks>
internal sealed class Proposal(Schedule schedule, SearchPrices prices)
{
    private readonly List<ShiftDraft> _drafts = [];

    public int Count { get; private set; }

    /// <summary>An optimistic estimate of what better quantities could gain. See <see cref="MoveTuning"/>.</summary>
    public double QuantityAllowance { get; set; }

    /// <summary>The present penalties of the destinations that it touches, which it might remove.</summary>
    public double PenaltyAllowance { get; set; }

    public ShiftDraft this[int index] => _drafts[index];

    public Proposal Clear()
    {
        (Count, QuantityAllowance, PenaltyAllowance) = (0, 0, 0);
        return this;
    }

    /// <summary>Begins an empty draft with a shift's crew and start.</summary>
    public ShiftDraft Rewrite(int shift)
    {
        ref readonly ShiftEntry entry = ref schedule.Shifts[shift];
        return Next().Begin(shift, new Crew(entry.Driver, entry.Trailer), entry.Start);
    }

    /// <summary>Begins the draft of a further shift.</summary>
    public ShiftDraft Open(Crew crew, int wantedStart) => Next().Begin(Schedule.None, crew, wantedStart);

    /// <summary>Adds the allowances for a visit's trip and destination.</summary>
    public void AllowForVisit(int visit)
    {
        AllowForTrip(schedule.Visits[visit].Trip);
        PenaltyAllowance += schedule.Services[schedule.Visits[visit].Destination].Penalty;
    }

    /// <summary>Adds the allowance for a trip: the worth of its spare load, or the penalty on its overload.</summary>
    public void AllowForTrip(int trip)
    {
        int spare = schedule.Visits[trip].Quantity;
        QuantityAllowance += spare > 0 ? prices.Rate * spare : -prices.Overload * spare;
    }

    private ShiftDraft Next()
    {
        if (Count == _drafts.Count)
        {
            _drafts.Add(new ShiftDraft(schedule));
        }

        return _drafts[Count++];
    }
}
