using Optimizer.Tankers;
using static Optimizer.Tests.Tankers.HandCases;

namespace Optimizer.Tests.Tankers.Checking;

public sealed class TankerCheckerTests
{
    // One tanker feeds the inlet and stays there. A rented one goes round to the outlet, and on to the port.
    private static readonly TankerPlan Sound = new()
    {
        Dispatches = [new(1, "feed", "small", 1, 10), new(1, "round", "small", 1, 0), new(3, "onward", "small", 1, 10)],
        Rentals = [new(1, "gulf", "small", 1, 0)],
        PipelineFlows = [new(2, "pipe", 10)],
    };

    private static readonly TankerPlan Short = new()
    {
        Status = PlanStatus.Violated,
        Violations = [new(TankerRules.MinStock, "port", 4, 2, "")],
    };

    private static readonly Dictionary<string, (TankerScenario Scenario, TankerPlan Plan)> Breaches = new()
    {
        ["unknown-id nowhere 2"] = (Piped, Plus(new Dispatch(2, "nowhere", "small", 1, 0))),
        ["horizon round 5"] = (Piped, Plus(new Dispatch(5, "round", "small", 1, 0))),
        ["negative round 2"] = (Piped, Plus(new Dispatch(2, "round", "small", -1, 0))),
        ["tanker-count gulf 4"] = (Piped, Plus(new Dispatch(4, "round", "small", 1, 0))),
        ["load round 1"] = (Piped.With("gulf", gulf => gulf with { Supply = null }), Carrying("round", 0.001)),
        ["load onward 3"] = (Piped, Carrying("onward", 9)),
        ["closed round 1"] = (WithRound(route => route with { Closed = [1] }), Sound),
        ["tanker-type round 1"] = (WithRound(route => route with { Cost = new Dictionary<string, double>() }), Sound),
        ["supply gulf 1"] = (Piped.With("gulf", gulf => gulf with { Supply = Series.Of(9, 10) }), Sound),
        ["berths inlet 2"] = (Piped.With("inlet", inlet => inlet with { Berths = 0 }), Sound),
        ["pipeline-capacity pipe 2"] = (
            Piped with
            {
                Pipelines = [Piped.Pipelines[0] with { Capacity = Series.Of(10, 9) }],
            },
            Sound
        ),
        ["max-rented small 4"] = (Piped, Plus(new Rental(4, "gulf", "small", 1, 0))),
        ["returns small 1"] = (Piped, Sound with { Rentals = [new(1, "gulf", "small", 2, 1)] }),
        ["rental-place inlet 3"] = (Piped, Plus(new Rental(3, "inlet", "small", 0, 1))),
        ["min-stock port 3"] = (Piped.With("port", port => port with { MinStock = -4 }), Sound),
        ["max-stock outlet 4"] = (
            Piped.With("outlet", outlet => outlet with { MaxStock = 10 }) with
            {
                InPipeline = [new("pipe", 4, 1)],
            },
            Sound
        ),
        ["ending-stock port 4"] = (Piped.With("port", port => port with { EndingStock = 3 }), Sound),
    };

    private static readonly Dictionary<string, TankerPlan> Untruths = new()
    {
        ["reports a cost of 83"] = Sound with { Cost = 83 },
        ["above the cost"] = Sound with { LowerBound = 90 },
        ["called optimal"] = Sound with { Status = PlanStatus.Optimal, LowerBound = 80 },
        ["no limit gives way"] = Sound with { Status = PlanStatus.Violated },
        ["is not declared"] = Short with { Violations = [] },
        ["is declared as 1, but is 2"] = Short with { Violations = [Short.Violations[0] with { Amount = 1 }] },
        ["no such limit gives way"] = Short with
        {
            Violations = [.. Short.Violations, Short.Violations[0] with { Period = 3 }],
        },
        ["status is not"] = Short with { Status = PlanStatus.Feasible },
        ["has no lower bound"] = Short with { LowerBound = 0 },
    };

    public static TheoryData<string> BreachNames => [.. Breaches.Keys];

