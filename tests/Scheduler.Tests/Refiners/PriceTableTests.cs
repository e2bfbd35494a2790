using Forecast.Adapter.Drops;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Refiners;

public sealed class PriceTableTests
{
    [Theory]
    [InlineData("any.csv", "date,contract,price\n2026-01-02,cheap,2\n2026-01-05,cheap,2.5\n")]
    [InlineData("price-forecast.csv", "Date;Item;Price (USD/t)\n02.01.2026;Cheap ;2,0\n05.01.2026;cheap;2,5\n")]
    [InlineData("any.csv", "period,cheap,small\n2,2,\n3,,1.2\n5,2.5,\n")]
    [InlineData("any.csv", "contract,2026-01-02,2026-01-05\ncheap,2,2.5\n")]
    [InlineData(
        "any.csv",
        "date,contract,price\n2025-11-01,cheap,7\n2025-12-01,cheap,1\n2026-01-05,cheap,2.5\n2026-01-02,cheap,2\n"
    )]
    public async Task Table_InAnyShape_GivesPricesThatHoldUntilTheNext(string name, string text)
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of());
        foreach (Envelope message in await DropAsync(rig, name, text))
        {
            await rig.TakeAsync(message.Exchange, message.Body);
        }

        await rig.WakeAtAsync(1);

        Assert.Equal([1, 2, 2, 2, 2.5, 2.5], rig.PricesOf("cheap"));
    }

    [Theory]
    [InlineData("low-price.csv", "period,port\n1,80\n")]
    [InlineData("prices.csv", "period,site,quantity,price\n1,port,80,3\n")]
    [InlineData("any.csv", "period,port,price\n1,80,3\n")]
    public async Task Forecast_ThatSpeaksOfPrices_IsStillAForecast(string name, string text)
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of());

        Assert.Equal(Exchanges.Forecasts, Assert.Single(await DropAsync(rig, name, text)).Exchange);
    }

    [Theory]
    [InlineData("period,contract,price\n2,chaep,2\n", "row 2, column B (contract)", "no such item")]
    [InlineData("period,contract,price\n2,cheap,-2\n", "row 2, column C (price)", "cannot be negative")]
    [InlineData("period,contract,price\n2,cheap,2\n2,cheap,3\n", "row 3, column C (price)", "Row 2 has a figure")]
    [InlineData("period,contract,price\n2,cheap,2\n3,cheap,\n", "row 3, column C (price)", "empty")]
    public async Task Fault_IsNamedByItsCell(string text, string place, string cause)
    {
        await using Rig rig = await Rig.StartAsync(GradedShuttle.Of());

        InputFault fault = Assert.Single(
            (await Assert.ThrowsAsync<BadInputException>(() => DropAsync(rig, "any.csv", text))).Faults
        );

        Assert.Equal(place, fault.Field);
        Assert.Contains(cause, fault.Problem, StringComparison.Ordinal);
    }

    private static async Task<List<Envelope>> DropAsync(Rig rig, string name, string text)
    {
        string path = Path.Combine(rig.Folder, name);
        await File.WriteAllTextAsync(path, text);
        return new DroppedFile(path, name, "table", rig.Clock.GetUtcNow())
            .ToCheckedMessages(rig.Catalog, rig.Clock, [])
            .ConvertAll(message => message.Envelope);
    }
}
