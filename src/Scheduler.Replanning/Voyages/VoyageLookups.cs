using Optimizer.Voyages;

namespace Scheduler.Replanning.Voyages;

/// <summary>What follows from the stored fields of a movement or a call.</summary>
internal static class VoyageLookups
{
    /// <summary>The hour at which its ship is free: as news says, but no sooner than it can be.</summary>
    public static double FreeAt(this ShipMovement movement) =>
        Math.Max(movement.Delay?.Until ?? double.NegativeInfinity, movement.EarliestEnd());

    /// <summary>Its planned end, plus the late start that waiting does not absorb.</summary>
    public static double EarliestEnd(this ShipMovement movement) =>
        movement.Ends + Math.Max(0, movement.LateStart - movement.Waiting);

    public static bool IsPosition(this ShipMovement movement) => movement is { Id: null, Delay: not null };

    public static bool Serves(this BookedCall call, Cargo cargo) =>
        (call.Action, call.Port, call.Product) == (cargo.Action, cargo.Port, cargo.Product);
}
