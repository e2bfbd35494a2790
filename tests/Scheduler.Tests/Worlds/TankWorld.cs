using System.Text.Json.Nodes;
using Scheduler.Contracts;

namespace Scheduler.Tests.Worlds;

/// <summary>
/// A world with tanks, in which oil comes only from deliveries and readings, and goes only to demand.
/// </summary>
internal abstract class TankWorld(Random random, bool readsMidPeriod) : World(random)
{
    private const double Tolerance = 1e-3;

    /// <summary>The first takes no readings, so that all its losses follow from the events.</summary>
    protected abstract IReadOnlyList<Tank> Customers { get; }

    public override (string Exchange, object Fields) News(DateTimeOffset now)
    {
        int period = Calendar.PeriodAt(now);
        Tank gauged = Any([.. Customers.Skip(1)]);
        double stock = Random.Next((int)gauged.MaxStock);
        if (readsMidPeriod && ElapsedAt(now) >= 0.9)
        {
            return (
                Exchanges.StockReadings,
                new
                {
                    site = gauged.Id,
                    date = now,
                    stock,
                }
            );
        }

        Tank tank = Any(Customers);
        return Random.Next(3) == 0
            ? (
                Exchanges.StockReadings,
                new
                {
                    site = gauged.Id,
                    period = Math.Max(1, period - Random.Next(3)),
                    stock,
                }
            )
            : (
                Exchanges.Forecasts,
                new
                {
                    demand = Enumerable
                        .Range(Math.Max(1, period + Random.Next(-1, 2)), 3)
                        .Select(each => new
                        {
                            site = tank.Id,
                            period = each,
                            quantity = Math.Round(tank.Demand * 3 * Random.NextDouble()),
                        })
                        .ToArray(),
                }
            );
    }

    /// <summary>
    /// A tank's stock after a period's demand, before any of that is lost, and all that it lost earlier.
    /// </summary>
    protected (double Balance, double Lost) Follow(Tank tank, int until, IReadOnlyList<Delivery> deliveries)
    {
        (double stock, double lost) = (tank.Stock, 0);
        for (int period = 1; ; period++)
        {
            Delivery[] due = [.. deliveries.Where(each => (each.Site, each.Period) == (tank.Id, period))];
            double demand = DemandOf(tank, period);
            JsonObject[] readings =
            [
                .. Bodies(Exchanges.StockReadings).Where(body => (string?)body["site"] == tank.Id),
            ];
            if (
                readings
                    .Where(body => body["date"] is JsonNode date && Calendar.PeriodAt((DateTimeOffset)date) == period)
                    .MaxBy(body => (DateTimeOffset)body["date"]!)
                is JsonObject late
            )
            {
                var taken = (DateTimeOffset)late["date"]!;
                (stock, demand, due) = (
                    (double)late["stock"]!,
                    demand * (1 - ElapsedAt(taken)),
                    Array.FindAll(due, each => each.OrderedAt > taken)
                );
            }
            else if (readings.Where(body => (int?)body["period"] == period).MaxBy(IssuedAt) is JsonObject opening)
            {
                stock = (double)opening["stock"]!;
            }

            stock += due.Sum(each => each.Quantity) - demand;
            if (period == until)
            {
                return (stock, lost);
            }

            double unmet = tank.AllowsBacklog ? 0 : Math.Clamp(-stock, 0, demand);
            (stock, lost) = (stock + unmet, lost + unmet);
        }
    }

    /// <param name="tanks">Every place with a stock.</param>
    /// <param name="deliveries">All oil that arrives or, as a negative quantity, leaves.</param>
    /// <param name="period">The next horizon's first period.</param>
    /// <param name="balanceOf">A tank's stock after that period with no new decision, as that horizon has it.</param>
    protected void CheckOil(
        IEnumerable<Tank> tanks,
        IReadOnlyList<Delivery> deliveries,
        int period,
        Func<string, double> balanceOf
    )
    {
        Assert.All(tanks, tank =>
            Assert.Equal(Follow(tank, period, deliveries).Balance, balanceOf(tank.Id), Tolerance)
        );
        if (
            Events is [.., (PlanCommittedEvent plan, _)]
            && Messages.TrueForAll(sent =>
                plan.InputIds.Contains((string)sent.Body["id"]!) || WasUsedBefore(sent.Body, plan)
            )
        )
        {
            double reported = Events
                .Select(each => each.Event)
                .OfType<PlanCommittedEvent>()
                .SelectMany(each => each.Lost)
                .Where(lost => lost.Site == Customers[0].Id)
                .Sum(lost => lost.Quantity);
            Assert.Equal(Follow(Customers[0], plan.PlannedIn ?? plan.Period, deliveries).Lost, reported, Tolerance);
        }
    }

    private static DateTimeOffset IssuedAt(JsonObject body) => (DateTimeOffset)body["issuedAt"]!;

    private bool WasUsedBefore(JsonObject body, PlanCommittedEvent plan) =>
        Events.Exists(each =>
            each.Event is PlanCommittedEvent earlier
            && earlier.Sequence < plan.Sequence
            && earlier.InputIds.Contains((string)body["id"]!)
        );

    private IEnumerable<JsonObject> Bodies(string exchange) =>
        Messages.Where(sent => sent.Exchange == exchange).Select(sent => sent.Body);

    private double ElapsedAt(DateTimeOffset moment)
    {
        int period = Calendar.PeriodAt(moment);
        return (moment - Calendar.StartOf(period)) / (Calendar.EndOf(period) - Calendar.StartOf(period));
    }

    private double DemandOf(Tank tank, int period) =>
        (double?)
            Bodies(Exchanges.Forecasts)
                .OrderBy(IssuedAt)
                .SelectMany(body => body["demand"]!.AsArray())
                .LastOrDefault(figure => ((string?)figure!["site"], (int)figure["period"]!) == (tank.Id, period))
                ?["quantity"]
        ?? tank.Demand;

    protected sealed record Tank(string Id, double Stock, double MaxStock, double Demand, bool AllowsBacklog);

    protected sealed record Delivery(string Site, int Period, double Quantity, DateTimeOffset OrderedAt);
}
