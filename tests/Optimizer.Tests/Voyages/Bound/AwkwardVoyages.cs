using Optimizer.Pins;
using Optimizer.Voyages;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages.Bound;

/// <summary>
/// The scenarios of <see cref="RandomVoyages"/>, with the further features that a bound must allow for.
/// </summary>
internal static class AwkwardVoyages
{
    /// <summary>
    /// Adds barred ships, volume limits in port, and a second wave of cargo. In half of the scenarios handling is
    /// almost instant and waiting is free, so that a relaxation has no slack in which an error could hide.
    /// </summary>
    public static VoyageScenario Draw(int seed, int ships, int lots, bool whole)
    {
        VoyageScenario drawn = RandomVoyages.Draw(seed, ships, lots, whole);
        var random = new Random(-seed);
        bool tight = seed % 2 == 0;
        double delay = random.Next(3) * 40;
        Cargo Varied(Cargo cargo)
        {
            // A pickup and its delivery have the same number, and so stay in the same wave.
            double later = cargo.Id[^1] % 2 * delay;
            return cargo with
            {
                Earliest = cargo.Earliest + later,
                Latest = cargo.Latest + later - (random.Next(2) * 0.6 * (cargo.Latest - cargo.Earliest)),
                ServedBy = random.Next(8) == 0 ? [drawn.Ships[random.Next(ships)].Id] : [],
            };
        }

        return drawn with
        {
            Rules = drawn.Rules with { MaxCallsPerSide = drawn.Rules.MaxCallsPerSide + random.Next(2) },
            Cargoes = [.. drawn.Cargoes.Select(Varied)],
            Ports =
            [
                .. drawn.Ports.Select(port =>
                    port with
                    {
                        HandlingRate = port.HandlingRate * (tight ? 1e6 : 1),
                        MaxVolume = random.Next(8) == 0 ? 3 * drawn.Parcel : null,
                    }
                ),
            ],
            Ships = [.. drawn.Ships.Select(ship => tight ? ship with { WaitingCostPerHour = 0 } : ship)],
        };
    }

    /// <summary>
    /// A scenario cut down to what a quick plan serves, with that plan. Every third has one of the plan's calls pinned.
    /// </summary>
    public static (VoyageScenario Scenario, VoyagePlan Plan) Servable(int seed, int ships, int lots)
    {
        VoyageScenario drawn = Draw(seed, ships, lots, whole: seed % 4 < 2);
        VoyagePlan plan = VoyageSolver.Fallback(drawn, Options() with { SelfChecking = false });
        (string Ship, PortCall Call)[] calls = plan.AllCalls();
        ILookup<string, double> served = calls.ToLookup(made => made.Call.Cargo, made => made.Call.Quantity);
        VoyageScenario scenario = drawn with
        {
            Cargoes =
            [
                .. drawn
                    .Cargoes.Where(cargo => served.Contains(cargo.Id))
                    .Select(cargo => cargo with { Quantity = served[cargo.Id].Sum() }),
            ],
            Pins =
            [
                .. calls
                    .Take(seed % 3 == 0 ? 1 : 0)
                    .Select(made => new CargoPin(made.Ship, made.Call.Cargo, made.Call.Quantity)),
            ],
        };
        return (scenario, plan);
    }
}
