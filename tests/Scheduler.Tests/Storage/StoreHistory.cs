using Optimizer;
using Optimizer.Files;
using Scheduler.Contracts;
using Scheduler.Replanning.Networks;
using Scheduler.Tests.Support;

namespace Scheduler.Tests.Storage;

/// <summary>Three periods of an example network's life, which leave one of everything in its store.</summary>
/// <remarks>
/// Period 1 is planned. A pin comes for a later decision, and something published is delayed beyond period 5. Period 2
/// is planned and revised. Period 3 is planned, and its events stay unsent. The plan for period 4 is held because of
/// the message "jump", and the message "pending" comes after it.
/// </remarks>
internal abstract class StoreHistory(string example)
{
    public const int HeldPeriod = 4;

    private const int LateArrival = 8;

    public static IReadOnlyDictionary<string, StoreHistory> ByKind { get; } =
        new Dictionary<string, StoreHistory>
        {
            ["tanker-network"] = new Tankers(),
            ["road-delivery"] = new Road(),
            ["voyage-schedule"] = new Voyages(),
        };

    public Scenario Network => ScenarioFile.Read(Checkout.PathOf($"examples/{example}")).Scenario;

    protected abstract PinMessage Pin { get; }

    public static NetworkSettings Settings(NetworkSettings others) =>
        others with
        {
            HoldWhen = new HoldLimits(ForecastJumpPercent: 80),
        };

    public async Task PlayAsync(Rig rig)
    {
        await OpenAsync(rig);
        await rig.WakeAtAsync(1);
        await rig.PinAsync(Pin);
        await rig.DisruptAsync(
            "late",
            DisruptionTypes.ArrivalDelayed,
            new { decision = Delayed(rig), arrives = LateArrival }
        );
        await rig.WakeAtAsync(2);
        await BeforeRevisionAsync(rig);
        await rig.Operator.ReplanAsync(rig.Network, default);
        await rig.PublishAsync();

        rig.Clock.SetUtcNow(rig.Network.Calendar.StartOf(3));
        await rig.Cycle.WakeAsync(rig.Network, default);
        await JumpAsync(rig);
        rig.Clock.SetUtcNow(rig.Network.Calendar.StartOf(HeldPeriod));
        await rig.Cycle.WakeAsync(rig.Network, default);
        await PendAsync(rig);
    }

    protected abstract Task OpenAsync(Rig rig);

    /// <summary>The id of a decision of period 1.</summary>
    protected abstract string Delayed(Rig rig);

    protected abstract Task BeforeRevisionAsync(Rig rig);

    protected abstract Task JumpAsync(Rig rig);

    protected abstract Task PendAsync(Rig rig);

    private static Task ForecastAsync(Rig rig, string id, string site, int first, double quantity) =>
        rig.ForecastAsync(
            new
            {
                id,
                network = rig.Network.Name,
                issuedAt = rig.Clock.GetUtcNow(),
                demand = Enumerable
                    .Range(first, 12)
                    .Select(period => new
                    {
                        site,
                        period,
                        quantity,
                        stdDev = quantity / 10,
                    }),
            }
        );

    private sealed class Tankers() : StoreHistory("coastal.json")
    {
        protected override PinMessage Pin =>
            new()
            {
                Id = "pin",
                Network = "",
                Period = 6,
                Route = "to-eastbay",
                TankerType = "aframax",
                Tankers = 2,
            };

        protected override Task OpenAsync(Rig rig) => ForecastAsync(rig, "first", "eastbay", 1, 115);

        protected override string Delayed(Rig rig) =>
            rig.Events.All.OfType<DispatchEvent>().First(sailing => sailing.Quantity > 0).Id;

        protected override async Task BeforeRevisionAsync(Rig rig)
        {
            await rig.ReadingAsync("dip", 2, 190, "westhaven");
            await rig.DisruptAsync(
                "canal",
                DisruptionTypes.RouteClosed,
                new
                {
                    route = "canal-westhaven",
                    from = 5,
                    to = 6,
                }
            );
            await rig.DisruptAsync(
                "pump",
                DisruptionTypes.PipelineLimited,
                new
                {
                    pipeline = "overland",
                    from = 4,
                    to = 5,
                    capacity = 120,
                }
            );
        }

        protected override Task JumpAsync(Rig rig) => ForecastAsync(rig, "jump", "westhaven", HeldPeriod, 160);

        protected override Task PendAsync(Rig rig) => rig.ReadingAsync("pending", HeldPeriod + 1, 123, "westhaven");
    }

    private sealed class Road() : StoreHistory("heating-oil.json")
    {
        protected override PinMessage Pin =>
            new()
            {
                Id = "pin",
                Network = "",
                Period = 6,
                Customer = "fell-hotel",
                Quantity = 2500,
            };

        protected override Task OpenAsync(Rig rig) => ForecastAsync(rig, "first", "glass-works", 1, 1400);

        protected override string Delayed(Rig rig) => rig.Events.All.OfType<TourEvent>().First().Id;

        protected override Task BeforeRevisionAsync(Rig rig) => rig.ReadingAsync("dip", 2, 900, "hill-nursery");

        protected override Task JumpAsync(Rig rig) => ForecastAsync(rig, "jump", "moor-hospital", HeldPeriod, 1300);

        protected override Task PendAsync(Rig rig) =>
            rig.ReadingAsync("pending", HeldPeriod + 1, 1234, "moor-hospital");
    }

    private sealed class Voyages() : StoreHistory("crude-voyages.json")
    {
        protected override PinMessage Pin =>
            new()
            {
                Id = "pin",
                Network = "",
                Ship = "petrel",
                Cargo = "march-lift",
            };

        protected override Task OpenAsync(Rig rig) => LotAsync(rig, "first", "march", "medium", 140_000, "2027-03-15");

        protected override string Delayed(Rig rig) => rig.Events.All.OfType<VoyageEvent>().First().Id;

        protected override Task BeforeRevisionAsync(Rig rig) =>
            rig.DisruptAsync("dry-dock", DisruptionTypes.ArrivalDelayed, new { decision = "tern", arrives = 5 });

        protected override Task JumpAsync(Rig rig) => LotAsync(rig, "jump", "april", "heavy", 140_000, "2027-04-05");

        protected override Task PendAsync(Rig rig) => LotAsync(rig, "pending", "may", "light", 70_000, "2027-05-03");

        /// <summary>A pickup that opens on a day, and its delivery two weeks later.</summary>
        private static Task LotAsync(Rig rig, string id, string lot, string product, double quantity, string day)
        {
            var opens = DateTimeOffset.Parse($"{day}T00:00:00Z", System.Globalization.CultureInfo.InvariantCulture);
            object Cargo(string name, string action, string port, int days) =>
                new
                {
                    id = $"{lot}-{name}",
                    action,
                    port,
                    product,
                    quantity,
                    earliest = opens.AddDays(days),
                    latest = opens.AddDays(days + 7),
                };
            object[] cargoes = [Cargo("lift", "pickup", "south-gulf", 0), Cargo("drop", "delivery", "strait", 14)];
            var message = new
            {
                id,
                network = rig.Network.Name,
                issuedAt = rig.Clock.GetUtcNow(),
                cargoes,
            };
            return rig.TakeAsync(Exchanges.Cargoes, System.Text.Json.JsonSerializer.SerializeToUtf8Bytes(message));
        }
    }
}
