namespace Optimizer.Shifts.Search;

/// <summary>The prices by which the search values a schedule: cost + penalties − rate × delivered.</summary>
/// <remarks>
/// With the best plan's cost per unit as the rate, a schedule without penalties has a value below zero exactly if its
/// own cost per unit is lower (Dinkelbach's method). A penalty rises while its limit is broken, and falls while it is
/// kept.
/// </remarks>
internal sealed class SearchPrices
{
    private readonly ShiftModel _model;
    private readonly double[] _shortage;

    public SearchPrices(ShiftModel model, double[]?[] churn)
    {
        (_model, Churn) = (model, churn);
        _shortage = new double[model.Destinations.Length];
        Reset(ShiftTuning.FirstPenalty);
    }

    /// <summary>What a delivered unit is worth.</summary>
    public double Rate { get; set; }

    /// <summary>For each unit that a trip gives out beyond its load.</summary>
    public double Overload { get; private set; }

    /// <summary>
    /// By destination and period: the price of a visit that the last plan lacks, or minus that of dropping one that it
    /// has. Null where changes are free.
    /// </summary>
    public double[]?[] Churn { get; }

    public double ValueOf(in Totals totals) =>
        totals.Cost + totals.Penalty + (Overload * totals.Overload) - (Rate * totals.Delivered);

    /// <summary>
    /// The price of a shortage: a price for each unit, plus a fixed charge. A tank that is served an hour late lacks
    /// very little, yet may need a whole shift, which the price by the unit alone would not pay for.
    /// </summary>
    public double OfShortage(int destination, long shortage)
    {
        if (shortage <= 0)
        {
            return 0;
        }

        Destination served = _model.Destinations[destination];
        double fixedCharge = _shortage[destination] * ShiftTuning.ShortageCharge * served.MaxDrop;
        return (_shortage[destination] * shortage)
            + Math.Min(fixedCharge, ShiftTuning.MostShortageCharge * served.DirectCost);
    }

    public void CopyFrom(SearchPrices other)
    {
        other._shortage.CopyTo(_shortage, 0);
        (Rate, Overload) = (other.Rate, other.Overload);
    }

    /// <summary>Sets every penalty to a multiple of the typical cost per unit.</summary>
    public void Reset(double multiple)
    {
        Array.Fill(_shortage, multiple * _model.TypicalRate);
        Overload = multiple * _model.TypicalRate;
    }

    /// <summary>Raises the penalty of each limit that a schedule breaks, and lowers the others.</summary>
    /// <param name="schedule">The schedule.</param>
    /// <param name="growth">The factor on a penalty whose limit gives way.</param>
    /// <param name="least">The lowest penalty, as a multiple of the typical cost per unit.</param>
    /// <param name="overloadsTolerated">How many trips may be overloaded before that gets dearer.</param>
    public void Adapt(Schedule schedule, double growth, double least, double overloadsTolerated)
    {
        (double lowest, double highest) = (least * _model.TypicalRate, ShiftTuning.HighestPenalty * _model.TypicalRate);
        double decay = Math.Pow(growth, -ShiftTuning.PenaltyDecay);
        foreach (int destination in _model.Servable)
        {
            double factor = schedule.Services[destination].Shortage > 0 ? growth : decay;
            _shortage[destination] = Math.Clamp(_shortage[destination] * factor, lowest, highest);
        }

        int overloaded = 0;
        for (int visit = 1; visit < schedule.Visits.Extent && schedule.Totals.Overload > 0; visit++)
        {
            overloaded += schedule.Visits[visit].Quantity < 0 ? 1 : 0;
        }

        Overload = Math.Clamp(
            Overload * (overloaded > overloadsTolerated ? growth : Math.Pow(growth, -ShiftTuning.OverloadDecay)),
            lowest,
            highest
        );
    }

    /// <summary>Brings a schedule's penalties up to these prices.</summary>
    public void Reprice(Schedule schedule)
    {
        schedule.Totals.Penalty = 0;
        for (int destination = _model.Sources; destination < _shortage.Length; destination++)
        {
            ref Service service = ref schedule.Services.Items[destination];
            service.Penalty = service.Churn + OfShortage(destination, service.Shortage);
            schedule.Totals.Penalty += service.Penalty;
        }
    }
}
