using Optimizer.Files;
using Optimizer.Tankers;
using Optimizer.Tankers.Files;

namespace Optimizer.Tests.Tankers;

/// <summary>
/// Adds grades, contracts, charters and the rest to <see cref="RandomNetworks"/>. Between them the seeds use every
/// field.
/// </summary>
internal sealed class RandomGradedNetworks
{
    private static readonly string[] Grades = ["sour", "sweet"];

    private readonly Random _random;
    private readonly TankerScenario _plain;

    private RandomGradedNetworks(int seed) => (_random, _plain) = (new Random(~seed), RandomNetworks.Small(seed));

    /// <summary>
    /// A scenario as the reader gives it. Most have a plan that keeps every rule, and some have none.
    /// </summary>
    public static TankerScenario Small(int seed) =>
        (TankerScenario)
            ScenarioFile.Parse(ScenarioFile.Write(new RandomGradedNetworks(seed).Build()), $"seed {seed}").Scenario;

    private TankerScenario Build()
    {
        TankerScenario network = _plain with
        {
            Grades = [.. Grades.Select(grade => new Grade(grade))],
            Harbours = [.. _plain.Harbours.Select(WithTanks)],
            Contracts = [.. _plain.Harbours.Where(harbour => harbour.Role == HarbourRole.Supply).SelectMany(Contracts)],
            InPipeline = [.. _plain.InPipeline.Select(batch => batch with { Grade = Grades[0] })],
        };
        network = network with { Routes = [.. network.Routes.Select(route => WithTerms(route, network))] };
        network = network with { AtSea = [.. network.AtSea.Select(leg => WithCargo(leg, network))] };
        return network with
        {
            TankerTypes = [.. network.TankerTypes.Select(type => WithTerms(type, network))],
            ReturnLimits = Chance(0.15)
                ? [new ReturnLimit("supply1", "type1", Between(0, 1)) { Until = Between(1, 3) }]
                : [],
        };
    }

    private Harbour WithTanks(Harbour harbour)
    {
        harbour = harbour with { MaxWait = !harbour.Loads() && Chance(0.5) ? Between(1, 2) : 0 };
        harbour =
            harbour.Role != HarbourRole.Outlet && Chance(0.3)
                ? harbour.WithBerths(Varying(Chance(0.3) ? 0 : 1, 3))
                : harbour;
        if (harbour.Role == HarbourRole.Supply)
        {
            var field = new Tank
            {
                Id = $"{harbour.Id}-field",
                Grade = AnyGrade(),
                Stock = Between(0, 12),
                MaxStock = Series.Constant(Between(18, 30)),
                HoldingCost = Money(0, 1),
                Production = Chance(0.8) ? Varying(0, 6) : null,
                Spot = Spot(0.7),
            };
            return Chance(0.35) ? harbour with { Tanks = [field] } : harbour with { Grade = AnyGrade() };
        }

        Tank own = harbour.AllTanks()[0];
        Tank Of(int number) =>
            own with
            {
                Id = $"{harbour.Id}-{number}",
                Grade = harbour.Role != HarbourRole.Customer ? Grades[number] : null,
                Accepts =
                    harbour.Role == HarbourRole.Customer && Chance(0.8)
                        ? Grades
                            .Where((_, index) => index == number || Chance(0.6))
                            .ToDictionary(grade => grade, _ => Money(0, 2))
                        : null,
                MinStock = Chance(0.15) && own.EndingStock is null ? Varying(-2, 3) : own.MinStock,
                MaxStock = Chance(0.25) ? Varying(12, 30) : own.MaxStock,
                Spot = Spot(harbour.Role == HarbourRole.Customer ? 0.6 : 0.15),
            };
        return Chance(0.5) ? harbour.AsTank(Of(0)) : harbour with { Tanks = [Of(0), Of(1)] };
    }

    private SpotTerms? Spot(double chance) =>
        Chance(chance) ? new SpotTerms { Cost = Varying(2, 14), Limit = Chance(0.3) ? Varying(1, 6) : null } : null;

