using System.Text.Json.Nodes;
using Optimizer.Voyages;
using Scheduler.Contracts;
using Scheduler.Replanning.Cycles;
using Scheduler.Tests.Voyages;

namespace Scheduler.Tests.Worlds;

/// <summary>Two ferries with no return port, so that each moves only as an event or a position says.</summary>
internal sealed class VoyageWorld(Random random) : World(random)
{
    private const double Tolerance = 1e-3;
    private const double PassageHours = 30;
    private const double WindowHours = 60;

    public override VoyageScenario Network { get; } = Ferries();

    public override (string Exchange, object Fields) News(DateTimeOffset now)
    {
        if (Random.Next(6) == 0)
        {
            // Past the latest end that any of its voyages can slip to.
            string ship = Any(Network.Ships).Id;
            double free = Standing<VoyageEvent>()
                .Where(each => each.Decision.Ship == ship)
                .Select(each => EndOf(each.Decision) + WindowHours)
                .Append(HourOf(now))
                .Max();
            return (
                Exchanges.Disruptions,
                new
                {
                    type = DisruptionTypes.ShipPosition,
                    ship,
                    port = Any(Network.Ports).Id,
                    availableAt = Math.Ceiling(free),
                }
            );
        }

        Cargo[] Lot(int index)
        {
            double opens = Math.Round(HourOf(now)) + Random.Next(-20, 40) + (index * 2 * PassageHours);
            return VoyageRig.Lot(
                $"{Messages.Count}-{index}",
                opens,
                opens + Random.Next((int)WindowHours),
                tonnes: Random.Next(30, 130)
            );
        }

        return (Exchanges.Cargoes, VoyageRig.Message("", 1, [.. Lot(0), .. Lot(1), .. Lot(2)]));
    }

    public override object Arrival(SchedulerEvent decision, DateTimeOffset now) =>
        ((VoyageEvent)decision).EndsAt.AddHours(Random.Next(-10, 140) + 0.25);

    public override void Check(NextHorizon next)
    {
        var horizon = (VoyageScenario)next.Horizon.Scenario;
        Dictionary<string, JsonNode> cargoes = Messages
            .Where(sent => sent.Exchange == Exchanges.Cargoes)
            .SelectMany(sent => sent.Body["cargoes"]!.AsArray())
            .ToDictionary(cargo => (string)cargo!["id"]!, cargo => cargo!);
        foreach (Ship ship in horizon.Ships)
        {
            (string port, double free) = CheckRoute(ship.Id, cargo => (double)cargoes[cargo]["latest"]!);
            Assert.Equal(port, ship.StartPort);
            Assert.True(
                ship.AvailableAt >= free - Tolerance,
                $"{ship.Id} is planned from hour {ship.AvailableAt}, and is free at {free}."
            );
        }

        VoyageEvent[] voyages = [.. Standing<VoyageEvent>().Select(each => each.Decision)];
        Assert.All(voyages, voyage =>
            Assert.Equal(0, voyage.Calls.Sum(call => call.Action == "pickup" ? call.Quantity : -call.Quantity), 0.02)
        );
        foreach ((string id, JsonNode cargo) in cargoes)
        {
            double left =
                (double)cargo["quantity"]!
                - voyages.SelectMany(voyage => voyage.Calls).Where(call => call.Cargo == id).Sum(call => call.Quantity);
            Cargo? open = horizon.Cargoes.SingleOrDefault(each => each.Id == id);
            bool hasLapsed = open is null && (double)cargo["latest"]! < HourOf(Calendar.StartOf(next.Period));
            Assert.True(left > -0.02, $"{id} is served twice.");
            Assert.Equal(hasLapsed ? 0 : left, open?.Quantity ?? 0, 0.02);
        }
    }

    private static VoyageScenario Ferries()
    {
        VoyageScenario ferry = VoyageRig.Ferry();
        Ship ship = ferry.Ships[0] with { ReturnPort = null };
        return ferry with { Ships = [ship, ship with { Id = "two", StartPort = "town" }] };
    }

    /// <summary>
    /// Follows a ship's voyages and positions, and returns where they leave it and the earliest hour.
    /// </summary>
    private (string Port, double Free) CheckRoute(string ship, Func<string, double> latestOf)
    {
        IEnumerable<(DateTimeOffset At, VoyageEvent? Voyage, JsonObject? Position)> steps = Standing<VoyageEvent>()
            .Where(each => each.Decision.Ship == ship)
            .Select(each => (each.At, (VoyageEvent?)each.Decision, (JsonObject?)null))
            .Concat(
                Messages
                    .Where(sent => (string?)sent.Body["ship"] == ship)
                    .Select(sent =>
                        ((DateTimeOffset)sent.Body["issuedAt"]!, (VoyageEvent?)null, (JsonObject?)sent.Body)
                    )
            );
        (string port, double free) = (Network.Ships.Single(each => each.Id == ship).StartPort, 0);
        foreach ((_, VoyageEvent? voyage, JsonObject? position) in steps.OrderBy(step => step.At))
        {
            if (voyage is null)
            {
                (port, free) = ((string)position!["port"]!, (double)position["availableAt"]!);
                continue;
            }

            // A voyage may start late if its first window allows, or if news says that it ends late enough.
            double late = Math.Max(0, free - HourOf(voyage.SetsOutAt));
            double arrives = free + (port == voyage.Calls[0].Port ? 0 : PassageHours);
            Assert.Equal(port, voyage.From);
            Assert.True(
                late < Tolerance
                    || arrives <= latestOf(voyage.Calls[0].Cargo) + Tolerance
                    || (DelayOf(voyage) is not null && EndOf(voyage) > arrives + PassageHours),
                $"{ship} is free at hour {free}, too late for voyage {voyage.Sequence}."
            );
            (port, free) = (voyage.Calls[^1].Port, Math.Max(EndOf(voyage), arrives + PassageHours));
        }

        return (port, free);
    }

    private double EndOf(VoyageEvent voyage) => HourOf((DateTimeOffset?)DelayOf(voyage) ?? voyage.EndsAt);

    private double HourOf(DateTimeOffset moment) => (moment - Calendar.StartOf(1)).TotalHours;
}
