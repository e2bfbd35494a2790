using Optimizer.Files;
using Optimizer.Tankers;

namespace Optimizer.Tests.Tankers;

public sealed class GradedFileTests
{
    [Theory]
    [InlineData("contracts.0.grade='sourr'", "contracts[0].grade", "no such grade")]
    [InlineData("contracts.0.harbour='town'", "contracts[0].harbour", "supply harbour")]
    [InlineData("contracts.0.id='crude'", "contracts[0].id", "same id")]
    [InlineData(
        "contracts.0.windows=[{'from':3,'to':2}]",
        "contracts[0].windows[0].to",
        "before the window's first period"
    )]
    [InlineData("contracts.0.windows=[{'from':1,'to':2,'min':5,'max':4}]", "contracts[0].windows[0].min", "above max")]
    [InlineData("harbours.1.stock=5", "harbours[1].stock", "lists its tanks")]
    [InlineData("harbours.1.latitude=5", "harbours[1].longitude", "both coordinates")]
    [InlineData(
        "harbours.1.tanks.0.production=5",
        "harbours[1].tanks[0].production",
        "Only a tank at a supply harbour"
    )]
    [InlineData("harbours.1.tanks.0.minStock=[0,300]", "harbours[1].tanks[0].minStock", "above maxStock")]
    [InlineData("tankerTypes.0.ships=['Ada']", "tankerTypes[0].ships", "only 0 of this type")]
    [InlineData(
        "tankerTypes.0.committed=[{'tankers':1,'until':2}]",
        "tankerTypes[0].committed",
        "on hire at the start"
    )]
    [InlineData("routes.0.leadTime='P11'", "routes[0].leadTime", "not an ISO 8601 duration")]
    [InlineData("routes.0.leadTime='P11D'; calendar=null", "routes[0].leadTime", "needs a calendar")]
    public void BadField_IsNamedWithItsCause(string edits, string field, string cause)
    {
        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => GradedCase.Read(edits)).Faults);

        Assert.Equal(field, fault.Field.Split(" (")[0]);
        Assert.Contains(cause, fault.Problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        "grades=[{'id':'sour'},{'id':'sweet'},{'id':'heavy'}]; harbours.1.tanks.0.accepts={'heavy':0}",
        "No grade that crude takes can reach it"
    )]
    [InlineData("contracts.0.windows=[{'from':1,'to':4,'min':50,'max':80}]", "No ship can lift the minimum of term")]
    public void HopelessTerms_AreNamed(string edits, string warning)
    {
        Assert.Empty(GradedCase.Read("").Warnings);
        Assert.Contains(GradedCase.Read(edits).Warnings, text => text.Contains(warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("P1W", "P11D", 2)]
    [InlineData("P1W", "P14D", 2)]
    [InlineData("P1W", "PT36H", 1)]
    [InlineData("P1D", "P2W", 14)]
    [InlineData("P1D", "PT36H", 2)]
    [InlineData("P1M", "P3D", 1)]
    public void LeadTime_AsADuration_RoundsUpToPeriods(string step, string duration, int periods) =>
        Assert.Equal(
            periods,
            GradedCase.With($"calendar.step='{step}'; routes.0.leadTime='{duration}'").Routes[0].LeadTime
        );

    [Fact]
    public void Dates_StandForPeriods()
    {
        TankerScenario network = GradedCase.With(
            "contracts.0.windows=[{'from':'2027-01-11','to':'2027-01-31'}]; routes.0.closed=['2027-01-20',4]"
        );

        Assert.Equal(new LiftingWindow(2, 4), Assert.Single(network.Contracts[0].Windows));
        Assert.Equal([3, 4], network.Routes[0].Closed);
    }

    [Fact]
    public void RandomNetworks_AreWrittenAsTheyAreRead() =>
        Assert.All(
            Enumerable.Range(0, 200).Select(seed => ScenarioFile.Write(RandomGradedNetworks.Small(seed))),
            text => Assert.Equal(text, ScenarioFile.Write(ScenarioFile.Parse(text, "again").Scenario))
        );
}
