namespace Optimizer.Tankers;

/// <summary>Laden tankers at sea that arrive within the horizon, and may wait there before they discharge.</summary>
/// <param name="Leg">Their entry in the scenario.</param>
/// <param name="Type">Their tanker type.</param>
/// <param name="Harbour">Where they arrive.</param>
/// <param name="Tank">The store that they discharge into.</param>
/// <param name="MostWait">The longest wait. None takes them further than just past the horizon.</param>
internal sealed record WaitingCargo(AtSea Leg, int Type, int Harbour, int Tank, int MostWait)
{
    /// <summary>Counted from 0.</summary>
    public int Arrival => Leg.Arrives - 1;

    /// <summary>How many join the fleet in the harbour once they have discharged.</summary>
    public int FleetTankers => Leg.Chartered ? 0 : Leg.Tankers;
}
