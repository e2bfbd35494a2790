namespace Optimizer.Tankers.Mirplib;

/// <summary>An instance of Group 2 of MIRPLib, the maritime inventory routing library. All indices count from 0.</summary>
/// <param name="Periods">The horizon.</param>
/// <param name="SpotPrice">The price of a unit that is traded with no ship in the first period.</param>
/// <param name="SpotDiscount">The factor on that price for each later period.</param>
/// <param name="EarlyExitReward">For each vessel and each period after its last operation.</param>
/// <param name="Ports">The first loads, and the others discharge.</param>
/// <param name="Classes">The classes of vessel.</param>
/// <param name="Vessels">The fleet.</param>
internal sealed record MirplibInstance(
    int Periods,
    double SpotPrice,
    double SpotDiscount,
    double EarlyExitReward,
    IReadOnlyList<MirplibPort> Ports,
    IReadOnlyList<VesselClass> Classes,
    IReadOnlyList<Vessel> Vessels
)
{
    public const int LoadPort = 0;

    public double SpotCost(int period) => SpotPrice * Math.Pow(SpotDiscount, period);
}

/// <summary>A port, whose <paramref name="Rates"/> are its production or its use in each period of the horizon.</summary>
internal sealed record MirplibPort(double Capacity, double InitialInventory, int Berths, double Fee, double[] Rates);

/// <summary>A class of vessel. Its lists are by discharge port, and its costs include the fee at the end of the passage.</summary>
internal sealed record VesselClass(double Capacity, int[] TravelPeriods, double[] LadenCost, double[] BallastCost);

/// <summary>A vessel that appears at a port in its first period: empty at the load port, and full at any other.</summary>
internal sealed record Vessel(int Class, int Port, int FirstPeriod);