    private IEnumerable<Contract> Contracts(Harbour harbour) =>
        Grades
            .Where(_ => Chance(0.65))
            .Select(grade => new Contract
            {
                Id = $"{harbour.Id}-{grade}",
                Harbour = harbour.Id,
                Grade = grade,
                Price = Chance(0.8) ? Varying(0, 3) : null,
                Limit = Chance(0.5) ? Varying(4, 18) : null,
                Windows = [.. Enumerable.Range(0, Between(0, 3)).Select(_ => Window())],
                ShortfallCost = Money(0, 8),
            });

    private LiftingWindow Window()
    {
        int from = Between(0, _plain.Periods),
            least = Chance(0.7) ? Between(1, 14) : 0;
        return new LiftingWindow(from, from + Between(0, 3))
        {
            Min = least,
            Max = Chance(0.6) ? least + Between(0, 14) : null,
            Lifted = from < 1 ? Between(0, 8) : 0,
        };
    }

    private Route WithTerms(Route route, TankerScenario network) =>
        !IsLaden(route, network)
            ? route
            : route with
            {
                Cost = Chance(0.1) ? new Dictionary<string, double>() : route.Cost,
                Charter = network.TankerTypes.Where(_ => Chance(0.5)).ToDictionary(type => type.Id, _ => Money(5, 40)),
                MaxLoad = Chance(0.25) ? Between(3, 8) : null,
            };

    private static bool IsLaden(Route route, TankerScenario network) =>
        network.Harbours.Single(harbour => harbour.Id == route.From).Loads()
        && !network.Harbours.Single(harbour => harbour.Id == route.To).Loads();

    private AtSea WithCargo(AtSea leg, TankerScenario network)
    {
        Route route = network.Routes.Single(each => each.Id == leg.Route);
        if (!IsLaden(route, network))
        {
            return leg;
        }

        IReadOnlyList<Tank> tanks = network.Harbours.Single(harbour => harbour.Id == route.To).AllTanks();
        Tank tank = tanks[_random.Next(tanks.Count)];
        return leg with
        {
            Id = leg.Id ?? (Chance(0.7) ? $"cargo{_random.Next()}" : null),
            Tank = tank.Id,
            Grade = tank.Grade ?? tank.Accepts?.Keys.First(),
            Chartered = Chance(0.4),
            Waited = Chance(0.15) ? 1 : 0,
        };
    }

    private TankerType WithTerms(TankerType type, TankerScenario network)
    {
        int fleet =
            network.Harbours.Sum(harbour => harbour.Moored.GetValueOrDefault(type.Id))
            + network.AtSea.Sum(leg => leg.TankerType == type.Id && !leg.Chartered ? leg.Tankers : 0);
        int owned = Math.Min(type.Owned, fleet);
        return type with
        {
            Owned = owned,
            Demurrage = Money(0, 6),
            MinHire = Chance(0.5) ? Between(2, 6) : 1,
            Committed =
                fleet > owned && Chance(0.4)
                    ? [new CommittedHire(Between(1, fleet - owned), Between(1, _plain.Periods + 1))]
                    : [],
            FreightIndex = Chance(0.5) ? Series.Of(Enumerable.Range(0, _plain.Periods).Select(_ => Money(0, 2))) : null,
            Ships = Chance(0.5)
                ? [.. Enumerable.Range(1, Between(0, fleet)).Select(number => $"{type.Id} no. {number}")]
                : [],
        };
    }

    private string AnyGrade() => Grades[_random.Next(Grades.Length)];

    private Series Varying(int least, int most) =>
        Chance(0.3)
            ? Series.Constant(Between(least, most))
            : Series.Of(Enumerable.Range(0, _plain.Periods).Select(_ => (double)Between(least, most)));

    private double Money(int least, int most) => Between(4 * least, 4 * most) / 4.0;

    private int Between(int least, int most) => _random.Next(least, most + 1);

    private bool Chance(double probability) => _random.NextDouble() < probability;
}
