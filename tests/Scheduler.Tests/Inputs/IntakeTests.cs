using System.Text;
using Forecast.Adapter;
using Scheduler.Contracts;
using Scheduler.Drills.Harness;
using Scheduler.Replanning.Inputs;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Inputs;

public sealed class IntakeTests
{
    private const string Forecast = "'id':'a','network':'shuttle','issuedAt':'2026-01-01T00:00:00Z'";
    private const string Other = "'id':'a','network':'shuttle'";

    [Theory]
    [InlineData(Exchanges.Forecasts, "", "The message is empty")]
    [InlineData(Exchanges.Forecasts, "site;period\nport;1", "line 1, column 1")]
    [InlineData(Exchanges.Forecasts, "[]", "This must be an object")]
    [InlineData(Exchanges.Forecasts, "null", "This must be an object")]
    [InlineData(Exchanges.Forecasts, "{'other':1}", "network: This field is missing")]
    [InlineData(Exchanges.Forecasts, "{'id':'a','network':'shutle'}", "there is no network 'shutle'. Known: shuttle")]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Other},'demand':[{{'site':'port','period':1,'quantity':1}}]}}",
        "issuedAt (a): This field is missing"
    )]
    [InlineData(Exchanges.Forecasts, $"{{{Other},'issuedAt':'today','demand':[]}}", "This is not an instant")]
    [InlineData(Exchanges.Forecasts, $"{{{Forecast},'demand':[]}}", "The list is empty")]
    [InlineData(Exchanges.Forecasts, $"{{{Forecast},'demand':[null]}}", "demand[0] (a) = null: This must be an object")]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'well','period':1,'quantity':1}}]}}",
        "no harbour with a tank 'well'. Known: port"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'po\u200Brt','period':1,'quantity':1}}]}}",
        "Known: port. It only looks like one of those"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':1}}]}}",
        "demand[0].quantity (a): This field is missing"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':1,'quantiy':1}}]}}",
        "Did you mean \"quantity\"?"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':1,'quantity':-1}}]}}",
        "= -1: This cannot be negative"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':1,'quantity':NaN}}]}}",
        "not a finite number"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':1,'quantity':'5'}}]}}",
        "Remove the quotes"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':0,'quantity':1}}]}}",
        "period (a) = 0"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':20260101,'quantity':1}}]}}",
        "more than 5000 periods ahead"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','date':'2025-12-31','quantity':1}}]}}",
        "This is before period 1"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','date':'2026-01-02','period':1,'quantity':1}}]}}",
        "This lies in period 2"
    )]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':1,'quantity':1}},{{'site':'port','period':1,'quantity':2}}]}}",
        "a second figure for period 1"
    )]
    [InlineData(Exchanges.StockReadings, $"{{{Other},'site':'port','period':1}}", "stock (a): This field is missing")]
    [InlineData(
        Exchanges.Forecasts,
        $"{{{Forecast},'demand':[{{'site':'port','period':1,'quantity':1e8}}]}}",
        "more than 100000 loads"
    )]
    [InlineData(Exchanges.StockReadings, $"{{{Other},'site':'port','period':1,'stock':-1e8}}", "Check the unit")]
    [InlineData(Exchanges.StockReadings, $"{{{Other},'site':'port','stock':1}}", "A period or a date is needed")]
    [InlineData(
        Exchanges.StockReadings,
        "{'id':'a\\u0000','network':'shuttle','site':'port','period':1,'stock':1}",
        "control characters"
    )]
    [InlineData(Exchanges.Disruptions, $"{{{Other},'type':'route-close'}}", "Did you mean \"route-closed\"?")]
    [InlineData(
        Exchanges.Disruptions,
        $"{{{Other},'type':'route-closed','route':'suez','from':1,'to':2}}",
        "there is no route 'suez'"
    )]
    [InlineData(
        Exchanges.Disruptions,
        $"{{{Other},'type':'route-closed','route':'out','from':3,'to':2}}",
        "before the first period, 3"
    )]
    [InlineData(
        Exchanges.Disruptions,
        $"{{{Other},'type':'pipeline-limited','pipeline':'p','from':1,'to':2,'capacity':0}}",
        "there is no pipeline 'p'"
    )]
    [InlineData(
        Exchanges.Disruptions,
        $"{{{Other},'type':'arrival-delayed','decision':'nobody','arrives':3}}",
        "'nobody' is unknown"
    )]
    public async Task BadMessage_IsRejectedWithItsPlaceAndCause_AndStoresNothing(
        string exchange,
        string body,
        string reason
    )
    {
        await using Rig rig = await Rig.StartAsync();

        Assert.Contains(
            reason,
            await ReasonAsync(rig, exchange, Encoding.UTF8.GetBytes(body.Replace('\'', '"'))),
            StringComparison.Ordinal
        );
        Assert.Empty(await rig.Store.Inputs.PendingIdsAsync("shuttle", default));
    }

    [Fact]
    public async Task MessagePastALimit_IsRejected_WithAReasonThatFitsAHeader()
    {
        await using Rig rig = await Rig.StartAsync();
        Task<string> WithFigures(int count) =>
            ReasonAsync(
                rig,
                Exchanges.Forecasts,
                Encoding.UTF8.GetBytes(
                    $"{{{Forecast},'demand':[{string.Join(',', Enumerable.Repeat("{}", count))}]}}".Replace('\'', '"')
                )
            );

        Assert.Contains(
            "the limit is 16777216",
            await ReasonAsync(rig, Exchanges.Forecasts, new byte[MessageLimits.Bytes + 1]),
            StringComparison.Ordinal
        );
        Assert.Contains("the limit is 200000", await WithFigures(MessageLimits.Figures + 1), StringComparison.Ordinal);
        Assert.Contains(
            "depth",
            await ReasonAsync(rig, Exchanges.Forecasts, Encoding.UTF8.GetBytes(new string('[', 100_000))),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "not UTF-8",
            await ReasonAsync(rig, Exchanges.Forecasts, [0x7B, 0xFF, 0x7D]),
            StringComparison.Ordinal
        );
        Assert.InRange((await WithFigures(5_000)).Length, 100, MessageLimits.ReasonLength + 3);
    }

    [Theory]
    [InlineData("2026-01-01T06:00:00Z")]
    [InlineData("2026-01-01T06:00:00.123456+00:00")]
    [InlineData("2026-01-01T06:00:00.123456789Z")]
    [InlineData("2026-01-01 06:00:00")]
    [InlineData("2026-01-01T07:00+0100")]
    [InlineData("2026-01-01")]
    public async Task InstantsAsOtherLanguagesWriteThem_AreRead_BesideFieldsOfTheSendersOwn(string issuedAt)
    {
        await using Rig rig = await Rig.StartAsync();
        await rig.ForecastAsync(
            new
            {
                id = "a",
                network = "shuttle",
                issuedAt,
                model = "arima",
                demand = new[]
                {
                    new
                    {
                        site = "port",
                        date = issuedAt,
                        quantity = 42.5,
                        stdDev = 3,
                    },
                },
            }
        );
        await rig.WakeAsync();

        Assert.Equal(42.5, rig.LastHorizon.Harbours[1].Demand![1]);
    }

    [Fact]
    public async Task ContractRecords_AreValidMessages()
    {
        await using Rig rig = await Rig.StartAsync();
        (string Exchange, InputMessage Message)[] messages =
        [
            (
                Exchanges.Forecasts,
                new ForecastMessage
                {
                    Id = "f",
                    Network = "shuttle",
                    IssuedAt = rig.Clock.GetUtcNow(),
                    Demand =
                    [
                        new()
                        {
                            Site = "port",
                            Period = 1,
                            Quantity = 1,
                        },
                    ],
                }
            ),
            (
                Exchanges.StockReadings,
                new StockReadingMessage
                {
                    Id = "r",
                    Network = "shuttle",
                    Site = "port",
                    Date = "2026-01-01",
                    Stock = 5,
                }
            ),
            (
                Exchanges.Disruptions,
                new DisruptionMessage
                {
                    Id = "d",
                    Network = "shuttle",
                    Type = DisruptionTypes.RouteClosed,
                    Route = "back",
                    From = 1,
                    To = 1,
                }
            ),
        ];
        foreach ((string exchange, InputMessage message) in messages)
        {
            await rig.TakeAsync(exchange, Encoding.UTF8.GetBytes(MessageJson.Write(message)));
        }

        await rig.WakeAsync();
        Assert.Equal(["d", "f", "r"], rig.LastPlan.InputIds);
    }

    [Fact]
    public async Task ForecastsInAnyOrderAndRepeated_GiveTheSameEvents()
    {
        // Each covers three periods. "late" was issued last, and the two that were issued together are decided by id.
        DateTimeOffset noon = new(2025, 12, 31, 12, 0, 0, TimeSpan.Zero);
        object[] forecasts =
        [
            Networks.Forecast("early", 1, 10, 3, issuedAt: noon.AddHours(-1)),
            Networks.Forecast("late", 2, 20, 3, issuedAt: noon.AddHours(1).ToOffset(TimeSpan.FromHours(-5))),
            Networks.Forecast("tie-a", 3, 30, 3, issuedAt: noon),
            Networks.Forecast("tie-b", 4, 40, 3, issuedAt: noon),
        ];
        HashSet<string> outcomes = [];
        for (int seed = 0; seed < 6; seed++)
        {
            object[] deliveries = [.. forecasts, .. forecasts];
            new Random(seed).Shuffle(deliveries);
            await using Rig rig = await Rig.StartAsync();
            foreach (object forecast in deliveries.Append(Networks.Forecast("late", 1, 999)))
            {
                await rig.ForecastAsync(forecast);
            }

            await rig.WakeAsync();
            Assert.Equal([10, 20, 20, 20, 40, 40], rig.LastHorizon.Harbours[1].Demand!.Values);
            outcomes.Add(string.Concat(rig.Events.Bodies));
        }

        Assert.Single(outcomes);
    }

    private static async Task<string> ReasonAsync(Rig rig, string exchange, byte[] body) =>
        (await Assert.ThrowsAsync<RejectedMessageException>(() => rig.TakeAsync(exchange, body))).Message;
}
