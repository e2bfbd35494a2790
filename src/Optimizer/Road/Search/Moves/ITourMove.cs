namespace Optimizer.Road.Search.Moves;

/// <summary>A change to the order of stops within one period, in three steps: price it, check it, make it.</summary>
/// <remarks>
/// Moves are structs and are passed as type arguments, so trying one allocates nothing and makes no virtual call. A cut
/// at position p is the leg that ends at stop p; at the tour's count it is the leg back to the depot.
/// </remarks>
internal interface ITourMove
{
    /// <summary>Whether some stops are then driven in the opposite direction.</summary>
    bool Reverses { get; }

    /// <summary>The length of the legs that it adds less that of those it cuts, in constant time.</summary>
    /// <remarks>
    /// It only screens the move. It leaves out what loads and the empty return cost, and that a reversed stretch has
    /// another length where distances are asymmetric. The trial is judged by its true cost.
    /// </remarks>
    double AddedDistance(TourEditor editor);

    /// <summary>Whether it can be made. Capacity is not checked here, since the flow may yet make room.</summary>
    bool IsValid(TourEditor editor);

    void Apply(TourEditor editor);
}
