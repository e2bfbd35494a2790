using Optimizer.Voyages;
using Optimizer.Voyages.Search;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages.Search;

public sealed class VoyageRecombinationTests
{
    [Fact]
    public void TwoSchedulesThatAreEachGoodInOneWave_GiveOneThatIsGoodInBoth()
    {
        // In each wave one voyage can carry both grades, or two voyages one each.
        Cargo[] Wave(int hour) =>
            [
                Pickup($"oil{hour}", 50, hour, hour + 9),
                Pickup($"tar{hour}", 50, hour, hour + 9, product: "tar"),
                Delivery($"oil-out{hour}", 50, hour, hour + 40),
                Delivery($"tar-out{hour}", 50, hour, hour + 40, product: "tar"),
            ];
        var job = new VoyageJob(
            Ferry with
            {
                Ships = [Ship("one"), Ship("two")],
                Cargoes = [.. Wave(0), .. Wave(50)],
            },
            Options(work: 1),
            null,
            null,
            TestContext.Current.CancellationToken
        );
        VoyageModel model = job.Model;
        Cargo[] listed = [.. Wave(0), .. Wave(50)];
        int IndexOf(int cargo) => Array.FindIndex(model.Cargoes, each => each.Id == listed[cargo].Id);
        Voyage Calling(params int[] cargoes) =>
            new(model, [.. cargoes.Select(cargo => new CargoCall(IndexOf(cargo), 50))]);
        VoyageSchedule Sailing(params Voyage[][] byShip) =>
            new(model, model.Ships.Select(ship => TimedRoute.Of(model, ship, byShip[ship.Index], out _)!));
        VoyageSchedule first = Sailing([Calling(0, 1, 2, 3), Calling(4, 6)], [Calling(5, 7)]),
            second = Sailing([Calling(0, 2), Calling(4, 5, 6, 7)], [Calling(1, 3)]);

        Voyage[] voyages = new VoyagePool(capacity: 0).Best(0, [first, second]);

        VoyageSchedule combined = new VoyageRecombination(job, VoyageSearchTuning.Default).Run(voyages, first)!;

        Assert.Equal([4, 4], combined.Routes.SelectMany(route => route.Voyages).Select(voyage => voyage.Calls.Length));
        Assert.True(combined.IsBetterThan(first) && combined.IsBetterThan(second));
    }
}
