using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers.Checking;

public sealed class GradedCheckTests
{
    private static readonly TankerPlan Best = new()
    {
        Rentals = [new Rental(2, "well", "ship", 1, 0)],
        Dispatches = [new Dispatch(2, "out", "ship", 1, 100) { Source = "term" }],
    };

    [Fact]
    public void Cost_IsSplitByCause()
    {
        CheckReport report = TankerChecker.Check(GradedCase.With(""), Best);

        Assert.Empty(report.Broken);
        Assert.Equal((337, 200, 100), (report.Cost, report.CostBreakdown["purchase"], report.CostBreakdown["quality"]));
    }

    [Theory]
    [InlineData("contracts.0.limit=99", "the most is 99")]
    [InlineData("contracts.0.windows=[{'from':2,'to':9,'max':120,'lifted':30}]", "130 is lifted in periods 2 to 9")]
    [InlineData("harbours.1.tanks.0.accepts={'sweet':0}", "does not take sour")]
    [InlineData("harbours.0.berths=[1,0]", "1 laden tankers")]
    [InlineData("harbours.1.tanks.0.maxStock=[200,200,40,200]", "above the tank's top of 40")]
    [InlineData("routes.0.maxLoad=80", "must carry 80")]
    public void LimitOfTheNetwork_IsHeld(string edits, string cause) => AssertBreaks(edits, Best, cause);

    [Fact]
    public void Dispatch_NeedsASourceWhereThereIsAChoice_AndLeaveToWait()
    {
        AssertBreaks(
            "",
            Best with
            {
                Dispatches = [Best.Dispatches[0] with { Source = null }],
            },
            "It must be one of: term, extra"
        );
        AssertBreaks("", Best with { Dispatches = [Best.Dispatches[0] with { Wait = 1 }] }, "may wait 0");
        AssertBreaks(
            "routes.0.charter={}",
            Best with
            {
                Dispatches = [Best.Dispatches[0] with { Chartered = true }],
            },
            "ship may not"
        );
    }

    [Fact]
    public void Return_WaitsForTheMinimumHire()
    {
        TankerPlan plan = Best with
        {
            Rentals = [new Rental(1, "well", "ship", 2, 0), new Rental(3, "well", "ship", 0, 1)],
        };

        Assert.Empty(TankerChecker.Check(GradedCase.With("tankerTypes.0.minHire=2"), plan).Broken);
        AssertBreaks("tankerTypes.0.minHire=3", plan, "1 are returned");
    }

    [Fact]
    public void SpotTrade_NeedsTerms_AndKeepsToTheirLimit()
    {
        var plan = new TankerPlan { Spot = [new SpotTrade(3, "crude", 100)] };

        Assert.Equal(300, TankerChecker.Check(GradedCase.With("harbours.1.tanks.0.spot={'cost':3}"), plan).Cost);
        AssertBreaks("", plan, "no terms for spot trades");
        AssertBreaks("harbours.1.tanks.0.spot={'cost':3,'limit':60}", plan, "the most is 60");
    }

    [Fact]
    public void NamedShip_MustBeWhereItIsOrdered() =>
        AssertBreaks(
            "tankerTypes.0.ships=['Ada','Bea']; tankerTypes.0.owned=2; harbours.0.moored={'ship':2}",
            new TankerPlan
            {
                Dispatches =
                [
                    Best.Dispatches[0] with
                    {
                        Ships = ["Ada"],
                    },
                    Best.Dispatches[0] with
                    {
                        Period = 3,
                        Ships = ["Ada"],
                    },
                ],
            },
            "It is ordered as a ship at well"
        );

    private static void AssertBreaks(string edits, TankerPlan plan, string cause) =>
        Assert.Contains(TankerChecker.Check(GradedCase.With(edits), plan).Broken, broken =>
            broken.Cause.Contains(cause, StringComparison.Ordinal)
        );
}