    public static TheoryData<string> UntruthNames => [.. Untruths.Keys];

    [Fact]
    public void Check_ASoundPlan_PricesEveryCause()
    {
        CheckReport report = TankerChecker.Check(Piped, Sound);

        // The port closes at 1, -2, -5 and 2.
        Assert.Equal(
            new Dictionary<string, double>
            {
                ["sailing"] = 4 + 6 + 5,
                ["operating"] = 2 * (1 + 2 + 1),
                ["canal"] = 1,
                ["rental"] = 7,
                ["hire"] = 3 * 4,
                ["pierage"] = 3,
                ["pipeline"] = 0.5 * 10,
                ["holding"] = 1 + 2,
                ["backlog"] = 5 * (2 + 5),
            },
            report.CostBreakdown
        );
        Assert.Equal(89, report.Cost);
        Assert.Equal([26, 21, 36, 6], report.PeriodCosts);
        Assert.Empty(report.Broken);
        Assert.True(report.AsDeclared);
    }

    [Theory]
    [MemberData(nameof(BreachNames))]
    public void Check_OneBreach_IsNamedWithPlaceAndPeriod(string breach)
    {
        CheckReport report = TankerChecker.Check(Breaches[breach].Scenario, Breaches[breach].Plan);

        Assert.Equal([breach], report.Broken.Select(broken => $"{broken.Rule} {broken.Place} {broken.Period}"));
        Assert.False(report.AsDeclared);
    }

    [Theory]
    [MemberData(nameof(BreachNames))]
    public void Check_ADeclaredBreach_IsExcusedOnlyForStock(string breach)
    {
        (TankerScenario scenario, TankerPlan plan) = Breaches[breach];
        TankerPlan declared = plan with
        {
            Status = PlanStatus.Violated,
            Violations = TankerChecker.Check(scenario, plan).Broken,
        };

        Assert.Equal(
            breach.Contains("-stock", StringComparison.Ordinal),
            TankerChecker.Check(scenario, declared).AsDeclared
        );
    }

    [Theory]
    [MemberData(nameof(UntruthNames))]
    public void Check_AnUntrueClaim_IsFound(string words) =>
        Assert.Contains(
            words,
            Assert.Single(TankerChecker.Check(Piped, Untruths[words]).Discrepancies),
            StringComparison.Ordinal
        );

    [Fact]
    public void Check_WhatWasCommittedBefore_MayBeDeclared()
    {
        TankerScenario crowded = Piped with { Periods = 1, AtSea = [new("feed", "small", 1, 2, 10)] };
        TankerPlan plan = Short with
        {
            Violations = [new(TankerRules.Berths, "inlet", 1, 1, ""), new(TankerRules.MaxRented, "small", 1, 1, "")],
        };

        Assert.Empty(TankerChecker.Check(crowded, plan).Discrepancies);
    }

    [Fact]
    public void Check_AVoyageThatEndsAfterTheHorizon_PaysOnlyThePeriodsWithin()
    {
        TankerScenario scenario = Piped with { AtSea = [new("round", "small", 9, 1)] };

        Assert.Equal(
            2 * (4 + 1),
            TankerChecker
                .Check(scenario, new TankerPlan { Dispatches = [new(4, "round", "small", 1, 0)] })
                .CostBreakdown["operating"]
        );
    }

    private static TankerPlan Carrying(string route, double quantity) =>
        Sound with
        {
            Dispatches =
            [
                .. Sound.Dispatches.Select(dispatch =>
                    dispatch.Route == route ? dispatch with { Quantity = quantity } : dispatch
                ),
            ],
        };

    private static TankerPlan Plus(Dispatch dispatch) => Sound with { Dispatches = [.. Sound.Dispatches, dispatch] };

    private static TankerPlan Plus(Rental rental) => Sound with { Rentals = [.. Sound.Rentals, rental] };

    private static TankerScenario WithRound(Func<Route, Route> change) =>
        Piped with
        {
            Routes = [.. Piped.Routes.Select(route => route.Id == "round" ? change(route) : route)],
        };
}
