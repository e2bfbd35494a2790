using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers.Search;

public sealed class ManySitesTests
{
    [Theory]
    [InlineData(Loading.Full)]
    [InlineData(Loading.Partial)]
    public void TheFirstStart_GivesAPlanThatKeepsEveryRule_AndIsNearItsBound(Loading loading)
    {
        TankerPlan plan = Solving.Checked(CoastTimes(20, loading), new SolveOptions { WorkLimit = 60 });

        Assert.Equal((PlanStatus.Feasible, false), (plan.Status, plan.Degraded));
        Assert.InRange(plan.Gap!.Value, 0, 5);
    }

    // Without any sailing each of the 600 customers would end far below its floor.
    [Fact]
    public void WithNoWorkForAStart_TheReorderRuleStandsIn()
    {
        TankerScenario large = CoastTimes(100, Loading.Full);

        TankerPlan plan = Solving.Checked(large, new SolveOptions { WorkLimit = 1 });

        Assert.True(plan.Degraded);
        Assert.NotEmpty(plan.Dispatches);
        Assert.Equal(
            Solving.Checked(large, new SolveOptions { Method = SolveMethods.Reorder }).Dispatches,
            plan.Dispatches
        );
    }

    // Each customer has so many copies, and the fleet and the pipeline grow with them.
    private static TankerScenario CoastTimes(int copies, Loading loading)
    {
        TankerScenario coast = Solving.Coast(loading);
        HashSet<string> customers =
        [
            .. coast.Harbours.Where(at => at.Role == HarbourRole.Customer).Select(at => at.Id),
        ];
        IEnumerable<int> Copies(params string[] ids) => Enumerable.Range(0, ids.Any(customers.Contains) ? copies : 1);
        string Renamed(string id, int copy) => customers.Contains(id) ? $"{id}-{copy}" : id;
        return coast with
        {
            TankerTypes = [.. coast.TankerTypes.Select(type => type with { MaxRented = copies * type.MaxRented })],
            Harbours =
            [
                .. from harbour in coast.Harbours
                from copy in Copies(harbour.Id)
                select harbour.Role is HarbourRole.Inlet or HarbourRole.Outlet
                    ? harbour with
                    {
                        Stock = copies * harbour.Stock,
                        MaxStock = copies * 400,
                    }
                    : harbour with
                    {
                        Id = Renamed(harbour.Id, copy),
                    },
            ],
            Routes =
            [
                .. from route in coast.Routes
                from copy in Copies(route.From, route.To)
                select route with
                {
                    Id = $"{route.Id}-{copy}",
                    From = Renamed(route.From, copy),
                    To = Renamed(route.To, copy),
                },
            ],
            Pipelines = [coast.Pipelines[0] with { Capacity = Series.Constant(copies * 130) }],
        };
    }
}
