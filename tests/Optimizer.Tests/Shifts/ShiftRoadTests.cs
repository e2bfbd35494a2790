using Optimizer.Files;
using Optimizer.Shifts;

namespace Optimizer.Tests.Shifts;

public sealed class ShiftRoadTests
{
    [Fact]
    public void NoShift_TakesAMissingRoad_AndTheCheckerRefusesOneThatDoes()
    {
        ShiftScenario open = ShiftCases.Line;
        var travel = new Travel(open);
        IEnumerable<int> places = Enumerable.Range(0, travel.Sites.Length);
        int mill = travel.Places[ShiftCases.ToTheMill.Stops[^1].Site];
        ScenarioReadResult read = ScenarioFile.Parse(
            ScenarioFile.Write(
                open with
                {
                    Distances =
                    [
                        .. places.Select(from =>
                            places
                                .Select(to =>
                                    to == mill && from != to ? double.PositiveInfinity : travel.Distance(from, to)
                                )
                                .ToArray()
                        ),
                    ],
                }
            ),
            "n.json"
        );
        var closed = (ShiftScenario)read.Scenario;

        Assert.EndsWith("No road leads there and back.", Assert.Single(read.Warnings), StringComparison.Ordinal);
        Assert.Empty(ShiftCases.Solve(closed).DropsAt(travel.Sites[mill].Id));
        Assert.Contains(ShiftChecker.Check(closed, new ShiftPlan { Shifts = [ShiftCases.ToTheMill] }).Broken, broken =>
            broken.Rule == "no-road"
        );
    }
}
