using Optimizer.Files;
using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

public sealed class GradedSolveTests
{
    private const double Slack = 1e-3;

    public static TheoryData<int> Batches => [.. Enumerable.Range(0, 5)];

    [Theory]
    [InlineData("", 337)]
    [InlineData("routes.0.charter.ship=30", 330)]
    [InlineData("tankerTypes.0.freightIndex=0.2", 320)]
    [InlineData("contracts.0.price=6", 537)]
    [InlineData("contracts.0.price=[1,2]", 239)]
    [InlineData("contracts.0.limit=[100,99]", 339)]
    [InlineData("contracts.0.windows=[{'from':1,'to':4,'max':150,'lifted':60}]", 537)]
    [InlineData("contracts.1.windows=[{'from':1,'to':4,'min':100}]; contracts.1.shortfallCost=3", 537)]
    [InlineData("contracts.1.windows=[{'from':1,'to':4,'min':100}]; contracts.1.shortfallCost=1", 437)]
    [InlineData("contracts.1.windows=[{'from':1,'to':5,'min':100}]; contracts.1.shortfallCost=3", 337)]
    [InlineData("routes.0.maxLoad=50", 372)]
    [InlineData("harbours.1.tanks.0.spot={'cost':3}", 300)]
    [InlineData("harbours.1.tanks.0.spot={'cost':3,'limit':20}", 337)]
    [InlineData("harbours.1.berths=[1,1,0,1]", 339)]
    [InlineData("harbours.0.berths=[1,0]", 339)]
    [InlineData("harbours.1.tanks.0.minStock=[0,60,0]", 339)]
    [InlineData("harbours.0.berths=[1,0]; harbours.1.tanks.0.maxStock=[200,0,200]; harbours.1.maxWait=1", 346)]
    [InlineData("harbours.0.tanks=[{'id':'field','grade':'sweet','maxStock':500,'production':50}]", 37)]
    [InlineData(
        "harbours.0.tanks=[{'id':'field','grade':'sweet','maxStock':100,'production':60,'spot':{'cost':0.5}}]",
        57
    )]
    [InlineData("pins=[{'date':'2027-01-12','route':'out','tankerType':'ship','tankers':1,'chartered':true}]", 400)]
    public void EachTerm_GivesTheCostWorkedByHand(string edits, double cost)
    {
        TankerScenario network = GradedCase.With(edits);

        Assert.All((string[])[SolveMethods.Mip, SolveMethods.Lagrangian], method =>
        {
            TankerPlan plan = Solving.Checked(
                network,
                new SolveOptions
                {
                    Method = method,
                    Gap = 0,
                    WorkLimit = 400,
                }
            );
            Assert.Empty(plan.Violations);
            Assert.Equal(cost, plan.Cost!.Value, Slack);
        });
    }

    [Fact]
    public void Rolling_LiftsItsShareOfAMinimum_ThatFallsDueAfterTheHorizon()
    {
        TankerScenario network = GradedCase.With(
            "contracts.1.windows=[{'from':1,'to':5,'min':125}]; contracts.1.shortfallCost=9"
        );

        Assert.DoesNotContain(Solving.Checked(network).Dispatches, leg => leg.Source == "extra");
        Assert.Contains(
            Solving.Checked(network, new SolveOptions { Rolling = true, WorkLimit = 400 }).Dispatches,
            leg => leg.Source == "extra"
        );
    }

    [Fact]
    public void Surrogate_SaysThatItKeepsToThePapersModel()
    {
        TankerPlan plan = Solving.Checked(
            GradedCase.With(""),
            new SolveOptions { Method = SolveMethods.Surrogate, WorkLimit = 100 }
        );

        Assert.Equal(SolveMethods.Lagrangian, plan.Method);
        Assert.Contains(plan.Warnings, warning => warning.Contains("paper", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void RandomNetworks_HaveTheirOptimum_BetweenTheBoundAndThePlan(int batch)
    {
        const int Seeds = 30;
        int feasible = 0;
        foreach (int seed in Enumerable.Range(Seeds * batch, Seeds))
        {
            TankerScenario network = RandomGradedNetworks.Small(seed);

            // Branching through a fifth period can take seconds.
            network = network with { Periods = Math.Min(network.Periods, 4) };
            var options = new SolveOptions
            {
                Rolling = seed % 4 == 0,
                Threads = 1,
                SelfChecking = true,
            };
            TankerPlan exact = Solving.Checked(
                network,
                options with
                {
                    Method = SolveMethods.Mip,
                    Gap = 0,
                    TimeLimit = TimeSpan.FromMinutes(4),
                }
            );
            TankerPlan plan = Solving.Checked(network, options with { WorkLimit = 120 });
            Solving.Checked(network, options with { Method = SolveMethods.Reorder });
            Solving.Checked(network, options with { WorkLimit = 10, ChurnCost = 2 }, plan);

            Assert.True(exact.Status != PlanStatus.Violated || plan.Status == PlanStatus.Violated, $"seed {seed}");
            if (plan.Status != PlanStatus.Violated)
            {
                feasible++;
                (double optimum, double cost) = (
                    exact.Objective ?? exact.Cost!.Value,
                    plan.Objective ?? plan.Cost!.Value
                );
                double bound = (options.Rolling ? plan.ObjectiveBound : plan.LowerBound)!.Value;
                Assert.True(
                    bound <= optimum + Slack && optimum <= (cost * 1.0001) + Slack,
                    $"seed {seed}: {bound}, {optimum}, {cost}"
                );
            }
        }

        Assert.InRange(feasible, Seeds / 3, Seeds);
    }

    [Fact]
    public void RandomNetworks_UseEveryField()
    {
        string all = string.Concat(
            Enumerable.Range(0, 300).Select(seed => ScenarioFile.Write(RandomGradedNetworks.Small(seed)))
        );
        string fields =
            "grades contracts demurrage minHire committed freightIndex ships tanks maxWait berths accepts production spot price limit "
            + "windows min max lifted shortfallCost charter maxLoad grade tank chartered waited returnLimits";

        Assert.All(fields.Split(' '), field => Assert.Contains($"\"{field}\":", all, StringComparison.Ordinal));
    }
}
