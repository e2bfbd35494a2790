namespace Optimizer.Road.Search;

/// <summary>What each operation adds to <see cref="RoadWorkingSolution.Effort"/>.</summary>
/// <remarks>
/// The count stands in for time and is the same on every machine. These weights define the unit of work, so a change to
/// one changes the plan that a work limit gives.
/// </remarks>
internal static class SearchEffort
{
    /// <summary>Evaluating a changed tour or customer, or updating a visit's unit cost.</summary>
    public const int Evaluation = 4;

    public const int RemoveVisit = 30;

    public const int InsertVisit = 40;

    /// <summary>Scanning a tour for its best position, beside what its stops add.</summary>
    public const int ScanTour = 8;

    /// <summary>Each stop of that scan where loads have a cost. Without one, two stops count 1.</summary>
    public const int ScanLadenStop = 4;

    /// <summary>Pricing one quantity of an insertion, beside what its candidates add.</summary>
    public const int PriceQuantity = 4;

    /// <summary>Each of those candidates with splits. Without them it counts 1.</summary>
    public const int PriceSplitCandidate = 3;

    public const int DrawMove = 15;

    /// <summary>Each stop that a move hands to another tour.</summary>
    public const int TransferStop = 3;

    /// <summary>Scanning a node of the flow, beside what its arcs add.</summary>
    public const int ScanNode = 10;

    /// <summary>Each arc of that scan that passes through a customer.</summary>
    public const int ScanArc = 4;

    /// <summary>Each pair of visits between which a customer's quantities might shift.</summary>
    public const int PriceShift = 3;
}
