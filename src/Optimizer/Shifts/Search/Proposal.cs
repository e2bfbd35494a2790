namespace Optimizer.Shifts.Search;

/// <summary>The shifts that one move would rewrite, add or, by leaving a draft empty, remove.</summary>
/// <remarks>A stop of a rewritten shift that no draft has is removed.</remarks>
internal sealed class Proposal(Schedule schedule, SearchPrices prices)
{
    private readonly List<TourDraft> _drafts = [];

    public int Count { get; private set; }

    /// <summary>About the most that better quantities could gain. A move that costs more is not looked into.</summary>
    public double QuantityHope { get; set; }

    /// <summary>The penalties that it might end.</summary>
    public double PenaltyHope { get; set; }

    public TourDraft this[int index] => _drafts[index];

    public Proposal Clear()
    {
        (Count, QuantityHope, PenaltyHope) = (0, 0, 0);
        return this;
    }

    /// <summary>Begins an empty draft with a shift's crew and start.</summary>
    public TourDraft Rewrite(int tour)
    {
        ref readonly Tour shift = ref schedule.Tours[tour];
        return Next().Begin(tour, new Crew(shift.Driver, shift.Trailer), shift.Start);
    }

    /// <summary>Begins the draft of a further shift.</summary>
    public TourDraft Open(Crew crew, int wantedStart) => Next().Begin(Schedule.None, crew, wantedStart);

    /// <summary>Notes that a visit's trip or destination may be the better for the move.</summary>
    public void Concerns(int visit)
    {
        ConcernsTrip(schedule.Visits[visit].Trip);
        PenaltyHope += schedule.Services[schedule.Visits[visit].Destination].Penalty;
    }

    public void ConcernsTrip(int trip)
    {
        int spare = schedule.Visits[trip].Quantity;
        QuantityHope += spare > 0 ? prices.Rate * spare : -prices.Overload * spare;
    }

    private TourDraft Next()
    {
        if (Count == _drafts.Count)
        {
            _drafts.Add(new TourDraft(schedule));
        }

        return _drafts[Count++];
    }
}
