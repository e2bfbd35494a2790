using Optimizer.Voyages;

namespace Scheduler.Replanning.Voyages;

/// <summary>What follows from the stored fields of a movement or a call.</summary>
internal static class VoyageLookups
{
    /// <summary>
    /// The hour at which its ship is free: as news says, or else as planned plus the late start that waiting does not
    /// absorb.
    /// </summary>
    public static double FreeAt(this ShipMovement movement) =>
        movement.Delay?.Until ?? (movement.Ends + Math.Max(0, movement.LateStart - movement.Waiting));

    public static bool Serves(this BookedCall call, Cargo cargo) =>
        (call.Action, call.Port, call.Product) == (cargo.Action, cargo.Port, cargo.Product);
}
