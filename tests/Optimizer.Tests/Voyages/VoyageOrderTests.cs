using Optimizer.Files;
using Optimizer.Voyages;

namespace Optimizer.Tests.Voyages;

public sealed class VoyageOrderTests
{
    [Theory]
    [MemberData(nameof(VoyageCases.Methods), MemberType = typeof(VoyageCases))]
    public void TheOrderOfTheLists_ChangesNoPlan(string method)
    {
        VoyageScenario drawn = RandomVoyages.Draw(seed: 3, ships: 2, lots: 3, whole: true);
        VoyageScenario fleet = drawn with { Ships = [.. drawn.Ships, drawn.Ships[0] with { Id = "a-twin" }] };
        string RoutesOf(VoyageScenario scenario) =>
            PlanFile.Write(
                new VoyagePlan
                {
                    Routes = VoyageSolver.Solve(scenario, new SolveOptions { Method = method, WorkLimit = 30 }).Routes,
                }
            );

        string reversed = RoutesOf(
            fleet with
            {
                Products = [.. fleet.Products.Reverse()],
                Ports = [.. fleet.Ports.Reverse()],
                Legs = [.. fleet.Legs.Reverse()],
                Ships = [.. fleet.Ships.Reverse()],
                Cargoes = [.. fleet.Cargoes.Reverse()],
            }
        );

        Assert.Contains("\"calls\"", reversed, StringComparison.Ordinal);
        Assert.Equal(RoutesOf(fleet), reversed);
    }
}
