namespace Optimizer.Shifts.Search;

/// <summary>One stop in a <see cref="Schedule"/>. A link is the number of another visit, or 0 for none.</summary>
internal struct Visit
{
    /// <summary>Its shift; 0 for a number that is not in use, and for a trailer's opening load.</summary>
    public int Shift;
    public int Destination;
    public int Place;
    public int Arrival;
    public int Step;

    /// <summary>Its neighbours in its shift.</summary>
    public int Previous,
        Next;

    /// <summary>Its neighbours in time among the drops of its destination.</summary>
    public int Earlier,
        Later;

    /// <summary>The load that it draws on. A load is its own.</summary>
    public int Trip;

    /// <summary>The next drop from the same load, which may be in a later shift.</summary>
    public int NextOfTrip;

    /// <summary>
    /// Sums from the shift's start to its departure from here: stops, minutes of driving, minutes of service and
    /// distance. They price any stretch of stops in constant time.
    /// </summary>
    public int Position,
        DrivingMinutes,
        ServiceMinutes;

    /// <inheritdoc cref="Position"/>
    public float Distance;

    /// <summary>
    /// What a drop delivers. For a load it is what the trip has to spare, which is negative in an overload.
    /// </summary>
    public int Quantity;
    public int MinDrop,
        MaxDrop;

    /// <summary>Its destination's cumulative delivery with this drop, and the limits on that.</summary>
    public int Total,
        Least,
        Most;
}

/// <summary>
/// A shift as a <see cref="Schedule"/> holds it. Each driver's and each trailer's are linked in order of time.
/// </summary>
internal struct ShiftEntry
{
    /// <summary>Its first and last visits; 0 for a number that is not in use.</summary>
    public int First,
        Last;
    public int Driver,
        Trailer;
    public int Start,
        End;

    /// <summary>The leg of its layover, counted from 1; 0 for none.</summary>
    public int LayoverLeg;
    public int PreviousOfDriver,
        NextOfDriver,
        PreviousOfTrailer,
        NextOfTrailer;

    /// <summary>False for the head of a list, and while a trial looks for the shift's new place.</summary>
    public bool IsLinked;
    public double Cost;
}

/// <summary>How one tank or order is served.</summary>
internal struct Service
{
    /// <summary>Its first and last drops.</summary>
    public int First,
        Last;

    /// <summary>
    /// The sum of what it lacks before each drop and at the horizon's end, even if every drop is as large as the tank
    /// allows.
    /// </summary>
    public long Shortage;

    /// <summary>The price of its changes from the last plan.</summary>
    public double Churn;

    /// <summary>The churn plus the price of the shortage.</summary>
    public double Penalty;
}

/// <summary>The sums over a <see cref="Schedule"/>.</summary>
internal struct Totals
{
    public double Cost;
    public double Churn;
    public double Penalty;
    public long Shortage;

    /// <summary>What trips give out beyond what their trailers hold.</summary>
    public long Overload;
    public long Delivered;
}
