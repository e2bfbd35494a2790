namespace Optimizer.Road.Search;

/// <summary>A stop that a tour could make. Delivering q there costs FixedCost + UnitCost · q.</summary>
internal struct StopCandidate
{
    /// <summary>In place of a tour's id: a new tour.</summary>
    public const int NewTour = -1;

    public int TourId;

    public int Position;

    public double FixedCost;

    public double UnitCost;

    /// <summary>The tour's free capacity.</summary>
    public double Slack;

    /// <summary>The cost for each step of a typical delivery, by which candidates are ranked.</summary>
    public double AverageCost;
}
