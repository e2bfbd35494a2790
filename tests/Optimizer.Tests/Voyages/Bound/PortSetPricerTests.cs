using Optimizer.Solvers;
using Optimizer.Voyages;
using Optimizer.Voyages.Bound;
using static Optimizer.Tests.Voyages.VoyageCases;

namespace Optimizer.Tests.Voyages.Bound;

public sealed class PortSetPricerTests
{
    private static readonly Budget Unlimited = new(Options(), CancellationToken.None);

    [Fact]
    public void Price_AtAnyPricesAndCuts_IsAtMostTheNetCostOfEveryRoute_AndOftenEqual()
    {
        (int profitable, int equal) = (0, 0);
        foreach (int seed in Enumerable.Range(1, 150))
        {
            var model = new VoyageModel(AwkwardVoyages.Draw(seed, ships: 1, lots: 3, whole: true));
            var routes = BruteForce.Routes(model.Scenario, model.Scenario.Ships[0]).ToList();
            var random = new Random(seed);
            for (int trial = 0; trial < 10 && model.HasServableCargo; trial++)
            {
                CargoConstraints constraints = WithRandomCuts(model, random);
                double[] prices = RandomPrices(constraints, random);
                double least =
                    routes.Min(route => route.Cost - Revenue(model, constraints, prices, route.Calls))
                    - model.IdleCost(model.Ships[0]);

                double priced = Price(model, constraints, prices, PortSetTuning.Default);

                Assert.True(priced <= least + 1e-6, $"Seed {seed}, trial {trial}: {priced} against {least}");
                profitable += least < 0 ? 1 : 0;
                equal += least < 0 && priced >= least - 1e-6 ? 1 : 0;
            }
        }

        Assert.InRange(profitable, 500, 1500);
        Assert.InRange(equal, 100, profitable);
    }

    [Fact]
    public void Price_WithTooLittleEffortToBeExact_IsNeverAboveTheExactResult()
    {
        int lower = 0;
        foreach (int seed in Enumerable.Range(1, 60))
        {
            var model = new VoyageModel(AwkwardVoyages.Draw(seed, ships: 2, lots: 10, whole: false));
            var random = new Random(seed);
            CargoConstraints constraints = WithRandomCuts(model, random);
            double[] prices = RandomPrices(constraints, random);

            double exact = Price(model, constraints, prices, PortSetTuning.Default);
            double hasty = Price(
                model,
                constraints,
                prices,
                new PortSetTuning { MaxBranchingPerShip = 10 * seed, MaxTolerance = 1000 }
            );

            Assert.True(hasty <= exact + 1e-6, $"Seed {seed}: {hasty} against {exact}");
            lower += double.IsFinite(hasty) && hasty < exact - 1e-6 ? 1 : 0;
        }

        Assert.InRange(lower, 5, 60);
    }

    [Fact]
    public void Labelling_WithATolerance_MissesAtMostThatForEachVoyage()
    {
        const double Tolerance = 25;
        int missed = 0;
        foreach (int seed in Enumerable.Range(1, 100))
        {
            var model = new VoyageModel(AwkwardVoyages.Draw(seed, ships: 1, lots: 10, whole: false));
            var random = new Random(seed);
            CargoConstraints constraints = WithRandomCuts(model, random);
            IntervalPrices[] intervals = IntervalPrices.Of(model, constraints, RandomPrices(constraints, random));
            PortSetRelaxation relaxation = RelaxationOf(model);
            double LeastNetCost(double tolerance)
            {
                var labels = new RouteLabels(relaxation, model.Ships[0], routesKept: 1, tolerance);
                var effort = new LabellingEffort(long.MaxValue, Unlimited);
                new ShipLabelling(relaxation, model.Ships[0], labels, effort).Run(intervals);
                return labels.LeastNetCost;
            }

            double miss = LeastNetCost(Tolerance) - LeastNetCost(0);

            Assert.InRange(miss, -1e-6, model.Rules.MaxVoyages * Tolerance);
            missed += miss > 1e-6 ? 1 : 0;
        }

        Assert.InRange(missed, 5, 100);
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(60, 1)]
    [InlineData(20, 0.4)]
    [InlineData(125, 1.5)]
    public void Rounding_CountsAShipByTheLastLoad(double maxWeight, double count)
    {
        // 250 t take three loads of 100 t, the last of 50 t.
        var rounding = new VoyageRounding(250, 100);

        Assert.Equal((3, 50), (rounding.Voyages, rounding.LastLoad));
        Assert.Equal(count, rounding.CountOf(new IndexedShip(0, Ship("one", maxWeight), 0, null)), tolerance: 1e-3);
    }

    private static PortSetRelaxation RelaxationOf(VoyageModel model) =>
        PortSetRelaxation.Of(model, new SeaDistances(model), Unlimited, PortSetTuning.Default)!;

    private static double Price(
        VoyageModel model,
        CargoConstraints constraints,
        double[] prices,
        PortSetTuning tuning
    ) => new PortSetPricer(RelaxationOf(model), constraints, tuning).Price(prices, [], Unlimited);

    /// <summary>Pricing must be right for any such rows, whether or not plans satisfy them.</summary>
    private static CargoConstraints WithRandomCuts(VoyageModel model, Random random)
    {
        var constraints = CargoConstraints.Of(model);
        IntervalCut Cut(int _)
        {
            double hour = model.Cargoes[random.Next(model.Cargoes.Length)].Earliest;
            int[] deliveries =
            [
                .. Enumerable
                    .Range(0, model.Cargoes.Length)
                    .Where(cargo => !model.Cargoes[cargo].IsPickup && random.Next(2) == 0),
            ];
            return new IntervalCut(
                1UL << random.Next(constraints.Groups),
                random.Next(2) == 0 ? new(double.NegativeInfinity, hour) : new(hour, hour + random.Next(1, 80)),
                deliveries,
                new VoyageRounding(1.7 * model.LargestLoad, model.LargestLoad * (0.6 + (0.4 * random.NextDouble())))
            );
        }

        return constraints.With([.. Enumerable.Range(0, random.Next(4)).Select(Cut)]);
    }

    private static double[] RandomPrices(CargoConstraints constraints, Random random)
    {
        double perTonne = 200 / constraints.Tonnes.Max();
        double PriceOf(int row) =>
            constraints.IsCargo(row)
                ? perTonne * (random.NextDouble() - 0.2)
                : random.Next(2) * random.NextDouble() * 80;

        return [.. Enumerable.Range(0, constraints.Rows).Select(PriceOf)];
    }

    private static double Revenue(
        VoyageModel model,
        CargoConstraints constraints,
        double[] prices,
        (int Cargo, int Tonnes)[] calls
    )
    {
        List<List<CargoCall>> voyages = [];
        bool loading = false;
        foreach ((int cargo, int tonnes) in calls)
        {
            if (model.Cargoes[cargo].IsPickup && !loading)
            {
                voyages.Add([]);
            }

            loading = model.Cargoes[cargo].IsPickup;
            voyages[^1].Add(new CargoCall(cargo, tonnes));
        }

        return voyages
            .Select(voyage => voyage.ToArray())
            .SelectMany(voyage =>
                constraints.EntriesOf(
                    model.Ships[0],
                    voyage,
                    constraints.CutsOf(voyage),
                    LoadingInterval.HourOf(model, voyage)
                )
            )
            .Sum(entry => entry.Amount * prices[entry.Row]);
    }
}
