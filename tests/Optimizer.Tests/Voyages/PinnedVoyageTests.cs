using Optimizer.Files;
using Optimizer.Pins;
using Optimizer.Voyages;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages;

public sealed class PinnedVoyageTests
{
    /// <summary>The second ship costs more to sail, and the third comes too late.</summary>
    private static readonly VoyageScenario Fleet = Ferry with
    {
        Ships = [Ship("one"), Ship("two") with { LadenCostPerHour = 9 }, Ship("late") with { AvailableAt = 500 }],
    };

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(VoyageCases))]
    public void Pin_Forbids_Assigns_OrSharesOut(string method)
    {
        (string, double)[] Pickups(CargoPin pin) =>
            [
                .. Solve(Fleet with { Pins = [pin] }, method)
                    .AllCalls()
                    .Where(entry => entry.Call.Cargo == "p")
                    .Select(entry => (entry.Ship, entry.Call.Quantity)),
            ];

        Assert.Equal([("one", 100)], Pickups(new CargoPin("late", "p", 0)));
        Assert.Equal([("two", 100)], Pickups(new CargoPin("one", "d", 0)));
        Assert.Equal([("two", 100)], Pickups(new CargoPin("two", "p", null)));
        Assert.Equal([("one", 50), ("two", 50)], Pickups(new CargoPin("two", "d", 50)));
    }

    [Fact]
    public void Pin_ThatCannotBeKept_IsReported_AndOthersServeItsCargo()
    {
        VoyageScenario pinned = Fleet with { Pins = [new CargoPin("late", "p", null)] };
        VoyagePlan plan = Solve((VoyageScenario)ScenarioFile.Parse(ScenarioFile.Write(pinned), "pinned").Scenario);

        Violation missed = Assert.Single(plan.Violations);
        Assert.Equal(("pin", "p", 100), (missed.Rule, missed.Place, missed.Amount));
        Assert.Contains("within the window", missed.Cause, StringComparison.Ordinal);
        Assert.Equal(257, plan.Cost);
        Assert.Contains(
            "pin at p",
            VoyageChecker.Check(pinned, Solve(Fleet)).Discrepancies.Single(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Pins_TakenFromAPlan_AreKeptWithATrueBound_AndAnyOthersAreDeclared()
    {
        int kept = 0;
        for (int seed = 0; seed < 16; seed++)
        {
            VoyageScenario free = RandomVoyages.Draw(seed, ships: 3, lots: 3, whole: seed % 2 == 0);
            VoyagePlan known = Solve(free, work: 30);
            Solve(
                free with
                {
                    Pins =
                    [
                        new CargoPin("ship0", free.Cargoes[0].Id, null),
                        new CargoPin("ship1", free.Cargoes[^1].Id, seed % 3),
                    ],
                },
                warmStart: known,
                work: 20
            );
            if (known.Violations.Count == 0 && known.AllCalls()[0] is var (ship, call))
            {
                VoyagePlan plan = Solve(
                    free with
                    {
                        Pins = [new CargoPin(ship, call.Cargo, call.Quantity)],
                    },
                    warmStart: known,
                    work: 30
                );
                Assert.Empty(plan.Violations);
                Assert.False(plan.LowerBound > known.Cost + 0.01, $"seed {seed}");
                kept++;
            }
        }

        Assert.InRange(kept, 3, 16);
    }
}
