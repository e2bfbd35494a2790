using Microsoft.Extensions.Configuration;
using Optimizer.Files;
using Scheduler.Replanning.Networks;
using Scheduler.Worker.Settings;

namespace Scheduler.Tests.Processes;

public sealed class SettingsTests
{
    private const string Network = "Scheduler:Networks:0";

    [Fact]
    public void Values_AsPeopleTypeThem_AreBound()
    {
        NetworkSettings network = Assert.Single(
            Read(
                ("worklimit", "1e3"),
                ("Gap", " 0.02 "),
                ("Shadow", "TRUE"),
                ("Seed", "-7"),
                ("Cron", ""),
                ("Policy", " "),
                ("HoldWhen:RentalsJump", "2.0"),
                ("Tables:Columns:North Port", "Barrels"),
                ("Tables:Columns:period", "")
            ).Networks
        );

        Assert.Equal(
            (1000, 0.02, true, -7, Policies.Warm),
            (network.WorkLimit, network.Gap, network.Shadow, network.Seed, network.Policy)
        );
        Assert.Null(network.Cron);
        Assert.Equal(new HoldLimits(RentalsJump: 2), network.HoldWhen);
        Assert.Equal(("Barrels", ""), (network.Tables.Columns["North Port"], network.Tables.Columns["period"]));
    }

    [Theory]
    [InlineData("WorkLimit", "1.5", "Give a whole number from 0 to 1000000000000000.")]
    [InlineData("Gap", "2%", "Give one from 0 to 1000000.")]
    [InlineData("Gap", "0,02", "Give one from 0 to 1000000.")]
    [InlineData("Gap", "NaN", "Give one from 0 to 1000000.")]
    [InlineData("TimeLimitSeconds", "0", "Give one from 0.001 to 1000000.")]
    [InlineData("Shadow", "1", "Write one of those words.")]
    [InlineData("Policy", "hedgd", "Did you mean \"hedged\"?")]
    [InlineData("Tables:Dates", "dmyy", "Did you mean \"dmy\"?")]
    [InlineData("Tables:Decimal", "coma", "Did you mean \"comma\"?")]
    [InlineData("Tables:RowLength", "weekly", "Write one such as P1D, P1W or P1M.")]
    [InlineData("HoldWhen", "true", "See docs/operations.md for its keys.")]
    [InlineData("HoldWhen:Violations", "true", "Did you mean \"Violation\"?")]
    public void ABadValue_IsNamedWithItsFix(string key, string value, string fix)
    {
        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => Read((key, value))).Faults);

        Assert.Equal(($"{Network}:{key}", fix), (fault.Field, fault.Fix));
    }

    [Fact]
    public void AListWhereOneValueBelongs_IsNamed()
    {
        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => Read(("Seed:0", "4"))).Faults);

        Assert.Equal(($"{Network}:Seed", "This must be one value."), (fault.Field, fault.Problem));
    }

    [Fact]
    public void ANetworkWithOnlyBlankValues_IsNotPassedOver()
    {
        InputFault fault = Assert.Single(Assert.Throws<BadInputException>(() => Read(("File", ""))).Faults);

        Assert.Equal(($"{Network}:File", "This setting is missing."), (fault.Field, fault.Problem));
    }

    private static DaemonSettings Read(params (string Key, string Value)[] entries) =>
        new(
            new ConfigurationBuilder()
                .AddInMemoryCollection([new($"{Network}:File", "network.json")])
                .AddInMemoryCollection(
                    entries.Select(entry => KeyValuePair.Create($"{Network}:{entry.Key}", (string?)entry.Value))
                )
                .Build()
        );
}
